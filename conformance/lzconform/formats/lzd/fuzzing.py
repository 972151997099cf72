"""LZD streams from tokens."""

from lzconform.formats.fuzzing.choices import Choices
from lzconform.formats.fuzzing.maker import BaseMaker, Filler
from lzconform.formats.lzd.builder import (
    CATEGORIES,
    CODES,
    DICTION,
    HISTORY,
    LENGTH,
    OFFSET,
    PAIRS,
    SHORTEST,
    Dictionary,
    Entry,
    History,
    LzdBuilder,
    Pair,
    Part,
    Setup,
)
from lzconform.formats.lzd.fuzzing_dictionary import make_dictionary
from lzconform.vectors.case import Attachment
from lzspec.lzd.dictionary import load_dictionary


class Maker(BaseMaker):
    MOST_DATA = 300_000  # Its encoders are slow, and this is past its window and its history.

    def choose_parameters(self) -> None:
        self.widths = [self.settle(name, self._any_width) for name in CATEGORIES]
        self.header = self.settle("header", lambda: True, 3)
        file = self.settle("dictionary", lambda: make_dictionary(self.choose, self.widths[DICTION] > 1), 3)
        self.dictionary = None
        if file is not None:
            read = load_dictionary(file)  # It may be the user's file, fixed by the adapter.
            self.dictionary = Dictionary(Attachment("", b""), read.name.encode(), read.entries)
        self.fills_fast = self.widths[DICTION] == 1 and file is None

    def _any_width(self) -> int:
        return self.choose.between(1, 4)

    def stream(self) -> bytes:
        choose = self.choose
        header = self.header or choose.one_in(30)  # A decoder that was not told of a header has to read it as tokens.
        if (
            header and not self.length and choose.one_in(2)
        ):  # LZD-header: its widths count, whatever the parameters say.
            self.widths = [self._any_width() for _ in CATEGORIES]
        diction, offset, length, history = self.widths
        self.builder = builder = LzdBuilder(Setup(diction, offset, length, history, header, self.dictionary))
        self.write(builder, self._step, [Filler("stream"), Filler("data", growth=1.7), Filler("data", PAIRS)])
        if choose.one_in(2):
            builder.token(self._part(choose))
        builder.close()
        if choose.one_in(5):  # LZD-after-end
            builder.bits.frombytes(bytes(choose.byte() for _ in range(choose.between(1, 3))))
        return builder.stream()

    def _step(self, choose: Choices) -> None:
        builder = self.builder
        builder.token(self._part(choose), self._part(choose))
        if choose.flaw(12):
            field = choose.between(2, len(builder.fields) - 1)
            byte = choose.between(0, len(builder.rank_starts(field)) - 2)
            builder.spoil(field, byte, choose.beyond(256, len(CODES) - 1))

    def _part(self, choose: Choices) -> Part:
        builder = self.builder
        tokens, entries, greatest = builder.history.count, len(builder.entries), builder.greatest
        # The first stretch leaves half of the room, so that what follows can still use long parts.
        room = max((self.room if tokens > self.choose.scale * 7 // 8 else self.room // 2) - builder.size, 0)
        kind = choose.style("part", 3)
        if kind == 1:
            length = choose.number(
                "length", 0, min(greatest(LENGTH), room // 2, (4, 300, room)[choose.style("reach", 3)])
            )
            # Within the window, across its start, or anywhere that the field can reach.
            reach = max(builder.size - length - SHORTEST, 0), builder.size + 1, greatest(OFFSET)
            return Pair(choose.number("offset", 0, min(reach[choose.style("source", 3)], greatest(OFFSET))), length)
        if kind == 2 and choose.flaw(4) and tokens <= greatest(HISTORY):
            return History(choose.beyond(tokens, greatest(HISTORY)))
        if kind == 2 and tokens:
            index = choose.number("history", 0, min(tokens - 1, greatest(HISTORY)))
            start, end = builder.history[tokens - 1 - index]
            if end - start <= max(room, 2 * SHORTEST):
                return History(index)
        if entries <= greatest(DICTION) and choose.flaw(5):
            return Entry(choose.beyond(entries, greatest(DICTION)))
        last = min(entries - 1, greatest(DICTION))
        return Entry(choose.number("entry", 0, last) if choose.style("entries", 2) else choose.byte())
