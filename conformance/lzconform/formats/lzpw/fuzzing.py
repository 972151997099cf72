"""LZPW streams from tokens, alphabets, and data that is made of their units."""

from itertools import takewhile

from bitarray import bitarray
from bitarray.util import int2ba

from lzconform.formats.fuzzing.choices import Choices
from lzconform.formats.fuzzing.maker import BaseMaker
from lzspec.bits import BitWriter
from lzspec.lzpw import Rank, Token, write_tokens
from lzspec.lzpw.fibonacci import GREATEST_NUMBER, WEIGHTS, fibonacci_code
from lzspec.lzpw.table import MAX_SYMBOLS, PROMOTE
from lzspec.lzpw.units import Alphabet, Units, choose_units

LONGEST_FAMILY_STRETCH = 500
"""Moving families can take time that grows as the square of the tokens, in any implementation."""
NEWEST = 3
CODE_POINTS = (0xE9, 0x20AC, 0x1D11E, 0x7F, 0x80, 0x7FF, 0x800, 0xD7FF, 0xE000, 0xFEFF, 0xFFFD, 0xFFFF, 0x10000)
LAST_CODE_POINT = 0x10FFFF
SURROGATES = range(0xD800, 0xE000)
MALFORMED = "80 bf c080 c1bf c2 c241 c2c0 e09fbf e282 e28241 eda080 edbfbf f08fbfbf f09d84 f4908080 f5808080 ff"
NOT_UTF8 = [bytes.fromhex(word) for word in MALFORMED.split()]


class _WithFlaws(Units):
    """Writes the literal `~index` as the bits at that index of `flaws`."""

    def __init__(self, units: Units) -> None:
        self.units = units
        self.flaws: list[bitarray] = []

    def write_literal(self, writer: BitWriter, unit: int) -> None:
        if unit < 0:
            writer.bits += self.flaws[~unit]
        else:
            self.units.write_literal(writer, unit)


class Maker(BaseMaker):
    BYTES_A_TOKEN = 2

    def choose_parameters(self) -> None:
        choose = self.choose
        self.promote = self.settle("promote", lambda: choose.pick(PROMOTE.words[::2]))
        bounds = 4, 12, choose.scale // 2 + 40, MAX_SYMBOLS.greatest
        self.max_symbols = self.settle("max_symbols", lambda: choose.number("max_symbols", 1, choose.pick(bounds)))
        unit = self.settle("unit", lambda: "utf8", 3)
        self.utf8 = unit == "utf8"
        self.units = choose_units(unit, self.settle("alphabet", self._alphabet, 3))

    def _alphabet(self) -> str:
        stretch = self.choose.seeded()
        size = self.choose.number("alphabet", 2, self.choose.pick((9, 600 if self.utf8 else 256)))
        members: dict[int, None] = {}
        while len(members) < size:
            unit = self._any_unit(stretch)
            while unit in members or unit in SURROGATES:
                unit = (unit + 1) % (LAST_CODE_POINT + 1 if self.utf8 else 256)
            members[unit] = None
        text = "".join(map(chr, members))
        if text.isalnum() and (self.utf8 or text.isascii()) and not self.choose.one_in(4):
            return text
        return "hex:" + text.encode("utf-8" if self.utf8 else "latin-1").hex()

    def _any_unit(self, choose: Choices) -> int:
        if not self.utf8 or not (style := choose.style("code point", 3)):
            return choose.byte()
        unit = choose.pick(CODE_POINTS) if style == 1 else choose.number("unit", 0, LAST_CODE_POINT)
        return SURROGATES.stop if unit in SURROGATES else unit

    def _unit(self, choose: Choices) -> int:
        if isinstance(self.units, Alphabet):
            return self.units.members[choose.number("member", 0, len(self.units.members) - 1)]
        return self._any_unit(choose)

    def stream(self) -> bytes:
        self.tokens: list[Token] = []
        self.literals = _WithFlaws(self.units)
        self.chained = 0
        if self.promote == "family":
            self.choose.scale = min(self.choose.scale, LONGEST_FAMILY_STRETCH)
        self.choose.repeat(self._step, full=lambda: self.chained**2 > 2 * self.room)
        bits = write_tokens(self.tokens, self.literals)
        if self.tokens and self.choose.flaw(3):
            count = len(list(takewhile(lambda token: isinstance(token, int), self.tokens)))
            bits[: len(fibonacci_code(count))] = fibonacci_code(_beyond(self.choose, count, count))
        if self.choose.flaw(3):
            bits += fibonacci_code(_beyond(self.choose, 0, 1))
        return bits.tobytes()

    def _step(self, choose: Choices) -> None:
        symbols = min(len(self.tokens), self.max_symbols or len(self.tokens))
        if symbols and choose.style("token", 2):
            rank = choose.number("rank", 1, symbols)
            # Only the newest symbols make phrases grow fast, and the output as the square of that.
            self.chained = self.chained + 1 if rank > symbols - NEWEST else 0
            self.tokens.append(Rank(_beyond(choose, symbols, rank) if choose.flaw() else rank))
        elif choose.flaw(5) and (bits := self._bad_literal(choose)):
            self.tokens.append(~len(self.literals.flaws))
            self.literals.flaws.append(bits)
        else:
            self.tokens.append(self._unit(choose))

    def _bad_literal(self, choose: Choices) -> bitarray | None:
        if not isinstance(self.units, Alphabet):
            return bitarray(choose.pick(NOT_UTF8)) if self.utf8 else None
        count, width = len(self.units.members), self.units.width
        return int2ba(choose.beyond(count, (1 << width) - 1), width) if count < 1 << width else None

    def adapt(self, data: bytes) -> bytes:
        if not self.utf8 and not isinstance(self.units, Alphabet):
            return data
        stretch = self.choose.seeded()
        spellings = [self.units.spell(self._unit(stretch)) for _ in range(256)]
        units = [spellings[byte] for byte in data]
        if self.choose.flaw(2):
            stranger = self.choose.pick((bytes([self.choose.byte()]), self.choose.pick(NOT_UTF8), "é".encode()))
            units.insert(self.choose.number("place", 0, len(units)), stranger)
        return b"".join(units)


def _beyond(choose: Choices, greatest: int, sound: int) -> int:
    """A number above the greatest allowed: just above, at the limits of the code, or sound once it has wrapped."""
    wrapped = sound + (1 << choose.pick((8, 16, 31, 32, 64)))
    return choose.pick(
        (greatest + 1, greatest + 1, greatest + 2, wrapped, wrapped, GREATEST_NUMBER, choose.pick(WEIGHTS[44:]))
    )
