"""LZD's stream layout: tokens, to and from bits."""

from dataclasses import dataclass
from typing import ClassVar, TypeAlias

from lzspec.bits import BitReader, BitWriter
from lzspec.lzd.numbers import Categories, read_number, write_number
from lzspec.trace import FieldKind, count_of, one_of

IDENTIFIER_BITS = 2
END = 0b00
SHORTEST_PAIR = 3


class PartFields:
    """The fields of a base, or those of an addition."""

    def __init__(self, name: str, end_means: str, opens_token: bool) -> None:
        meaning = one_of(end_means, "pair", "history", "dictionary")
        self.identifier = FieldKind(name, "LZD-token", "LZD-truncated", meaning, opens_token)
        self.offset = FieldKind("offset", "LZD-number", "LZD-truncated", "ends {} before the window does".format)
        self.length = FieldKind("length", "LZD-number", "LZD-truncated", lambda each: f"{each + SHORTEST_PAIR} bytes")
        self.history = FieldKind("history", "LZD-number", "LZD-truncated", "history entry {}".format)
        self.diction = FieldKind("diction", "LZD-number", "LZD-truncated", "dictionary entry {}".format)


BASE = PartFields("base", "end of message", opens_token=True)
ADDITION = PartFields("addition", "end after the base", opens_token=False)
PADDING = FieldKind("padding", "LZD-after-end", opens_token=True)
TRAILING = FieldKind("trailing", "LZD-after-end", meaning=count_of("{}, ignored", "byte"))


@dataclass(slots=True)
class Pair:
    """Stands for `length + 3` bytes."""

    identifier: ClassVar[int] = 0b01
    offset: int
    length: int


@dataclass(slots=True)
class History:
    identifier: ClassVar[int] = 0b10
    index: int


@dataclass(slots=True)
class Entry:
    identifier: ClassVar[int] = 0b11
    index: int


Part: TypeAlias = Pair | History | Entry


@dataclass(slots=True)
class Token:
    """A token with no addition ends the message."""

    base: Part
    addition: Part | None

    def identifiers(self) -> tuple[int, int]:
        return self.base.identifier, self.addition.identifier if self.addition else END


def read_token(reader: BitReader, categories: Categories) -> Token | None:
    """Both identifiers, the base's numbers, then the addition's (LZD-token).

    A base of 00 is no token, and has no addition identifier after it (LZD-end).
    After an addition of 00 the base's numbers still follow (LZD-end-after-base).
    """
    base_identifier = reader.read(BASE.identifier, IDENTIFIER_BITS)
    if base_identifier == END:
        return None
    addition_identifier = reader.read(ADDITION.identifier, IDENTIFIER_BITS)
    base = read_part(reader, base_identifier, BASE, categories)
    if addition_identifier == END:
        return Token(base, None)
    return Token(base, read_part(reader, addition_identifier, ADDITION, categories))


def read_part(reader: BitReader, identifier: int, fields: PartFields, categories: Categories) -> Part:
    """The numbers that an identifier other than 00 calls for (LZD-token)."""
    if identifier == Pair.identifier:
        offset = read_number(reader, fields.offset, categories.offset)
        return Pair(offset, read_number(reader, fields.length, categories.length))
    if identifier == History.identifier:
        return History(read_number(reader, fields.history, categories.history))
    return Entry(read_number(reader, fields.diction, categories.diction))


def write_token(writer: BitWriter, token: Token, categories: Categories) -> None:
    """Both identifiers, the base's numbers, then the addition's, if there is one (LZD-token)."""
    for identifier in token.identifiers():
        writer.write(identifier, IDENTIFIER_BITS)
    for part in token.base, token.addition:
        if isinstance(part, Pair):
            write_number(writer, part.offset, categories.offset)
            write_number(writer, part.length, categories.length)
        elif isinstance(part, History):
            write_number(writer, part.index, categories.history)
        elif isinstance(part, Entry):
            write_number(writer, part.index, categories.diction)
