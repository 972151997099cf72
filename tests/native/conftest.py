"""These tests would pass for the wrong reason if lzspec.fast were running the reference."""

import shutil

import pytest

from lzspec import fast


@pytest.fixture(autouse=True)
def engine_is_built():
    if not fast.AVAILABLE and not shutil.which("cc"):
        pytest.skip("needs a C compiler")
    assert fast.AVAILABLE, "the native engine is not built; `LZSPEC_NATIVE=1 pip install -e .` says why"
