"""How every `encode` and `decode` begins and ends: any buffer comes in, within the size limit, and can be watched."""

from collections.abc import Iterator, Sequence
from typing import Generic, TypeVar

from lzspec import progress
from lzspec.bits import BitReader
from lzspec.buffers import Buffer, as_bytes, size_of
from lzspec.limits import check_decoding_size, check_encoding_size
from lzspec.output import Output
from lzspec.trace import Trace

Data = TypeVar("Data", bound=Sequence[int], covariant=True)


class Cursor(Generic[Data]):
    """An encoder's data, and the position up to which it is encoded."""

    def __init__(self, data: Data) -> None:
        self.data = data
        self.position = 0
        progress.report(lambda: self.position, len(data))

    def remaining(self) -> int:
        return len(self.data) - self.position

    def peek(self) -> int:
        return self.data[self.position]

    def take(self) -> int:
        self.position += 1
        return self.data[self.position - 1]

    def __iter__(self) -> Iterator[int]:
        """Take all that remains."""
        for item in self.data[self.position :]:
            self.position += 1
            yield item


def begin_decoding(stream: Buffer, max_size: int, strict: bool, trace: Trace | None) -> tuple[BitReader, Output]:
    check_decoding_size(size_of(stream), max_size, "input", 0)
    reader = BitReader(as_bytes(stream), strict, trace)
    progress.report(lambda: reader.position, len(reader.bits))
    return reader, Output(reader, max_size)


def begin_encoding(data: Buffer, max_size: int) -> Cursor[bytes]:
    return Cursor(as_bytes(check_encoding_size(data, max_size, "input")))


def end_encoding(stream: bytes, max_size: int) -> bytes:
    return check_encoding_size(stream, max_size, "output")
