"""LZPW, as in spec/lzpw.md."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from lzspec.bits import BYTE_BITS, BitReader, BitWriter
from lzspec.buffers import Buffer
from lzspec.framing import Cursor, begin_decoding, begin_encoding, end_encoding
from lzspec.limits import MAX_SIZE
from lzspec.lzpw.fibonacci import fibonacci_code, read_fibonacci
from lzspec.lzpw.table import MAX_SYMBOLS, PROMOTE, Symbol, SymbolTable
from lzspec.lzpw.units import ALPHABET, UNIT, Units, choose_units
from lzspec.output import Output
from lzspec.trace import FieldKind, Trace, count_of, counted

PARAMETERS = (PROMOTE, MAX_SYMBOLS, UNIT, ALPHABET)

# Stream layout, with fibonacci.py for the numbers and units.py for the literals

LITERAL_COUNT = FieldKind(
    "count", "LZPW-blocks", "LZPW-padding", count_of("a block of {}", "literal"), opens_token=True
)
SYMBOL_COUNT = FieldKind("count", "LZPW-blocks", "LZPW-padding", count_of("a block of {}", "symbol"), opens_token=True)
RANK = FieldKind("rank", "LZPW-symbol", "LZPW-truncated", "the symbol at rank {}".format, opens_token=True)
PADDING = FieldKind("padding", "LZPW-end", opens_token=True)


@dataclass(slots=True)
class Literal:
    unit: int


@dataclass(slots=True)
class Rank:
    value: int


# Decoding


def decode(
    stream: Buffer,
    *,
    promote: str = "symbol",
    max_symbols: int | None = None,
    unit: str = "byte",
    alphabet: str | Buffer | None = None,
    max_size: int = MAX_SIZE,
    strict: bool = False,
    trace: Trace | None = None,
) -> bytes:
    """The data of a stream, or DecodeError.

    Blocks alternate, starting with literals, and the last may be of either kind (LZPW-blocks).
    """
    table, units = SymbolTable(promote, max_symbols), choose_units(unit, alphabet)
    reader, output = begin_decoding(stream, max_size, strict, trace)
    in_literals = True
    while not stream_ends(reader):
        count = read_fibonacci(reader, LITERAL_COUNT if in_literals else SYMBOL_COUNT)
        for _ in range(count):
            start, symbol = len(output.data), None
            if in_literals:
                output.give(units.spell(units.read_literal(reader)), "LZPW-literal")
            else:
                symbol = table.use(read_rank(reader, table))
                give_symbol(symbol, units, output)
            table.append(Symbol(start, len(output.data), parent=symbol))
        in_literals = not in_literals
    reader.read_padding(PADDING)
    return bytes(output.data)


def give_symbol(symbol: Symbol, units: Units, output: Output) -> None:
    """Give a symbol's phrase and the unit that followed it in the output (LZPW-symbol).

    No unit has yet followed the phrase of the newest symbol, so that takes its own first unit (LZPW-pending).
    """
    phrase = output.data[symbol.start : symbol.end]
    if symbol.end < len(output.data):
        output.give(phrase + units.unit_at(output.data, symbol.end), "LZPW-symbol", symbol.start)
    else:
        output.give(phrase + units.unit_at(phrase, 0), "LZPW-pending", symbol.start)


def stream_ends(reader: BitReader) -> bool:
    """Where a block could begin: whether fewer than 8 bits remain, all of them 0 (LZPW-end).

    A block can lie wholly within the last 7 bits.
    """
    return reader.remaining() < BYTE_BITS and not reader.bits[reader.position :].any()


# Canonical encoding


def encode(
    data: Buffer,
    *,
    promote: str = "symbol",
    max_symbols: int | None = None,
    unit: str = "byte",
    alphabet: str | Buffer | None = None,
    max_size: int = MAX_SIZE,
) -> bytes:
    """The canonical stream for some data, or EncodeError if it is not made of these units (LZPW-encode-units)."""
    table, units = SymbolTable(promote, max_symbols), choose_units(unit, alphabet)
    cursor = Cursor(units.split(begin_encoding(data, max_size).data))
    return end_encoding(write_blocks(choose_items(cursor, table), units), max_size)


def choose_items(cursor: Cursor[Sequence[int]], table: SymbolTable) -> Iterator[Literal | Rank]:
    """For each phrase, the longest symbol in the table that the rest starts with, or else a literal (LZPW-encode).

    Every symbol is a shorter phrase and one unit, so the longest is found a unit at a time. It may be the newest.
    """
    longer: dict[tuple[Symbol | int, int], Symbol] = {}  # By a phrase and the unit after it.
    while cursor.remaining():
        start, symbol = cursor.position, None
        phrase: Symbol | int = cursor.take()
        while cursor.remaining() and (found := longer.get((phrase, cursor.peek()))) and found in table.symbols:
            phrase = found
            cursor.take()
        if isinstance(phrase, Symbol):
            rank = table.symbols.index(phrase) + 1
            symbol = table.use(rank)
            yield Rank(rank)
        else:
            yield Literal(phrase)
        if cursor.remaining():
            longer[phrase, cursor.peek()] = new = Symbol(start, cursor.position, parent=symbol)
            table.append(new)


def write_blocks(items: Iterable[Literal | Rank], units: Units) -> bytes:
    """Each run of literals and each run of symbols is one block (LZPW-encode). No items are an empty stream."""
    writer = BitWriter()
    for _, run in groupby(items, key=type):
        block = list(run)
        writer.bits += fibonacci_code(len(block))
        for item in block:
            if isinstance(item, Literal):
                units.write_literal(writer, item.unit)
            else:
                writer.bits += fibonacci_code(item.value)
    return writer.stream()


# Invalid streams


def read_rank(reader: BitReader, table: SymbolTable) -> int:
    """A rank that some symbol has, the newest included (LZPW-rank-range)."""
    rank = read_fibonacci(reader, RANK)
    if rank > len(table.symbols):
        reason = f"the rank is {rank}, but the table has {counted(len(table.symbols), 'symbol')}"
        raise reader.invalid("LZPW-rank-range", reason)
    return rank
