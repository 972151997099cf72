"""Text that comes from, or goes to, people and other programs."""

from collections.abc import Sequence
from pathlib import Path

from lzconform.support.errors import SetupError
from lzspec.textfile import NotTextError, decode_text

MAX_TEXT_FILE = 64 * 1024 * 1024


def printable(text: str | bytes, keep_lines: bool = False) -> str:
    """Escape whatever a terminal could act on, or XML could not hold."""
    if isinstance(text, bytes):
        text = text.decode(errors="backslashreplace")
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() or (keep_lines and char == "\n") else ascii(char)[1:-1] for char in text)


def listed(items: Sequence[str], last: str = "and") -> str:
    return f" {last} ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def read_text_file(path: Path) -> str:
    """Read a file that a user may have saved with any mark and line ends."""
    try:
        with path.open("rb") as file:
            content = file.read(MAX_TEXT_FILE + 1)
        if len(content) > MAX_TEXT_FILE:
            raise SetupError(f"{path} is over the limit of 64 MiB")
        return decode_text(content)
    except OSError as error:
        raise SetupError(f"cannot read {path}: {error.strerror}") from None
    except NotTextError as error:
        raise SetupError(f"{path}: {error}") from None
