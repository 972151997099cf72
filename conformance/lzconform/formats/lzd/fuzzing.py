"""LZD streams from tokens."""

from lzconform.formats.fuzzing.choices import Choices
from lzconform.formats.fuzzing.maker import BaseMaker
from lzconform.formats.lzd.fuzzing_dictionary import make_dictionary
from lzspec.bits import BitWriter
from lzspec.lzd.dictionary import load_dictionary
from lzspec.lzd.header import write_header
from lzspec.lzd.numbers import TABLE_SIZE, TEMPLATES, WIDTHS, Categories, Category, Widths, write_rank
from lzspec.lzd.tokens import END, IDENTIFIER_BITS, SHORTEST_PAIR, Entry, History, Pair, Part, Token, write_token

GREATEST_SPELLED_RANK = TEMPLATES[-1].first_rank + (1 << TEMPLATES[-1].index_bits) - 1


class _OutOfRange(Category):
    """Writes a rank that no table has, in place of one byte of each number."""

    def __init__(self, width: int, choose: Choices) -> None:
        super().__init__(width)
        self.ranks = [0] * width
        self.ranks[choose.between(0, width - 1)] = choose.beyond(TABLE_SIZE, GREATEST_SPELLED_RANK)

    def write(self, writer: BitWriter, number: int) -> None:
        for rank in self.ranks:
            write_rank(writer, rank)


class Maker(BaseMaker):
    def choose_parameters(self) -> None:
        self.widths = Widths(*(self.settle(name, self._any_width) for name in Widths._fields))
        self.header = self.settle("header", lambda: True, 3)
        file = self.settle("dictionary", lambda: make_dictionary(self.choose, self.widths.diction > 1), 3)
        self.dictionary = load_dictionary(file)

    def _any_width(self) -> int:
        return self.choose.between(WIDTHS[0].least, WIDTHS[0].greatest)

    def stream(self) -> bytes:
        choose, start = self.choose, b""
        if self.header or choose.one_in(30):  # A decoder that was not told of a header has to read it as tokens.
            if choose.one_in(2):  # LZD-header: its widths count, whatever the parameters say.
                self.widths = Widths(*(self._any_width() for _ in WIDTHS))
            start = write_header(self.widths, self.dictionary)
        self.writer, self.tables = BitWriter(), Categories.at_start(self.widths)
        self.greatest = Widths(*(256**width - 1 for width in self.widths))
        self.history: list[int] = []
        self.size = 0
        choose.repeat(self._step)
        if choose.one_in(2):
            write_token(self.writer, Token(self._part(choose)[0]), self.tables)
        else:
            self.writer.write(END, IDENTIFIER_BITS)
        if choose.one_in(5):  # LZD-after-end
            self.writer.bits.frombytes(bytes(choose.byte() for _ in range(choose.between(1, 3))))
        return start + self.writer.bits.tobytes()

    def _step(self, choose: Choices) -> None:
        (base, base_size), (addition, addition_size) = self._part(choose), self._part(choose)
        tables = self.tables
        if choose.flaw(12):
            at = choose.between(0, len(tables) - 1)
            tables = tables._replace(**{tables._fields[at]: _OutOfRange(self.widths[at], choose)})
        write_token(self.writer, Token(base, addition), tables)
        self.history.append(base_size + addition_size)
        self.size += self.history[-1]

    def _part(self, choose: Choices) -> tuple[Part, int]:
        """A part, and the bytes that it gives."""
        # The first stretch leaves half of the room, so that what follows can still use long parts.
        room = self.room if len(self.history) > self.choose.scale * 7 // 8 else self.room // 2
        kind, room = choose.style("part", 3), max(room - self.size, 0)
        if kind == 1:
            longest = min(self.greatest.length, room // 2, (4, 300, room)[choose.style("reach", 3)])
            size = choose.number("length", 0, longest) + SHORTEST_PAIR
            # Within the window, across its start, or anywhere that the field can reach.
            reach = max(self.size - size, 0), self.size + 1, self.greatest.offset
            offset = choose.number("offset", 0, min(reach[choose.style("source", 3)], self.greatest.offset))
            return Pair(offset, size - SHORTEST_PAIR), size
        if kind == 2 and choose.flaw(4) and len(self.history) <= self.greatest.history:
            return History(choose.beyond(len(self.history), self.greatest.history)), 0
        if kind == 2 and self.history:
            index = choose.number("history", 0, min(len(self.history) - 1, self.greatest.history))
            if self.history[-1 - index] <= max(room, 2 * SHORTEST_PAIR):
                return History(index), self.history[-1 - index]
        entries = self.dictionary.entries
        if len(entries) <= self.greatest.diction and choose.flaw(5):
            return Entry(choose.beyond(len(entries), self.greatest.diction)), 0
        last = min(len(entries) - 1, self.greatest.diction)
        index = choose.number("entry", 0, last) if choose.style("entries", 2) else choose.byte()
        return Entry(index), len(entries[index])
