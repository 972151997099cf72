"""LZ77 streams from tokens."""

from lzconform.formats.fuzzing.choices import Choices
from lzconform.formats.fuzzing.maker import BaseMaker, Filler
from lzconform.formats.lz77.builder import SHORTEST, Lz77Builder


class Maker(BaseMaker):
    def choose_parameters(self) -> None:
        self.layout = self.settle("layout", lambda: "prose", 1)

    def stream(self) -> bytes:
        self.builder = Lz77Builder(self.layout)
        matches = [] if self.builder.prose else [Filler("stream", "mixed", 3.2), Filler("data", "mixed")]
        self.write(self.builder, self._step, [Filler("stream"), Filler("data"), *matches])
        if self.choose.one_in(3) and (self.builder.size or self.choose.flaw(2)):
            self._match(self.choose, b"")
        return self.builder.stream()

    def _step(self, choose: Choices) -> None:
        if choose.style("token", 2) and (self.builder.size or choose.flaw(2)):
            self._match(choose, bytes([choose.byte()]))
        else:
            self.builder.literals(bytes([choose.byte()]))

    def _match(self, choose: Choices, next_byte: bytes) -> None:
        size, farthest = self.builder.size, self.builder.farthest
        offset = choose.number("offset", 1, min(max(size, 1), farthest))
        length = choose.number("length", SHORTEST, self.builder.longest if size < self.room else SHORTEST)
        broken = choose.flaw(4)
        if broken:
            offset = choose.beyond(size + 1, farthest) if size < farthest and choose.one_in(2) else 0
        if choose.one_in(3) if broken else choose.flaw(4):
            length = choose.between(0, SHORTEST - 1)
        self.builder.match(length, offset, next_byte)
