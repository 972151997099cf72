"""LZP streams from tokens, and model files."""

from lzconform.formats.fuzzing.choices import Choices
from lzconform.formats.fuzzing.maker import BaseMaker
from lzspec.lzp import PREDICTED, Token, write_tokens
from lzspec.lzp.model import BITS, SHIFT, Predictor

WIDEST_RAW_MODEL = 16
WIDEST_TEXT_MODEL = 10
SEPARATORS = ("\n", ",\n", " ", ",", "\t", " , ", "\n\n")


class Maker(BaseMaker):
    def choose_parameters(self) -> None:
        self.shift = self.settle("shift", lambda: self.choose.number("shift", SHIFT.least, SHIFT.greatest))
        self.bits = self.settle("bits", lambda: self.choose.number("bits", BITS.least, BITS.greatest))
        self.model = self.settle("model", self._model_file, 3) if self.bits <= WIDEST_RAW_MODEL else None

    def _model_file(self) -> bytes:
        size, stretch = 1 << self.bits, self.choose.seeded()
        values = bytes(stretch.byte() for _ in range(256))
        entries = stretch.random.randbytes(size).translate(values)
        if self.bits > WIDEST_TEXT_MODEL or not self.choose.one_in(2):
            return entries
        return (self.choose.pick(SEPARATORS).join(map(str, entries)) + self.choose.pick(("\n", ",\n"))).encode()

    def stream(self) -> bytes:
        predictor = Predictor(self.shift, self.bits, self.model)
        tokens: list[Token] = []

        def step(choose: Choices) -> None:
            byte = predictor.prediction() if choose.style("token", 2) else choose.byte()
            tokens.append(PREDICTED if byte == predictor.prediction() and not choose.flaw(4) else byte)
            predictor.update(byte)

        self.choose.repeat(step)
        return write_tokens(tokens).tobytes()
