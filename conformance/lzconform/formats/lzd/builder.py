"""LZD streams from tokens, with their data."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from typing import Any, ClassVar, NamedTuple, Self, TypeAlias

from bitarray import bitarray

from lzconform.formats.builder import PLAIN, Axis, Builder, Unreachable
from lzconform.formats.noise import noise
from lzconform.formats.spans import Spans
from lzconform.vectors.case import Attachment, CaseParameters

CATEGORIES = ("diction", "offset", "length", "history")
DICTION, OFFSET, LENGTH, HISTORY = range(4)
SINGLES = tuple(bytes([value]) for value in range(256))
SHORTEST = 3
TEMPLATES = {"0": range(4), "10": range(4, 20), "110": range(20, 84), "111": range(84, 256)}
CODES = [
    bitarray(f"{prefix}{index:0{2 * place + 2}b}")
    for place, prefix in enumerate(TEMPLATES)
    for index in range(4 << 2 * place)
]
"""By rank. It goes on to 339, which the last template can spell."""
IDENTIFIERS = [bitarray(f"{both:04b}") for both in range(16)]
PAIRS = "pairs"
"""A style of filler: long pairs, which give much data from few tokens."""


@dataclass(slots=True)
class Pair:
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


class Token(NamedTuple):
    """A token with no addition ends the message."""

    base: Part
    addition: Part | None = None


@dataclass(frozen=True)
class Dictionary:
    """A dictionary file, and what it is meant to say."""

    file: Attachment
    name: bytes
    entries: Sequence[bytes]


@dataclass(frozen=True)
class Setup:
    diction: int = 1
    offset: int = 2
    length: int = 1
    history: int = 2
    header: bool = False
    dictionary: Dictionary | None = None

    @property
    def widths(self) -> tuple[int, int, int, int]:
        return self.diction, self.offset, self.length, self.history

    def wider(self, category: str, width: int) -> "Setup":
        change: dict[str, Any] = {category: width}
        return replace(self, **change)

    @property
    def entries(self) -> Sequence[bytes]:
        return self.dictionary.entries if self.dictionary else SINGLES

    @property
    def parameters(self) -> CaseParameters:
        given = {name: value for name, value in vars(self).items() if value != getattr(DEFAULT, name)}
        return {**given, "dictionary": self.dictionary.file} if self.dictionary else given

    @property
    def preamble(self) -> bytes:
        name = self.dictionary.name if self.dictionary else b""
        return b"LZD\0\0" + name.ljust(256, b"\0") + bytes(self.widths) if self.header else b""


DEFAULT = Setup()


class LzdBuilder(Builder):
    def __init__(self, setup: Setup = DEFAULT) -> None:
        super().__init__()
        self.setup, self.widths, self.entries = setup, setup.widths, setup.entries
        self.bits.frombytes(setup.preamble)
        self.tables = [bytearray(range(256)) for _ in CATEGORIES]
        self.history = Spans()
        self.ended = False
        self.fields: list[int] = []
        """Where each field of the last token starts: the two identifiers, then each number."""

    def fork(self) -> Self:
        other = super().fork()
        other.tables = [table[:] for table in self.tables]
        return other

    def add(self, tokens: Iterable[Token]) -> Self:
        for token in tokens:
            self.token(*token)
        return self

    def token(self, base: Part, addition: Part | None = None) -> None:
        self.fields = [len(self.bits), len(self.bits) + 2]
        self.bits += IDENTIFIERS[base.identifier << 2 | (addition.identifier if addition else 0)]
        # LZD-token-update: both parts are spelled before either is output.
        self.data += b"".join((self._part(base), self._part(addition) if addition else b""))
        self.history.add(len(self.data))
        self.ended = not addition

    def _part(self, part: Part) -> bytes | bytearray:
        if isinstance(part, Pair):
            self._number(OFFSET, part.offset)
            self._number(LENGTH, part.length)
            size, end = part.length + SHORTEST, len(self.data) - part.offset
            return self.data[end - size : end] if end >= size else self.data[: max(end, 0)].rjust(size, b"\0")
        if isinstance(part, History):
            self._number(HISTORY, part.index)
            if part.index < self.history.count:
                start, end = self.history[self.history.count - 1 - part.index]
                return self.data[start:end]
        else:
            self._number(DICTION, part.index)
            if part.index < len(self.entries):
                return self.entries[part.index]
        self.fault(self.fields[-1] - self.position)
        return b""

    def _number(self, category: int, number: int) -> None:
        bits, table = self.bits, self.tables[category]
        self.fields.append(len(bits))
        for byte in number.to_bytes(self.widths[category]):
            rank = table.index(byte)
            bits += CODES[rank]
            if rank:
                del table[rank]
                table.insert(0, byte)

    def rank_starts(self, field: int) -> list[int]:
        """Where each rank of a number of the last token starts, and where the last one ends."""
        starts, end = [self.fields[field]], [*self.fields, self.position][field + 1]
        while (start := starts[-1]) < end:
            starts.append(start + (3, 6, 9, 11)[(self.bits[start : start + 3].to01() + "0").index("0")])
        return starts

    def spoil(self, field: int, byte: int, rank: int) -> None:
        """Put a rank above 255 in place of that of one byte of a number of the last token."""
        starts = self.rank_starts(field)
        self.bits[starts[byte] : starts[byte + 1]] = CODES[rank]
        self.fault(starts[0] - self.position)

    def close(self) -> None:
        if not self.ended:
            self.put(0, 2)
        self.ended = True

    def greatest(self, category: int) -> int:
        return (1 << 8 * self.widths[category]) - 1

    def entry_at(self, rank: int) -> Entry:
        return Entry(self.tables[DICTION][rank])

    def some_pair(self, size: int) -> Pair:
        """From anywhere in the window, and from the zeros only if the message is too short."""
        return Pair(self.pick(0, min(max(self.size - size, 0), self.greatest(OFFSET))), size - SHORTEST)

    def recall(self) -> None:
        self.token(History(0), self.entry_at(2))
        self.token(Pair(1, 2), self.entry_at(200))

    def fill(self, axis: Axis, to: int, style: str = PLAIN) -> None:
        if axis == "stream":
            self._fill_stream(to)
            return
        if style == PAIRS and to - self.size > 16:
            self.some_entries(max(min(to - 16, 1024) - self.size, 0) // 2)
            self._fill_pairs(to)
        count, odd = divmod(to - self.size, 2)
        if count < 2 * odd:
            raise Unreachable(to)
        if odd:  # Entries alone give an even size.
            self.some_entries(1)
            self.token(History(0), self.entry_at(9))
        self.some_entries(count - 2 * odd)

    def _fill_pairs(self, to: int) -> None:
        draws, greatest = self.noises((to - self.size) // 200 + 2), min(self.greatest(OFFSET), 0xFFFF)
        while to - len(self.data) > 530:
            first, second, reach = next(draws), next(draws), min(len(self.data) - 258, greatest) + 1
            self.token(Pair(first % reach, 255 - (first >> 27)), Pair(second % reach, 255 - (second >> 27)))
        while (left := to - self.size) >= 2 * SHORTEST:
            both = left if left <= 516 else left // 2
            self.token(self.some_pair(both // 2), self.some_pair(both - both // 2))

    def _fill_stream(self, to: int) -> None:
        """Entries alone, so that the other tables stay as they are. It needs `diction=1`."""
        while count := min((to - self.position - LANDING) // 26, POOL) if to - self.position > 2 * LANDING else 0:
            self.some_entries(count)
        if (ranks := _landing(to - self.position)) is None:
            raise Unreachable(to)
        for first, second in ranks:
            self.token(self.entry_at(first), self.entry_at(second))

    def some_entries(self, count: int) -> None:
        """So many tokens of two single bytes each."""
        if self.setup.diction > 1 or self.setup.dictionary:
            values = iter(self.noise(2 * count))
            self.add(Token(Entry(first), Entry(second)) for first, second in zip(values, values, strict=True))
            return
        while count > 0:
            # The pool's ranks mean other bytes under each table: those that stand where its own first stood.
            bits, data, stops = _pool()
            step, table = min(count, POOL), self.tables[DICTION]
            self.bits += bits[: stops[step][0]]
            self.data += data[: 2 * step].translate(table)
            table[:] = stops[step][1].translate(table)
            self.history.add(self.size, step)
            count -= step


POOL, LANDING = 4093, 40


@cache
def _pool() -> tuple[bitarray, bytes, list[tuple[int, bytes]]]:
    """Tokens of entries from the start: their bits and data, and the position and the table after each."""
    builder, ranks = LzdBuilder(), iter(noise("entries", 2 * POOL))
    stops = [(0, bytes(range(256)))]
    for first, second in zip(ranks, ranks, strict=True):
        builder.token(builder.entry_at(first), builder.entry_at(second))
        stops.append((builder.position, bytes(builder.tables[DICTION])))
    return builder.bits, bytes(builder.data), stops


@cache
def _landing(bits: int) -> tuple[tuple[int, int], ...] | None:
    """Ranks for tokens of entries that take just so many bits. The second of two is no less, so it does not move."""
    if bits <= 0:
        return None if bits else ()
    for first, second in product((150, 50, 10, 2), (151, 51, 11, 3)):
        if first < second and (rest := _landing(bits - 4 - len(CODES[first] + CODES[second]))) is not None:
            return (first, second), *rest
    return None
