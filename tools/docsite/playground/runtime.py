"""Fetches Pyodide and bitarray's WebAssembly wheel, once, into a cache that git ignores."""

import shutil
import subprocess
import sys
import tarfile
import tempfile
from contextlib import suppress
from pathlib import Path

# These three go together: the wheel is built for one version of Pyodide's Python.
PYODIDE = "pyodide@314.0.8"
BITARRAY = "bitarray==3.13.0"
TARGET = ("--platform", "pyemscripten_2026_0_wasm32", "--python-version", "3.14")

PYODIDE_FILES = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json")
CACHE = Path(__file__).resolve().parents[3] / ".cache"
TIMEOUT = 180


class FetchError(Exception):
    """The runtime is not in the cache, and cannot be fetched."""


def fetch(cache: Path = CACHE) -> Path:
    """The folder that holds PYODIDE_FILES and the wheel."""
    folder = cache / f"{PYODIDE}-{BITARRAY}"
    if folder.is_dir():
        return folder
    if not (npm := shutil.which("npm")):
        raise FetchError(f"the playground needs {PYODIDE}, and npm is not installed to fetch it")
    cache.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(dir=cache) as scratch:
        (fetched := Path(scratch, "fetched")).mkdir()
        _download(PYODIDE, [npm, "pack", "--ignore-scripts", "--fetch-retries=0", "--loglevel=error"], Path(scratch))
        with tarfile.open(next(Path(scratch).glob("*.tgz"))) as archive:
            for name in PYODIDE_FILES:
                if member := archive.extractfile(f"package/{name}"):
                    (fetched / name).write_bytes(member.read())
        pip = [sys.executable, "-m", "pip", "download", "-qq", "--retries=1", "--no-deps", "--only-binary=:all:"]
        _download(BITARRAY, [*pip, *TARGET], fetched)
        with suppress(OSError):  # Another build may have got there first.
            fetched.rename(folder)
    return folder


def _download(package: str, command: list[str], folder: Path) -> None:
    try:
        ran = subprocess.run([*command, package], cwd=folder, capture_output=True, errors="replace", timeout=TIMEOUT)
    except subprocess.TimeoutExpired:
        raise FetchError(f"the playground needs {package}, which did not arrive in {TIMEOUT} s") from None
    if ran.returncode:
        cause = ran.stderr.strip().partition("\n")[0]
        raise FetchError(f"the playground needs {package}, which could not be fetched ({cause})")


if __name__ == "__main__":
    try:
        fetch()
    except FetchError as error:
        sys.exit(f"error: {error}")
