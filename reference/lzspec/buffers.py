"""What counts as bytes in a call to a codec."""

from array import array
from collections.abc import Iterable
from mmap import mmap
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer as Buffer
else:  # collections.abc has Buffer from Python 3.12 on.
    Buffer: TypeAlias = bytes | bytearray | memoryview | array | mmap

__all__ = ["Buffer", "as_bytes", "several", "size_of"]


def size_of(buffer: Buffer) -> int:
    """The bytes in a buffer, whatever the size of its items. Raises TypeError for what is no buffer."""
    try:
        return memoryview(buffer).nbytes
    except TypeError:
        raise TypeError(f"a bytes-like object is required, not {type(buffer).__name__!r}") from None


def as_bytes(buffer: Buffer) -> bytes:
    """The bytes of a buffer, in the order of its items. Raises TypeError for what is no buffer."""
    size_of(buffer)
    return buffer if type(buffer) is bytes else memoryview(buffer).tobytes()


def several(buffers: Iterable[Buffer]) -> Iterable[Buffer]:
    """Raises TypeError for one buffer in place of several. An mmap would pass for as many as it has bytes."""
    if isinstance(buffers, bytes | bytearray | memoryview | array | mmap):
        raise TypeError(f"a list of bytes-like objects is required, not one {type(buffers).__name__!r}")
    return buffers
