"""The one bit reader and bit writer that all formats use (COMMON-bit-order)."""

from bitarray import bitarray
from bitarray.util import ba2int, int2ba

from lzspec.errors import DecodeError
from lzspec.trace import FieldKind, Trace

BYTE_BITS = 8


class BitReader:
    """Reads named fields, and remembers where the latest of each kind began.

    A field is `begin`, any number of `take`s, and `finish`. A method whose `field` is optional means the latest field.
    """

    def __init__(self, stream: bytes, strict: bool, trace: Trace | None) -> None:
        self.bits = bitarray(buffer=stream, endian="big")
        self.position = 0
        self.field = FieldKind("", "")
        self.starts = {self.field: 0}
        self.strict = strict
        self.trace = trace

    def remaining(self) -> int:
        return len(self.bits) - self.position

    def start_of(self, field: FieldKind | None = None) -> int:
        return self.starts[field or self.field]

    # The steps of a field

    def begin(self, field: FieldKind) -> None:
        self.field = field
        self.starts[field] = self.position

    def take(self, width: int) -> int:
        """The next `width` bits, as a number."""
        if width > self.remaining():
            raise self._cut()
        self.position += width
        return ba2int(self.bits[self.position - width : self.position])

    def take_bit(self) -> int:
        if self.position == len(self.bits):
            raise self._cut()
        self.position += 1
        return self.bits[self.position - 1]

    def finish(self, value: int, detail: str = "") -> int:
        """End the field, and return its value."""
        if self.trace:
            start = self.start_of()
            self.trace.add_field(self.field, start, self.bits[start : self.position].to01(), value, detail)
        return value

    # Whole fields

    def read(self, field: FieldKind, width: int) -> int:
        self.begin(field)
        return self.finish(self.take(width))

    def read_bit(self, field: FieldKind) -> int:
        self.begin(field)
        return self.finish(self.take_bit())

    def read_padding(self, field: FieldKind) -> int:
        """Read up to the next whole byte. At a whole byte there is no field, and the value is 0."""
        width = -self.position % BYTE_BITS
        return self.read(field, width) if width else 0

    def skip_rest(self, field: FieldKind) -> int:
        """Pass over the whole bytes that remain, if any, as one field whose value is their count."""
        self.begin(field)
        count = self.remaining() // BYTE_BITS
        self.position = len(self.bits)
        return self.finish(count) if count else 0

    # Faults

    def invalid(self, requirement: str, reason: str, field: FieldKind | None = None) -> DecodeError:
        """The error for a fault in a field (COMMON-invalid)."""
        return DecodeError(requirement, self.start_of(field), reason)

    def tolerate(self, requirement: str, reason: str, field: FieldKind | None = None) -> None:
        """Meet a reason for class either: a strict reader rejects the stream, and any other goes on (COMMON-either)."""
        if self.strict:
            raise self.invalid(requirement, reason, field)
        if self.trace:
            self.trace.tolerated.setdefault(requirement, self.invalid(requirement, reason, field))

    def _cut(self) -> DecodeError:
        return self.invalid(self.field.if_cut, f"the stream ends before this {self.field.name} field is whole")


class BitWriter:
    """Collects fields in `bits`."""

    def __init__(self) -> None:
        self.bits = bitarray(endian="big")

    def write(self, value: int, width: int) -> None:
        self.bits += int2ba(value, width, endian="big")

    def write_bit(self, bit: int) -> None:
        self.bits.append(bit)

    def write_padding(self) -> None:
        """Write 0 bits up to the next whole byte."""
        self.bits.fill()

    def stream(self) -> bytes:
        """All that was written, and its padding."""
        return self.bits.tobytes()
