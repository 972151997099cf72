"""A decoder's output, which enforces the size limit and tells the trace which field gave each byte."""

from lzspec.bits import BitReader
from lzspec.limits import check_decoding_size
from lzspec.trace import FieldKind


class Output:
    """The bytes given so far are in `data`. A method whose `field` is optional means the reader's latest field."""

    def __init__(self, reader: BitReader, max_size: int) -> None:
        self.reader = reader
        self.max_size = max_size
        self.data = reader.trace.restart() if reader.trace else bytearray()

    def give(
        self, piece: bytes | bytearray, requirement: str, source: int | None = None, field: FieldKind | None = None
    ) -> None:
        """Add bytes under a requirement. `source` is where in the output they were copied from."""
        self.reserve(len(piece), field)
        self.data += piece
        self.credit(len(piece), requirement, source, field)

    def reserve(self, size: int, field: FieldKind | None = None) -> None:
        """Refuse `size` more bytes, before they are made, if they are over the limit (COMMON-size-limit)."""
        if len(self.data) + size > self.max_size:
            check_decoding_size(len(self.data) + size, self.max_size, "output", self.reader.start_of(field))

    def credit(self, size: int, requirement: str, source: int | None, field: FieldKind | None) -> None:
        """Tell the trace, if there is one, what gave the last `size` bytes."""
        if self.reader.trace:
            gave = range(len(self.data) - size, len(self.data))
            self.reader.trace.add_output(self.reader.start_of(field), gave, requirement, source)
