"""`lzspec.huffman` in C."""

from lzspec.buffers import Buffer
from lzspec.fast.engine import Engine
from lzspec.huffman import PARAMETERS
from lzspec.limits import MAX_SIZE

__all__ = ["PARAMETERS", "decode", "encode"]

_ENGINE = Engine("huffman", dict)


def decode(stream: Buffer, *, max_size: int = MAX_SIZE, strict: bool = False) -> bytes:
    """The data of a stream, or DecodeError."""
    return _ENGINE.decode(stream, max_size, strict)


def encode(data: Buffer, *, max_size: int = MAX_SIZE) -> bytes:
    """The canonical stream for some data."""
    return _ENGINE.encode(data, max_size)
