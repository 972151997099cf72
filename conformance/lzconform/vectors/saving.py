"""Adds a case to a folder of vectors, which `lzconform run --vectors` can read."""

import json
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from lzconform.support.errors import SetupError
from lzconform.support.paths import is_ours, real
from lzconform.vectors import MANIFEST, Vector, load_vectors
from lzconform.vectors.case import Case
from lzconform.vectors.manifest import build_folder
from lzspec import FORMATS
from lzspec.atomic import write_atomically


def check_folder(root: Path, formats: Iterable[str]) -> None:
    """Refuse a folder that cannot take a vector, before any time goes into finding one. Creates nothing."""
    for name in formats:
        folder = real(root / name)
        if any(map(_is_golden, real(folder / MANIFEST).parents)):
            raise SetupError(f"{root} is among the project's own vectors; give --save another folder")
        nearest = next(path for path in (folder, *folder.parents) if os.path.lexists(path))
        if not nearest.is_dir():
            raise SetupError(f"cannot save in {root}: {nearest} is not a folder")
        if not os.access(nearest, os.W_OK | os.X_OK):
            raise SetupError(f"cannot save in {root}: {nearest} is not writable")
        if os.path.lexists(folder / MANIFEST) and not (folder / MANIFEST).is_file():
            raise SetupError(f"cannot save in {root}: {folder / MANIFEST} is not a file")
    if any((root / name / MANIFEST).is_file() for name in FORMATS):
        try:
            load_vectors(root)
        except SetupError as error:
            raise SetupError(f"cannot add to the vectors in {root}: {error}") from None


def _is_golden(path: Path) -> bool:
    """Those of this installation, or of any clone."""
    return is_ours(path) or (path.name == "vectors" and (path.parent / "conformance/lzconform").is_dir())


def save(format_name: str, case: Case, root: Path, confirmed: bool = False) -> Vector:
    """Returns the vector as `run` will read it. The reference has to agree with the case, unless it has already."""
    folder = root / format_name
    check_folder(root, [format_name])
    folder.mkdir(parents=True, exist_ok=True)
    with _locked(folder):
        check_folder(root, [format_name])
        manifest = folder / MANIFEST
        earlier = json.loads(manifest.read_bytes())["vectors"] if manifest.exists() else []
        if all(entry["id"] != f"{format_name}/{case.name}" for entry in earlier):
            files = build_folder(format_name, [case], earlier, confirmed)
            listing = files.pop(MANIFEST)
            for name, content in files.items():
                _add_file(folder / name, content)
            write_atomically(manifest, listing, overwrite=True)  # Last, so that it never lists a missing file.
        vectors = load_vectors(root, [format_name]).vectors
    return next(vector for vector in vectors if vector.name == case.name)


def _add_file(path: Path, content: bytes) -> None:
    if not os.path.lexists(path):
        write_atomically(path, content, overwrite=False)
    elif not path.is_file() or path.read_bytes() != content:
        raise SetupError(f"cannot save the case: {path} exists, with other content")


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Two runs that saved at once would each drop the other's entry."""
    if sys.platform == "win32":  # A folder has no lock there, so all saves take turns.
        import ctypes

        kernel32, forever = ctypes.WinDLL("kernel32"), -1
        kernel32.CreateMutexW.restype = ctypes.c_void_p
        mutex = ctypes.c_void_p(kernel32.CreateMutexW(None, False, "lzconform-save"))
        try:
            kernel32.WaitForSingleObject(mutex, forever)
            yield
        finally:
            kernel32.ReleaseMutex(mutex)
            kernel32.CloseHandle(mutex)
        return
    import fcntl

    descriptor = os.open(folder, os.O_RDONLY)
    try:
        with suppress(OSError):  # Some network file systems have no locks.
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        os.close(descriptor)
