"""LZPW streams from tokens, alphabets, and data that is made of their units."""

from bitarray import bitarray
from bitarray.util import int2ba

from lzconform.formats.fuzzing.choices import Choices
from lzconform.formats.fuzzing.maker import BaseMaker, Filler
from lzconform.formats.lzpw.builder import GREATEST, WEIGHTS, WORDS, LzpwBuilder, Setup, code

LONGEST_FAMILY_STRETCH = 500
"""Moving families can take time that grows as the square of the tokens, in any implementation."""
CODE_POINTS = (0xE9, 0x20AC, 0x1D11E, 0x7F, 0x80, 0x7FF, 0x800, 0xD7FF, 0xE000, 0xFEFF, 0xFFFD, 0xFFFF, 0x10000)
LAST_CODE_POINT = 0x10FFFF
SURROGATES = range(0xD800, 0xE000)
MALFORMED = "80 bf c080 c1bf c2 c241 c2c0 e09fbf e282 e28241 eda080 edbfbf f08fbfbf f09d84 f4908080 f5808080 ff"
NOT_UTF8 = [bytes.fromhex(word) for word in MALFORMED.split()]


class Maker(BaseMaker):
    BYTES_A_TOKEN = 2

    def choose_parameters(self) -> None:
        choose = self.choose
        promote = self.settle("promote", lambda: choose.pick(("none", "family")))
        bounds = 4, 12, choose.scale // 2 + 40, GREATEST - 1
        max_symbols = self.settle("max_symbols", lambda: choose.number("max_symbols", 1, choose.pick(bounds)))
        unit = self.settle("unit", lambda: "utf8", 3)
        self.utf8 = unit == "utf8"
        self.builder = LzpwBuilder(Setup(promote, max_symbols, unit, self.settle("alphabet", self._alphabet, 3)))
        self.fills_fast = max_symbols is None and promote != "family"

    def _alphabet(self) -> str:
        stretch = self.choose.stretch()
        size = self.choose.number("alphabet", 2, self.choose.pick((9, 9, 40, 600 if self.utf8 else 256)))
        members: dict[int, None] = {}
        while len(members) < size:
            unit = self._any_unit(stretch)
            while unit in members or unit in SURROGATES:
                unit = (unit + stretch.between(1, 256)) % (LAST_CODE_POINT + 1 if self.utf8 else 256)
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

    def _unit(self, choose: Choices) -> bytes:
        members = self.builder.members
        unit = members[choose.number("member", 0, len(members) - 1)] if members else chr(self._any_unit(choose))
        return unit.encode(self.builder.setup.encoding)

    def stream(self) -> bytes:
        choose, builder = self.choose, self.builder
        if builder.setup.promote == "family":
            choose.scale = min(choose.scale, LONGEST_FAMILY_STRETCH)
        fillers = [Filler("stream"), Filler("data")] + [Filler("data", WORDS)] * (not self.parameters)
        self.write(builder, self._step, fillers, full=lambda: builder.size > self.room)
        builder.close()
        if builder.count and choose.flaw(3):
            builder.state_count(_beyond(choose, builder.count, builder.count))
        if choose.flaw(3):
            builder.bits += code(_beyond(choose, 0, 1))
        return builder.stream()

    def _step(self, choose: Choices) -> None:
        symbols = len(self.builder.table)
        if symbols and choose.style("token", 2):
            rank = choose.number("rank", 1, symbols)
            self.builder.rank(_beyond(choose, symbols, rank) if choose.flaw() else rank)
        elif choose.flaw(5) and (bits := self._bad_literal(choose)):
            self.builder.bad_literal(bits)
        else:
            self.builder.literals(self._unit(choose))

    def _bad_literal(self, choose: Choices) -> bitarray | None:
        count, width = len(self.builder.members), self.builder.width
        if not count:
            return bitarray(choose.pick(NOT_UTF8)) if self.utf8 else None
        return int2ba(choose.beyond(count, (1 << width) - 1), width) if count < 1 << width else None

    def adapt(self, data: bytes) -> bytes:
        if not self.utf8 and not self.builder.members:
            return data
        stretch = self.choose.stretch()
        spellings = {byte: self._unit(stretch) for byte in sorted(set(data))}
        units = [spellings[byte] for byte in data]
        if self.choose.flaw(2):
            stranger = self.choose.pick((bytes([self.choose.byte()]), self.choose.pick(NOT_UTF8), "é".encode()))
            units.insert(self.choose.number("place", 0, len(units)), stranger)
        return b"".join(units)


def _beyond(choose: Choices, greatest: int, sound: int) -> int:
    """A number above the greatest allowed: just above, at the limits of the code, or sound once it has wrapped."""
    wrapped = sound + (1 << choose.pick((8, 16, 31, 32, 64)))
    return choose.pick(
        (greatest + 1, greatest + 1, greatest + 2, wrapped, wrapped, GREATEST, choose.pick(WEIGHTS[44:]))
    )
