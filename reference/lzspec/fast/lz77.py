"""`lzspec.lz77` in C."""

from lzspec.buffers import Buffer
from lzspec.fast.engine import Engine
from lzspec.limits import MAX_SIZE
from lzspec.lz77 import LAYOUT, PARAMETERS

__all__ = ["PARAMETERS", "decode", "encode"]

_ENGINE = Engine("lz77", lambda layout: {"layout": ("deployed", "prose").index(LAYOUT.check(layout))})


def decode(stream: Buffer, *, layout: str = "deployed", max_size: int = MAX_SIZE, strict: bool = False) -> bytes:
    """The data of a stream, or DecodeError."""
    return _ENGINE.decode(stream, max_size, strict, layout=layout)


def encode(data: Buffer, *, layout: str = "deployed", max_size: int = MAX_SIZE) -> bytes:
    """The canonical stream for some data."""
    return _ENGINE.encode(data, max_size, layout=layout)
