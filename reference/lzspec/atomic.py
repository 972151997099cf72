"""Writes a file so that it appears whole or not at all."""

import errno
import io
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from lzspec.permissions import private_files, set_permissions
from lzspec.places import Place, chain_of_links, descriptor_of, is_stream


def write_atomically(
    path: str | os.PathLike[str], content: bytes, overwrite: bool, sources: Iterable[Place] = ()
) -> None:
    """Raises FileExistsError unless `overwrite`, and any other OSError with nothing left behind.

    The file is never more readable than any of `sources`. A device, a pipe or a file that is named by its descriptor,
    as in /dev/stdout, is added to and never replaced.
    """
    with open_atomically(path, overwrite, sources) as file:
        file.write(content)


@contextmanager
def open_atomically(path: str | os.PathLike[str], overwrite: bool, sources: Iterable[Place] = ()) -> Iterator[BinaryIO]:
    """Like `write_atomically`, for content that comes in pieces. The file appears if the block raises nothing."""
    if is_stream(path):
        with open_stream(path) as stream:
            yield stream
        return
    replaced, private = path if _exists(path) else None, private_files(sources)
    target = chain_of_links(path)[-1] if overwrite else os.fspath(path)
    temporary = os.path.join(os.path.dirname(target), f".lzspec-{os.urandom(6).hex()}.tmp")
    mode = 0o600 if replaced or private else 0o666  # Whoever opens it while it is empty can read all that follows.
    try:
        with open(temporary, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            if replaced or private:
                set_permissions(file.fileno(), replaced, private)
            yield file
        if overwrite:
            os.replace(temporary, target)
        else:
            _claim(temporary, target)
    finally:
        with suppress(OSError):
            os.unlink(temporary)


@contextmanager
def open_stream(place: Place) -> Iterator[BinaryIO]:
    """Not through `sys.stdout`, which would try a failed write again at exit, and complain again."""
    descriptor = descriptor_of(place)
    if descriptor is None:
        opened, mode = place, "ab" if os.path.isfile(place) else "wb"  # Such a file is held by another process.
    else:
        opened, mode = descriptor, "wb"
    with io.BufferedWriter(io.FileIO(opened, mode, closefd=descriptor is None)) as file:
        try:
            yield file
        except BaseException:
            file.raw.close()  # Drops the buffer: flushing it to a stalled pipe would outlast Ctrl-C.
            raise


def _exists(path: str | os.PathLike[str]) -> bool:
    """Unlike `os.path.exists`, this raises for a loop of links."""
    with suppress(FileNotFoundError):
        return bool(os.stat(path))
    return False


def _claim(temporary: str, target: str) -> None:
    """Give the file its name, unless that name is taken."""
    try:
        os.link(temporary, target)
    except OSError:  # Either the name is taken, or this file system has no hard links.
        if os.path.lexists(target):
            raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST), target) from None
        os.rename(temporary, target)
