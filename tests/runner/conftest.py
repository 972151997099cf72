"""Programs for the runner to judge."""

import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def build(tmp_path_factory, folder, program, *targets):
    if not (shutil.which("make") and shutil.which("cc")):
        pytest.skip("needs make and a C compiler")
    target = tmp_path_factory.mktemp(program)
    subprocess.run(["make", "-s", "-j2", "-C", ROOT / folder, f"BUILD={target}", *targets], check=True)
    return target / program


@pytest.fixture(scope="session")
def faulty(tmp_path_factory):
    return build(tmp_path_factory, "conformance/faulty", "faulty")


@pytest.fixture(scope="session")
def lzc(tmp_path_factory):
    return build(tmp_path_factory, "native", "lzc")


@pytest.fixture(scope="session")
def lzc_sanitized(tmp_path_factory):
    return build(tmp_path_factory, "native", "lzc-sanitized", "sanitized")
