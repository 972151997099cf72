"""LZPW streams from tokens, with their data."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple, Self, TypeAlias

from bitarray import bitarray, frozenbitarray

from lzconform.formats.builder import PLAIN, Axis, Builder, Unreachable
from lzconform.formats.lzpw.table import Table
from lzconform.formats.spans import Spans
from lzconform.vectors.case import CaseParameters

WEIGHTS = [1, 2]
while WEIGHTS[-1] < 2**65:
    WEIGHTS.append(WEIGHTS[-1] + WEIGHTS[-2])
GREATEST = 2**32
WORDS = "words"
"""A style of filler: long symbols, which give much data from few tokens."""
LONGEST_WORD = 500


class Rank(NamedTuple):
    value: int


Token: TypeAlias = int | Rank
"""A literal is its byte or code point."""


@dataclass(frozen=True)
class Setup:
    promote: str = "symbol"
    max_symbols: int | None = None
    unit: str = "byte"
    alphabet: str | None = None

    @property
    def parameters(self) -> CaseParameters:
        return {name: value for name, value in vars(self).items() if value != getattr(DEFAULT, name)}

    @property
    def encoding(self) -> str:
        """The one in which a unit is a character."""
        return "utf-8" if self.unit == "utf8" else "latin-1"

    @property
    def members(self) -> str:
        """The units of the alphabet, if there is one."""
        text = self.alphabet or ""
        spelling = bytes.fromhex(text[4:]) if text.startswith("hex:") else text.encode(errors="surrogateescape")
        return spelling.decode(self.encoding)


DEFAULT = Setup()


@lru_cache(maxsize=1 << 13)
def code(number: int) -> bitarray:
    digits = bitarray(bisect_right(WEIGHTS, number) + 1)
    digits[-1] = 1
    while number:
        place = bisect_right(WEIGHTS, number) - 1
        digits[place] = 1
        number -= WEIGHTS[place]
    return frozenbitarray(digits)


class LzpwBuilder(Builder):
    """A block's count is written last, so a position within the block holds only once the block has ended."""

    def __init__(self, setup: Setup = DEFAULT) -> None:
        super().__init__()
        self.setup, self.members = setup, setup.members
        self.width = (len(self.members) - 1).bit_length() if self.members else 8
        self.indexes = {unit: bitarray(f"{index:0{self.width}b}") for index, unit in enumerate(self.members)}
        self.table, self.phrases = Table(setup.promote, setup.max_symbols), Spans()
        self.in_literals, self.count = False, 0
        self._count_field, self._stated = slice(0, 0), 0
        self.words: list[int] = []
        """Symbols of 2, 3, 4, ... varied units, each a child of the one before."""

    @property
    def position(self) -> int:
        self.close()
        return len(self.bits)

    def stream(self) -> bytes:
        self.close()
        return super().stream()

    def close(self) -> None:
        if self._stated != self.count:
            self.state_count(self.count)

    def state_count(self, count: int) -> None:
        """Write the count of the present block, which stands until the block gets another item."""
        field = self._count_field
        self.bits[field] = code(count)
        self._count_field, self._stated = slice(field.start, field.start + len(code(count))), self.count
        if self.fault_bit is not None and self.fault_bit >= field.stop:
            self.fault_bit += self._count_field.stop - field.stop

    def _items(self, literals: bool, count: int) -> None:
        if literals != self.in_literals:
            self._count_field = slice(self.position, self.position)
            self.in_literals, self.count, self._stated = literals, 0, 0
        self.count += count

    def add(self, tokens: Iterable[Token]) -> Self:
        for token in tokens:
            if isinstance(token, Rank):
                self.rank(token.value)
            else:
                self.literals(chr(token).encode(self.setup.encoding))
        return self

    def literals(self, data: bytes) -> None:
        if not data:
            return
        units = data.decode(self.setup.encoding)
        self._items(True, len(units))
        if self.members:
            self.bits.encode(self.indexes, units)
        else:
            self.bits.frombytes(data)
        if len(units) == len(data):
            self.phrases.add(len(self.data) + len(data), len(data))
        else:
            end = len(self.data)
            for size, run in groupby(map(len, map(str.encode, units))):
                count = len(list(run))
                self.phrases.add(end := end + size * count, count)
        self.data += data
        self.table.after_literals(len(units))

    def bad_literal(self, bits: bitarray) -> None:
        self._items(True, 1)
        self.fault()
        self.bits += bits

    def rank(self, rank: int) -> None:
        self._items(False, 1)
        if rank > len(self.table):
            self.fault()
        else:
            data, (start, end) = self.data, self.phrases[self.table.use(rank)]
            data += data[start:end]
            # LZPW-pending: the last unit is read after the rest is output, since it may be the first of that.
            data.append(data[end])
            if data[end] > 0x7F and self.setup.unit == "utf8":
                data += data[end + 1 : end + 2 + (data[end] >= 0xE0) + (data[end] >= 0xF0)]
            self.phrases.add(len(data))
        self.bits += code(rank)

    def use(self, symbol: int) -> None:
        """The symbol that was made after that phrase, wherever it stands."""
        self.rank(self.table.rank_of(symbol))

    def pending(self) -> None:
        self.rank(len(self.table))

    def rotate(self, rank: int, count: int) -> None:
        """One rank over and over. The symbols up to it must have one size, and the parameters be the defaults."""
        size, (rounds, rest) = self.size, divmod(count, rank)
        for _ in range(rank if rounds else 0):
            self.rank(rank)
        if more := max(rounds - 1, 0) * rank:  # A whole round leaves the order as it was.
            self._items(False, more)
            self.bits += code(rank) * more
            self.data += self.data[size:] * (rounds - 1)
            self.phrases.add(self.size, more)
            self.table.made += more
        for _ in range(rest):
            self.rank(rank)

    def encode(self, data: bytes) -> list[Token]:
        """From the start, write and return the canonical tokens (LZPW-encode)."""
        text, at, table = data.decode(self.setup.encoding), 0, self.table
        symbols: dict[str, int] = {}
        tokens: list[Token] = []
        while at < len(text):
            end = at + 1  # A symbol's prefixes are all in the table, so the longest is found unit by unit.
            while end < len(text) and symbols.get(text[at : end + 1], table.made) in table:
                end += 1
            tokens.append(Rank(table.rank_of(symbols[text[at:end]])) if end > at + 1 else ord(text[at]))
            self.add(tokens[-1:])
            if end < len(text):
                symbols[text[at : end + 1]] = table.made - 1
            at = end
        return tokens

    def some_literals(self, count: int) -> None:
        """Without an alphabet each has one byte."""
        if self.members:
            units = "".join([self.members[draw % len(self.members)] for draw in self.noises(count)])
            self.literals(units.encode(self.setup.encoding))
        else:
            self.literals(self.noise(count).translate(bytes(range(128)) * 2 if self.setup.unit == "utf8" else None))

    def word(self, size: int) -> int:
        """A symbol of so many units. It is made first if need be, which takes about half the square of that."""
        while len(self.words) < size - 1:
            if self.words:
                self.use(self.words[-1])
            else:
                self.some_literals(1)
            self.words.append(self.table.made - 1)
            self.some_literals(1)
        return self.words[size - 2]

    def recall(self) -> None:
        """A literal, and the symbols that the latest phrases made. It starts a block if they were symbols."""
        made = self.table.made
        self.some_literals(1)
        for symbol in range(max(made - 3, 0), made):
            if symbol in self.table:
                self.use(symbol)

    def fill(self, axis: Axis, to: int, style: str = PLAIN) -> None:
        """On the axis `data` it needs units of one byte."""
        if axis == "stream":
            self._fill_stream(to)
            return
        if to < self.size:
            raise Unreachable(to)
        if style == WORDS:
            while len(self.words) < LONGEST_WORD - 1 and to - self.size > len(self.words) + 2:
                self.word(len(self.words) + 2)
            for draw in self.noise(max(to - self.size - LONGEST_WORD, 0) // (LONGEST_WORD - 15)):
                if to - len(self.data) >= LONGEST_WORD:
                    self.use(self.words[-1 - draw % 32])
        self.some_literals(to - self.size)

    def _fill_stream(self, to: int) -> None:
        """Blocks of its own: literals, then four ranks of 2 to 5 bits. So what follows starts with literals."""
        if self.in_literals:
            self.rank(1)
        left = to - self.position - len(code(4))
        for count in range((left - 8) // self.width, 6, -1):
            if 8 <= (bits := left - len(code(count)) - self.width * count) <= 20:
                self.some_literals(count)
                self.add(Rank(WEIGHTS[(bits + index) // 4 - 2]) for index in range(4))
                return
        raise Unreachable(to)
