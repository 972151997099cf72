"""The size limit on input and output (COMMON-size-limit)."""

from typing import TypeVar

from lzspec.buffers import Buffer, size_of
from lzspec.errors import DecodeLimitError, EncodeLimitError, ParameterError

MAX_SIZE = 256 * 1024 * 1024
Content = TypeVar("Content", bound=Buffer)


def check_encoding_size(content: Content, max_size: int, what: str) -> Content:
    """Return an encoder's input or output, if it is within the limit."""
    if size_of(content) > _checked(max_size):
        raise EncodeLimitError("COMMON-size-limit", _too_large(what, max_size))
    return content


def check_decoding_size(size: int, max_size: int, what: str, bit_position: int) -> None:
    if size > _checked(max_size):
        raise DecodeLimitError("COMMON-size-limit", bit_position, _too_large(what, max_size))


def _checked(max_size: int) -> int:
    if type(max_size) is not int or max_size < 0:
        raise ParameterError(f"max_size={max_size!r} is not allowed; it is a number of bytes, 0 or more")
    return max_size


def _too_large(what: str, max_size: int) -> str:
    return f"the {what} is over the limit of {max_size} bytes; raise --max-size (max_size in Python) to allow it"
