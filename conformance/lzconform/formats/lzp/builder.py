"""LZP streams from data or from flags. Flags are text, a digit for each byte in the data's order: 1 is predicted."""

from itertools import cycle
from typing import Self

from lzconform.formats.builder import PLAIN, Axis, Builder, Unreachable
from lzconform.formats.noise import noise

GROUP = 8
PAIRS = 13
LETTERS = bytes(dict.fromkeys(filter(None, noise("letters", 40))))[: 2 * PAIRS]
"""Byte n of filler is one of pair n mod 13. So its few contexts recur, and what they predict is varied and not 0."""
CHOICES = {
    PLAIN: "00000100011001010011101011011111",  # Each four are followed by 0 and by 1 in turn, so nothing is predicted.
    "mixed": "0001011001110100100011110101100000110111",
    "predicted": "00000000",
}
"""By style: which of its pair each byte of filler is."""
ROUNDS = {
    style: bytes(LETTERS[at % PAIRS * 2 + int(choice)] for at, choice in enumerate(choices * PAIRS))
    for style, choices in CHOICES.items()
}


class LzpBuilder(Builder):
    def __init__(self, shift: int = 4, bits: int = 16, model: bytes = b"", letters: bytes = LETTERS) -> None:
        super().__init__()
        self.shift, self.mask, self.letters = shift, (1 << bits) - 1, letters
        self.model = bytearray(model or 1 << bits)
        self.hash = 0
        self.control = 0
        """The position of the latest control byte."""

    def guess(self) -> int:
        return self.model[self.hash]

    def spell(self, data: bytes | bytearray) -> str:
        """Write data in the one valid way, and return its flags."""
        model, slot, shift, mask = self.model, self.hash, self.shift, self.mask
        written, control = bytearray(self.bits[self.control :].tobytes()), 0
        flags = []
        for byte, weight in zip(data, cycle([1 << (self.size + ahead) % GROUP for ahead in range(GROUP)])):
            if weight == 1:
                control = len(written)
                written.append(0)
            if model[slot] == byte:
                written[control] |= weight
                flags.append("1")
            else:
                model[slot] = byte
                written.append(byte)
                flags.append("0")
            slot = (slot << shift ^ byte) & mask
        del self.bits[self.control :]
        self.bits.frombytes(written)
        self.data += data
        self.hash, self.control = slot, self.control + 8 * control
        return "".join(flags)

    def follow(self, flags: str) -> Self:
        """Write whatever data has these flags."""
        for flag in flags:
            byte, at = self.guess(), 2 * self.size % len(self.letters)
            self.spell(bytes([byte if flag == "1" else self.letters[at + (self.letters[at] == byte)]]))
        return self

    def needless_literal(self) -> None:
        self.fault(0 if self.size % GROUP else 8)
        byte = self.guess()
        self.model[self.hash] ^= 1
        self.spell(bytes([byte]))

    def fill(self, axis: Axis, to: int, style: str = PLAIN) -> None:
        """On the axis `stream` it ends with a whole group."""
        block = ROUNDS[style]
        if axis == "stream":
            self._spell_round(block, -self.size % GROUP)
        if to < self.at(axis) or (axis == "stream" and to % 8):
            raise Unreachable(to)
        steady, before = False, None
        while (room := to - self.size if axis == "data" else (to - self.position) // 72 * GROUP) > 0:
            if self.size % GROUP or room < len(block) or steady:
                self._spell_round(block, min(room, -self.size % GROUP or len(block)))
                continue
            slot, position, size, start = self.hash, self.position, self.size, self.at(axis)
            self._spell_round(block, len(block))
            # A second round from the same hash leaves the model as it found it, so all later ones are the same.
            if steady := slot == before:
                rounds = (to - self.at(axis)) // (self.at(axis) - start)
                self.control += (self.position - position) * rounds
                self.bits += self.bits[position:] * rounds
                self.data += self.data[size:] * rounds
            before = slot
        if to > self.at(axis):
            self.follow(("0" * ((to - self.position) // 8 - 1)).rjust(GROUP, "1"))

    def _spell_round(self, block: bytes, count: int) -> None:
        start = self.size % len(block)
        self.spell((block * 2)[start : start + count])

    def recall(self) -> None:
        self.spell(self.data[-2 * PAIRS :])
