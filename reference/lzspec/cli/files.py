"""The command's input and output, with gzip's manners."""

import errno
import os
import re
import select
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import BinaryIO

from lzspec.atomic import open_atomically, open_stream
from lzspec.cli.failure import BAD_DATA, BAD_USAGE, Failure
from lzspec.places import (
    Named,
    Place,
    chain_of_links,
    descriptor_of,
    find_clash,
    find_second_reading,
    is_stream,
    status_of,
)

STANDARD = "-"
STDIN, STDOUT, STDERR = range(3)
CHUNK_SIZE = 1 << 20
CONTROL_CHARACTER = r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]|\r(?!\n)"


def is_terminal(path: str, descriptor: int) -> bool:
    """`descriptor` is what the path `-` stands for."""
    named = descriptor if path == STANDARD else descriptor_of(path)
    if named is None or not os.isatty(named):
        return False
    if sys.platform == "win32":  # There NUL passes for a terminal too.
        import ctypes
        import msvcrt

        handle, mode = ctypes.c_void_p(msvcrt.get_osfhandle(named)), ctypes.c_uint32()
        return bool(ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.byref(mode)))
    return True


def named_input(path: str) -> Named:
    return ("standard input", STDIN) if path == STANDARD else (f"the input {path!r}", path)


def output_place(path: str) -> Place:
    return STDOUT if path == STANDARD else path


def read_input(path: str, limit: int) -> bytes:
    """Read it all, but stop one byte past the limit: enough for the caller to tell that it is over."""
    name = "standard input" if path == STANDARD else repr(path)
    status = BAD_USAGE  # Until it is open.
    try:
        with open(STDIN if path == STANDARD else path, "rb", buffering=0, closefd=path != STANDARD) as file:
            status, chunks, wanted = BAD_DATA, [], limit + 1
            while wanted and (chunk := file.read(min(wanted, CHUNK_SIZE))) != b"":
                if chunk is None:  # A non-blocking pipe has nothing yet, which is not its end.
                    select.select([file], [], [])
                else:
                    chunks.append(chunk)
                    wanted -= len(chunk)
            return b"".join(chunks)
    except OSError as error:
        raise Failure(f"cannot read {name}: {error.strerror}", status) from None


def check_files(path: str, force: bool, inputs: Sequence[Named], in_place: Named | None) -> None:
    """Refuse now what would lose a file, or fail after all the work. The output `path` may replace `in_place`."""
    output = "standard output" if path == STANDARD else f"the output {path!r}", output_place(path)
    kept = [each for each in inputs if each != in_place or is_stream(output[1])]
    if clash := find_clash([output], kept) or find_second_reading(inputs):
        raise Failure(clash, BAD_USAGE)
    if path == STANDARD:
        return
    if (descriptor := descriptor_of(path)) is not None and not _is_open_for_writing(descriptor):
        raise Failure(f"cannot write {path!r}: descriptor {descriptor} is not open for writing", BAD_USAGE)
    if not os.path.basename(path) or os.path.isdir(path):
        raise Failure(f"cannot write {path!r}: -o needs the name of a file, not of a folder", BAD_USAGE)
    if is_stream(path):
        return
    if os.path.lexists(path) and not force:
        raise _exists(path)
    folder = os.path.dirname(chain_of_links(path)[-1]) or os.curdir
    if not os.path.isdir(folder):
        raise Failure(f"cannot write {path!r}: its folder does not exist", BAD_USAGE)
    if not os.access(folder, os.W_OK | os.X_OK):
        raise Failure(f"cannot write {path!r}: its folder is not writable", BAD_USAGE)


def _is_open_for_writing(descriptor: int) -> bool:
    if sys.platform == "win32":
        return True
    import fcntl

    return bool(status_of(descriptor) and fcntl.fcntl(descriptor, fcntl.F_GETFL) & (os.O_WRONLY | os.O_RDWR))


@contextmanager
def open_output(path: str, force: bool, sources: Sequence[Place]) -> Iterator[BinaryIO]:
    try:
        with open_stream(STDOUT) if path == STANDARD else open_atomically(path, force, sources) as file:
            yield file
    except BrokenPipeError:
        raise  # Where there is no SIGPIPE, click ends quietly on this.
    except FileExistsError:
        raise _exists(path) from None
    except OSError as error:
        if sys.platform == "win32" and path == STANDARD and error.errno == errno.EINVAL:  # Its word for a closed pipe.
            raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from None
        name = "standard output" if path == STANDARD else repr(path)
        raise Failure(f"cannot write {name}: {error.strerror}", BAD_DATA) from None


def write_output(path: str, content: bytes, force: bool, sources: Sequence[Place]) -> None:
    if is_terminal(path, STDOUT) and not force:
        content = _for_terminal(content)
    with open_output(path, force, sources) as file:
        file.write(content)


def refuse_terminal(what: str) -> Failure:
    return Failure(f"{what} is not written to a terminal; use -o FILE, a pipe or --force", BAD_USAGE)


def _for_terminal(content: bytes) -> bytes:
    """Plain text in the terminal's own encoding. Anything else is refused."""
    with suppress(UnicodeDecodeError):
        if not re.search(CONTROL_CHARACTER, text := content.decode()):
            code_page = os.device_encoding(STDOUT) if sys.platform == "win32" else None
            return text.encode(code_page or sys.stdout.encoding, "backslashreplace")
    raise refuse_terminal("binary data")


def _exists(path: str) -> Failure:
    return Failure(f"{path!r} exists already; use --force to overwrite it", BAD_USAGE)
