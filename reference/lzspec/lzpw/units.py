"""What LZPW's units are, and how a literal codes one. A unit is a number: a byte or a code point."""

from array import array
from collections.abc import Sequence

from lzspec.bits import BYTE_BITS, BitReader, BitWriter
from lzspec.buffers import Buffer
from lzspec.errors import EncodeError, ParameterError
from lzspec.parameters import Choice, Parameter
from lzspec.trace import FieldKind, show_byte

UNIT = Choice("unit", "byte", "whether a unit is a byte or a code point", ("byte", "utf8"))
ALPHABET = Parameter("alphabet", None, "the units that literals can be, such as ACGT")

LITERAL = FieldKind("literal", "LZPW-literal", "LZPW-truncated", show_byte, opens_token=True)
CODE_POINT = FieldKind("literal", "LZPW-utf8", "LZPW-truncated", "U+{:04X}".format, opens_token=True)
INDEX = FieldKind("literal", "LZPW-alphabet", "LZPW-truncated", "unit {} of the alphabet".format, opens_token=True)


class Units:
    """The default: a unit is a byte (LZPW-literal)."""

    def split(self, data: bytes) -> Sequence[int]:
        """The units of some data, or EncodeError (LZPW-encode-units)."""
        return data

    def spell(self, unit: int) -> bytes:
        """The bytes of a unit in the data."""
        return bytes([unit])

    def unit_at(self, data: bytearray, position: int) -> bytearray:
        """The bytes of the unit that starts at a position."""
        return data[position : position + 1]

    def read_literal(self, reader: BitReader) -> int:
        return reader.read(LITERAL, BYTE_BITS)

    def write_literal(self, writer: BitWriter, unit: int) -> None:
        writer.write(unit, BYTE_BITS)


BYTES = Units()


class CodePoints(Units):
    """A unit is a code point, which data and literals hold as UTF-8 (LZPW-utf8). A byte-order mark is one too."""

    def split(self, data: bytes) -> Sequence[int]:
        try:
            return array("I", map(ord, str(data, "utf-8")))
        except UnicodeDecodeError as error:
            raise EncodeError("LZPW-encode-units", f"the data is not UTF-8 at byte {error.start}") from None

    def spell(self, unit: int) -> bytes:
        return chr(unit).encode()

    def unit_at(self, data: bytearray, position: int) -> bytearray:
        return data[position : position + utf8_length(data[position])]

    def read_literal(self, reader: BitReader) -> int:
        """The first byte says how many follow. All are read before they are checked (LZPW-utf8-literal)."""
        reader.begin(CODE_POINT)
        spelling = bytearray([reader.take(BYTE_BITS)])
        while len(spelling) < utf8_length(spelling[0]):
            spelling.append(reader.take(BYTE_BITS))
        try:
            return reader.finish(ord(spelling.decode()))
        except UnicodeDecodeError:
            raise reader.invalid("LZPW-utf8-literal", f"{spelling.hex(' ')} is not well-formed UTF-8") from None

    def write_literal(self, writer: BitWriter, unit: int) -> None:
        writer.bits.frombytes(self.spell(unit))


def utf8_length(first_byte: int) -> int:
    """The bytes in a code point that starts so; 1 if none does."""
    if not 0xC2 <= first_byte <= 0xF4:
        return 1
    return 2 + (first_byte >= 0xE0) + (first_byte >= 0xF0)


class Alphabet(Units):
    """A literal is an index among `n` bytes or code points, in `ceil(log2 n)` bits (LZPW-alphabet)."""

    def __init__(self, base: Units, members: Sequence[int]) -> None:
        self.base = base
        self.members = members
        self.indexes = {unit: index for index, unit in enumerate(members)}
        self.width = (len(members) - 1).bit_length()

    def split(self, data: bytes) -> Sequence[int]:
        units = self.base.split(data)
        for position, unit in enumerate(units):
            if unit not in self.indexes:
                reason = f"unit {position} of the data, hex {self.spell(unit).hex()}, is not in the alphabet"
                raise EncodeError("LZPW-encode-units", reason)
        return units

    def spell(self, unit: int) -> bytes:
        return self.base.spell(unit)

    def unit_at(self, data: bytearray, position: int) -> bytearray:
        return self.base.unit_at(data, position)

    def read_literal(self, reader: BitReader) -> int:
        """Unless `n` is a power of two, the bits can spell an index that no unit has (LZPW-alphabet-index)."""
        index = reader.read(INDEX, self.width)
        if index >= len(self.members):
            reason = f"the index is {index}, but the alphabet has {len(self.members)} units"
            raise reader.invalid("LZPW-alphabet-index", reason)
        return self.members[index]

    def write_literal(self, writer: BitWriter, unit: int) -> None:
        writer.write(self.indexes[unit], self.width)


def choose_units(unit: str, alphabet: str | Buffer | None) -> Units:
    """The units that the two parameters stand for, or ParameterError."""
    base = CodePoints() if UNIT.check(unit) == "utf8" else BYTES
    return base if alphabet is None else Alphabet(base, parse_alphabet(alphabet, base))


def parse_alphabet(alphabet: str | Buffer, base: Units) -> Sequence[int]:
    """The units of an alphabet, in the order given. It is cut into units as data is."""
    spelling = spell_alphabet(alphabet)
    try:
        members = base.split(spelling)
    except EncodeError:
        raise ParameterError("with unit=utf8 the alphabet has to be UTF-8") from None
    if len(members) < 2 or len(set(members)) < len(members):
        hint = "" if spelling.isascii() or base is not BYTES else "; for characters beyond ASCII add unit=utf8"
        raise ParameterError(f"alphabet={alphabet!a:.60} is not allowed; it needs 2 or more units, all distinct{hint}")
    return members


def spell_alphabet(alphabet: str | Buffer) -> bytes:
    """Text stands for its UTF-8, unless it is `hex:` and pairs of hex digits."""
    if not isinstance(alphabet, str):
        return ALPHABET.bytes_of(alphabet)
    try:
        if alphabet.startswith("hex:"):
            return bytes.fromhex(alphabet.removeprefix("hex:"))
        return alphabet.encode(errors="surrogateescape")
    except ValueError:
        raise ALPHABET.refuse(alphabet) from None
