"""What LZD's sweeps put at a place: each field, each kind of copy, and each ending."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from lzconform.formats.builder import Move
from lzconform.formats.lzd.builder import (
    CATEGORIES,
    CODES,
    DEFAULT,
    DICTION,
    HISTORY,
    LENGTH,
    OFFSET,
    PAIRS,
    TEMPLATES,
    Entry,
    History,
    LzdBuilder,
    Pair,
    Part,
    Setup,
    Token,
)
from lzconform.formats.script import Setting

ROLES = ("base", "addition")
PUSHING = 2000
"""Bits in which a value can be pushed from the front of its table to the last template."""


def decoder(setup: Setup = DEFAULT, name: str = "", cites: str = "") -> Setting:
    first = 512 if setup.header else 256
    return Setting(partial(LzdBuilder, setup), name, cites, setup.parameters, style=PAIRS, gap=128, first=first)


DECODER = decoder()


def in_role(builder: LzdBuilder, role: str, part: Part) -> Token:
    """The other part is a single byte. As a base it has three bits, at the default width."""
    return Token(part, builder.entry_at(99)) if role == "base" else Token(builder.entry_at(1), part)


def _moved(table: bytearray, number: int, width: int) -> list[int]:
    """The table after a number."""
    return list(dict.fromkeys([*number.to_bytes(width, "little"), *table]))


@dataclass(frozen=True)
class RankProbe:
    """A token in which one byte of a number has a template, as far as a valid number that reads real data can."""

    category: int
    high: bool
    template: str
    role: str = "base"

    def move(self) -> Move:
        byte = ("high-" if self.high else "low-") * (self.category in (OFFSET, HISTORY))
        name = f"{CATEGORIES[self.category]}-{byte}template-{self.template}-in-{self.role}"
        what = f"a {byte.replace('-', ' ')}byte of the {self.role}'s {CATEGORIES[self.category]}"
        what += f" in template {self.template}"
        bits = len(CODES[TEMPLATES[self.template][0]])
        return Move(name, what, "LZD-rank LZD-number", self.write, bits, stage=self.stage)

    def write(self, builder: LzdBuilder) -> None:
        builder.token(*self._token(builder, self._part(builder)))

    def stage(self, builder: LzdBuilder, at: int) -> None:
        if at - builder.position > PUSHING + 100:
            builder.fill("stream", at - PUSHING)
            if self.high:
                self._push(builder, at - 200)
        part, trial = self._part(builder), LzdBuilder(builder.setup)
        trial.tables, start = [table[:] for table in builder.tables], trial.position
        trial.token(*self._token(trial, part))
        starts = trial.rank_starts(2 + (self.role == "addition") + (self.category == LENGTH))
        builder.fill("stream", at - (starts[-2 - self.high] - start))
        builder.token(*self._token(builder, part))

    def _token(self, builder: LzdBuilder, part: Part) -> Token:
        if self.category == DICTION:  # Filler has moved this table since the part was chosen.
            part = builder.entry_at(self._ranks(builder)[0] | 2 * (self.template == "0"))
        return in_role(builder, self.role, part)

    def _ranks(self, builder: LzdBuilder) -> list[int]:
        """Those that end with a 1 bit come first, since a lost bit mostly reads as 0."""
        ranks = TEMPLATES[self.template]
        turn = builder.pick(0, len(ranks) - 1) | 1
        return [*ranks[turn::2], *ranks]

    def _limit(self, builder: LzdBuilder) -> int:
        """The least number that is invalid, or that reads zeros."""
        limits = 256, builder.size - 12, 256, builder.history.count
        return max(min(limits[self.category], builder.greatest(self.category) + 1), 1)

    def _with(self, number: int) -> Part:
        return (Entry(number), Pair(number, 1), Pair(7, number), History(number))[self.category]

    def _part(self, builder: LzdBuilder) -> Part:
        table, limit, some = builder.tables[self.category], self._limit(builder), builder.pick(0, 1 << 32)
        if self.high:
            numbers = (table[rank] << 8 | some & 255 for rank in self._ranks(builder))
        else:
            upper = some % max(limit >> 8, 1)
            after = _moved(table, upper, builder.widths[self.category] - 1)
            numbers = (upper << 8 | after[rank] for rank in self._ranks(builder))
        return self._with(next((number for number in numbers if number < limit), some % limit))

    def _push(self, builder: LzdBuilder, until: int) -> None:
        """Code numbers with one high byte and ever new low ones, until another high byte has the template."""
        table, highs, ranks = builder.tables[self.category], self._limit(builder) >> 8, TEMPLATES[self.template]
        high = max(range(highs), key=table.index, default=0) << 8
        while highs > 1 and builder.position < until and min(table[ranks.start : ranks.stop]) >= highs:
            builder.token(self._with(high | table[-1]), self._with(high | table[-2]))


def _longest(builder: LzdBuilder) -> None:
    offsets, lengths, width = builder.tables[OFFSET], builder.tables[LENGTH], builder.setup.offset
    first, second = int.from_bytes(offsets[-width:]), int.from_bytes(offsets[-2 * width : -width])
    builder.token(Pair(first, lengths[-1]), Pair(second, lengths[-2]))


def longest_token(setup: Setup) -> Move:
    what = "a token of two pairs whose ranks all have 11 bits"
    return Move("longest-token", what, "LZD-token LZD-rank", _longest, 4 + 22 * (setup.offset + 1))


def identifiers(base: str, addition: str) -> Move:
    def write(builder: LzdBuilder) -> None:
        parts: dict[str, Part] = {"pair": builder.some_pair(5), "history": History(9), "entry": builder.entry_at(99)}
        builder.token(parts[base], parts[addition])

    what = f"the identifiers of a token of kinds {base} and {addition}"
    return Move(f"identifiers-{base}-{addition}", what, "LZD-token", write, 4)


def whole_byte(byte: int) -> Move:
    """00 is the end of rank 84. FF is the end of rank 85, the identifiers of two entries, and a prefix."""

    def write(builder: LzdBuilder) -> None:
        builder.token(builder.entry_at(1), builder.entry_at(85 if byte else 84))
        builder.token(builder.entry_at(200), builder.entry_at(2))

    def stage(builder: LzdBuilder, at: int) -> None:
        builder.fill("stream", at - (17 if byte else 10))
        write(builder)

    return Move(f"byte-{byte:02x}", f"a byte of {byte:02X}", "COMMON-binary", write, 8, stage=stage)


def _zeros(builder: LzdBuilder, size: int) -> Part:
    return Pair(min(builder.size, 0xFFFF), size - 3)


@dataclass(frozen=True)
class Source:
    """A kind of part, of a given size. A history entry is the token before, which `copy` and `last` write first."""

    name: str
    what: str
    cites: str
    size: int
    part: Callable[[LzdBuilder, int], Part]

    def _prepare(self, builder: LzdBuilder) -> None:
        if self.name == "history":
            builder.token(builder.some_pair(self.size - 1), builder.entry_at(77))

    def _move(self, name: str, what: str, cites: str, lead: int, token: Callable[[LzdBuilder, Part], Token]) -> Move:
        def write(builder: LzdBuilder) -> None:
            self._prepare(builder)
            builder.token(*token(builder, self.part(builder, self.size)))
            if name.startswith(("end", "lone")):
                builder.close()

        def stage(builder: LzdBuilder, at: int) -> None:
            builder.fill("data", at - lead - self.size * (self.name == "history"), PAIRS)
            write(builder)

        return Move(name, what, cites, write, size=self.size, stage=stage)

    def copy(self, role: str) -> Move:
        name, what = f"{self.name}-in-{role}", f"{self.what} as {role}"
        return self._move(name, what, self.cites, role == "addition", lambda b, part: in_role(b, role, part))

    def last(self, lone: bool) -> Move:
        if lone:
            name, what, cites = f"lone-{self.name}", f"{self.what} and no addition", "LZD-end-after-base"
            return self._move(name, what, f"{cites} {self.cites}", 0, lambda _, part: Token(part))
        name, what = f"end-after-{self.name}", f"{self.what}, then the base 00"
        return self._move(name, what, f"LZD-end {self.cites}", 1, lambda b, part: in_role(b, "addition", part))


ENTRY = Source("entry", "a dictionary entry", "LZD-entry", 1, lambda builder, _: builder.entry_at(150))
PAIR = Source("pair", "a pair", "LZD-pair", 20, LzdBuilder.some_pair)
RECENT = Source("history", "a history entry", "LZD-history", 20, lambda _, size: History(0))
NEAREST = Source("nearest-pair", "a pair with offset 0", "LZD-pair", 20, lambda _, size: Pair(0, size - 3))
FARTHEST = Source("farthest-pair", "the farthest pair", "LZD-pair", 258, lambda _, size: Pair(0xFFFF, size - 3))
ZEROS = Source("zeros", "a pair of zeros from before the message", "LZD-window-zeros", 20, _zeros)


def read_again(kind: str, role: str) -> Move:
    """Bytes that are copied a little later, so that the source lies at the place and the copy does not."""

    def write(builder: LzdBuilder) -> None:
        builder.token(builder.some_pair(10), builder.some_pair(10))
        builder.some_entries(10)
        builder.token(*in_role(builder, role, Pair(20, 17) if kind == "pair" else History(10)))

    return Move(f"source-of-{kind}-in-{role}", f"the source of a later {kind} part", f"LZD-{kind}", write, size=20)


def _end(builder: LzdBuilder, tail: str = "", more: int = 0) -> None:
    builder.close()
    builder.bits.extend(tail)
    builder.bits.frombytes(builder.noise(more))


# Filler leaves the tables of pairs and history as they start, so these values are their ranks.
STREAM_ENDINGS = [
    Move("end", "the base 00 and no padding", "LZD-end", _end, 2),
    Move("end-split", "the second bit of the base 00, and padding", "LZD-end", _end, 9),
    Move("lone-entry", "a lone entry and no padding", "LZD-end-after-base", lambda b: b.token(b.entry_at(201)), 15),
    Move("end-in-own-byte", "a byte that holds only the base 00", "LZD-end", _end, 8),
    Move("lone-pair", "a lone pair and no padding", "LZD-end-after-base", lambda b: b.token(Pair(5, 9)), 19),
    Move("lone-history", "a lone history part and no padding", "LZD-end-after-base", lambda b: b.token(History(5)), 13),
    Move(
        "lone-entry-split", "the last bit of a lone entry", "LZD-end-after-base", lambda b: b.token(b.entry_at(201)), 22
    ),
    Move("after-end", "a byte of ones after the message", "LZD-after-end", lambda b: _end(b, "1" * 8), 10),
]


def trailing(size: int) -> Move:
    return Move("trailing", "noise after the message", "LZD-after-end", lambda b: _end(b, more=size))
