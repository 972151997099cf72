"""LZ77 streams from tokens."""

from lzconform.formats.fuzzing.choices import Choices
from lzconform.formats.fuzzing.maker import BaseMaker
from lzspec.lz77 import LAYOUT, LAYOUTS, SHORTEST_MATCH, Match, Token, write_tokens


class Maker(BaseMaker):
    def choose_parameters(self) -> None:
        self.layout = LAYOUTS[self.settle("layout", lambda: self.choose.pick(LAYOUT.words[1:]), 1)]

    def stream(self) -> bytes:
        self.tokens: list[Token] = []
        self.size = 0
        self.choose.repeat(self._step)
        if self.choose.one_in(3) and (self.size or self.choose.flaw(2)):
            self.tokens.append(self._match(self.choose, None))
        return write_tokens(self.tokens, self.layout).tobytes()

    def _step(self, choose: Choices) -> None:
        if choose.style("token", 2) and (self.size or choose.flaw(2)):
            match = self._match(choose, choose.byte())
            self.tokens.append(match)
            self.size += match.length
        else:
            self.tokens.append(choose.byte())
        self.size += 1

    def _match(self, choose: Choices, next_byte: int | None) -> Match:
        farthest = (1 << self.layout.offset_bits) - 1
        longest = (1 << self.layout.length_bits) - 1 if self.size < self.room else SHORTEST_MATCH
        offset = choose.number("offset", 1, min(max(self.size, 1), farthest))
        length = choose.number("length", SHORTEST_MATCH, longest)
        broken = choose.flaw(4)
        if broken:
            offset = choose.beyond(self.size + 1, farthest) if self.size < farthest and choose.one_in(2) else 0
        if choose.one_in(3) if broken else choose.flaw(4):
            length = choose.between(0, SHORTEST_MATCH - 1)
        return Match(length, offset, next_byte)
