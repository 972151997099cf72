"""LZP streams from tokens, and model files."""

import re

from lzconform.formats.fuzzing.choices import Choices
from lzconform.formats.fuzzing.maker import BaseMaker, Filler
from lzconform.formats.lzp.builder import LzpBuilder

MOST_BITS = (17, 17, 20, 24)
"""Clearing the widest model takes as long as several cases do."""
WIDEST_RAW_MODEL = 16
WIDEST_TEXT_MODEL = 10
SEPARATORS = ("\n", ",\n", " ", ",", "\t", " , ", "\n\n")


class Maker(BaseMaker):
    def choose_parameters(self) -> None:
        self.shift = self.settle("shift", lambda: self.choose.number("shift", 0, 24))
        self.bits = self.settle("bits", lambda: self.choose.number("bits", 1, self.choose.pick(MOST_BITS)))
        self.model = self.settle("model", self._model_file, 3) if self.bits <= WIDEST_RAW_MODEL else None

    def _model_file(self) -> bytes:
        size, stretch = 1 << self.bits, self.choose.stretch()
        values = bytes(stretch.byte() for _ in range(32)) * 8
        entries = stretch.random.randbytes(size).translate(values)
        if self.bits > WIDEST_TEXT_MODEL or not self.choose.one_in(2):
            return entries
        return (self.choose.pick(SEPARATORS).join(map(str, entries)) + self.choose.pick(("\n", ",\n"))).encode()

    def stream(self) -> bytes:
        builder = LzpBuilder(self.shift, self.bits, _entries(self.model or b"", self.bits))

        def step(choose: Choices) -> None:
            byte = builder.guess() if choose.style("token", 2) else choose.byte()
            if byte == builder.guess() and choose.flaw(4):
                builder.needless_literal()
            else:
                builder.spell(bytes([byte]))

        fillers = Filler("stream"), Filler("stream", "mixed", 1.6), Filler("data", "mixed"), Filler("data", "predicted")
        self.write(builder, step, fillers)
        return builder.stream()


def _entries(model: bytes, bits: int) -> bytes:
    """An adapter can fix a file of its own, in either form."""
    return model if len(model) == 1 << bits else bytes(map(int, re.findall(rb"\d+", model.replace(b"\0", b""))))
