"""Programs for the runner to judge."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def build(tmp_path_factory, folder, program, *targets):
    if not (os.name == "posix" and shutil.which("make") and shutil.which("cc")):
        pytest.skip("needs POSIX, make and a C compiler")
    import fcntl  # Not on Windows, which has skipped by now.

    base = tmp_path_factory.getbasetemp()
    target = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / program  # One build for all workers.
    with target.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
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
