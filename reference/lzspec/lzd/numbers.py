"""LZD's numbers: bytes, moved to the front, in four templates."""

from functools import cache
from typing import NamedTuple

from bitarray import bitarray
from bitarray.util import int2ba

from lzspec.bits import BitReader, BitWriter
from lzspec.parameters import Number
from lzspec.trace import FieldKind

WIDTHS = (
    Number("diction", 1, "bytes in a dictionary index", 1, 4),
    Number("offset", 2, "bytes in a pair's offset", 1, 4),
    Number("length", 1, "bytes in a pair's length", 1, 4),
    Number("history", 2, "bytes in a history index", 1, 4),
)
TABLE_SIZE = 256


class Widths(NamedTuple):
    """The bytes in a number of each category, in the header's order."""

    diction: int
    offset: int
    length: int
    history: int


def checked_widths(*values: int) -> Widths:
    return Widths(*(parameter.check(value) for parameter, value in zip(WIDTHS, values, strict=True)))


class Category(NamedTuple):
    """One category of number. Its table serves all the bytes of its numbers, in bases and additions alike."""

    width: int
    table: bytearray


class Categories(NamedTuple):
    diction: Category
    offset: Category
    length: Category
    history: Category


def initial_categories(widths: Widths) -> Categories:
    """Each table starts as the values 0 to 255 in order (LZD-move-to-front)."""
    return Categories(*[Category(width, bytearray(range(TABLE_SIZE))) for width in widths])


def read_number(reader: BitReader, field: FieldKind, category: Category) -> int:
    """One rank for each byte of the width, most significant first (LZD-number).

    The ranks are one field, so a fault in any of them is at the number's first bit.
    """
    reader.begin(field)
    ranks = [read_rank(reader) for _ in range(category.width)]
    number = int.from_bytes([move_to_front(category.table, rank) for rank in ranks])
    return reader.finish(number, "rank " + ", ".join(map(str, ranks)))


def write_number(writer: BitWriter, number: int, category: Category) -> None:
    """Leading zero bytes are coded like any others (LZD-number)."""
    for byte in number.to_bytes(category.width):
        rank = category.table.index(byte)
        writer.bits += rank_code(rank)
        move_to_front(category.table, rank)


def move_to_front(table: bytearray, rank: int) -> int:
    """Move the byte at a rank to index 0, and return it (LZD-move-to-front)."""
    table.insert(0, table.pop(rank))
    return table[0]


class Template(NamedTuple):
    bits_after: int
    ranks: range


TEMPLATES = {
    "0": Template(2, range(0, 4)),  # noqa: PIE808
    "10": Template(4, range(4, 20)),
    "110": Template(6, range(20, 84)),
    "111": Template(8, range(84, 256)),
}
"""By prefix (LZD-rank)."""


def read_rank(reader: BitReader) -> int:
    """A prefix, then the rank minus the first of its template's range (LZD-rank).

    The template 111 can spell ranks up to 339, which are invalid (LZD-rank-range).
    """
    prefix = ""
    while prefix not in TEMPLATES:
        prefix += str(reader.take_bit())
    template = TEMPLATES[prefix]
    rank = template.ranks.start + reader.take(template.bits_after)
    if rank not in template.ranks:
        raise reader.invalid("LZD-rank-range", f"a rank in this {reader.field.name} field is {rank}")
    return rank


@cache
def rank_code(rank: int) -> bitarray:
    """The bits of a rank, by the template whose range holds it (LZD-rank)."""
    prefix, template = next((prefix, template) for prefix, template in TEMPLATES.items() if rank in template.ranks)
    return bitarray(prefix) + int2ba(rank - template.ranks.start, template.bits_after, endian="big")
