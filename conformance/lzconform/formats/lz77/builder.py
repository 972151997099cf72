"""LZ77 streams from tokens, with their data."""

from array import array
from bisect import bisect_right
from functools import cache
from typing import NamedTuple, Self, TypeAlias

from bitarray import bitarray

from lzconform.formats.builder import PLAIN, Axis, Builder, Unreachable
from lzconform.formats.noise import noise

LITERAL_BITS, MATCH_BITS, SHORTEST = 9, 25, 3
EXACT = {"stream": 8 * MATCH_BITS + 16 * LITERAL_BITS, "data": 0}
"""From this far away, plain filler reaches any position."""
STYLES = {
    "mixed": (range(3, 16), range(1, 4096)),
    "near": (range(15, 16), range(15, 48)),
    "farthest": (range(15, 16), range(4095, 4096)),
    "shortest": (range(3, 4), range(4095, 4096)),
    "overlap": (range(15, 16), range(1, 15)),
    "prose-mixed": (range(3, 16), range(1, 16)),
    "prose-long": (range(4095, 4096), range(2, 16)),
}
"""Filler of matches alone: their lengths and their offsets."""


class Match(NamedTuple):
    length: int
    offset: int
    next: bytes = b""


Part: TypeAlias = bytes | Match
"""Bytes are all sent as literals."""


class Lz77Builder(Builder):
    def __init__(self, layout: str = "deployed") -> None:
        super().__init__()
        self.layout, self.prose = layout, layout == "prose"
        self.longest, self.farthest = (4095, 15) if self.prose else (15, 4095)

    def add(self, *parts: Part) -> Self:
        for part in parts:
            if isinstance(part, Match):
                self.match(*part)
            else:
                self.literals(part)
        return self

    def literals(self, data: bytes) -> None:
        self.bits.encode(_literal_codes(self.prose), data)
        self.data += data

    def match(self, length: int, offset: int, next_byte: bytes = b"") -> None:
        if 0 < offset <= self.size:
            if length < SHORTEST:
                self.fault(5 if self.prose else 1)
            start = self.size - offset
            self.data += (self.data[start : start + length] * (length // offset + 1))[:length]
        else:
            self.fault(1 if self.prose else 5)
        self.put(offset << 12 | length if self.prose else 1 << 16 | length << 12 | offset, 17)
        self.bits.frombytes(next_byte)
        self.data += next_byte

    def copy(self, length: int, offset: int | None = None, last: bool = False) -> None:
        """A match from as near that offset as can be, or from anywhere. Its next byte would not have continued it."""
        reach = min(self.size, self.farthest)
        offset = self.pick(1, reach) if offset is None else min(offset, reach)
        continued = self.data[length % offset - offset]
        self.match(length, offset, b"" if last else bytes([continued ^ self.pick(1, 255)]))

    def fill(self, axis: Axis, to: int, style: str = PLAIN) -> None:
        """What makes the end exact comes first, so that all the tokens near the place are of the style."""
        if style == PLAIN:
            self._fill_plainly(axis, to)
            return
        stretch, ends = _stretch(self.layout, style)
        rounds, rest = divmod(max(0, to - self.at(axis) - EXACT[axis]), stretch.at(axis))
        tokens = bisect_right(ends[axis], rest) - 1
        self._fill_plainly(axis, to - rounds * stretch.at(axis) - ends[axis][tokens])
        self.bits += stretch.bits * rounds + stretch.bits[: ends["stream"][tokens]]
        self.data += stretch.data * rounds + stretch.data[: ends["data"][tokens]]

    def _fill_plainly(self, axis: Axis, to: int) -> None:
        count, matches = to - self.at(axis), 0
        if axis == "stream":  # Literals alone reach one bit in nine. Each match makes up for seven bits.
            matches = count * 4 % LITERAL_BITS
            count = (count - matches * MATCH_BITS) // LITERAL_BITS
        if count < bool(matches and not self.data):
            raise Unreachable(to)
        for share in range(matches, 0, -1):
            lead = min(8, -(-count // share))
            self._some_literals(lead)
            self.copy(SHORTEST, SHORTEST + 1)
            count -= lead
        self._some_literals(count)

    def _some_literals(self, count: int) -> None:
        data, bits = _pool(self.prose)
        while count:
            start = self.size % len(data)
            end = min(start + count, len(data))
            self.data += data[start:end]
            self.bits += bits[start * LITERAL_BITS : end * LITERAL_BITS]
            count -= end - start

    def recall(self) -> None:
        self.copy(15, 17)
        self.copy(15, self.farthest)


def unmatched(source: bytes, size: int) -> bytes:
    """The first of some bytes, without those that would make three recur."""
    data, seen = bytearray(), set()
    three = 1
    for byte in source:
        if (following := (three << 8 | byte) & 0xFFFFFF) not in seen:
            seen.add(three := following)
            data.append(byte)
    return bytes(data[:size])


@cache
def filler(size: int) -> bytes:
    """Bytes from 80 up in which no three recur: they hold no match, and make none with ASCII."""
    return unmatched(bytes(byte | 0x80 for byte in noise("filler", 2 * size)), size)


@cache
def _literal_codes(prose: bool) -> dict[int, bitarray]:
    return {byte: bitarray(f"{prose:b}{byte:08b}") for byte in range(256)}


@cache
def _pool(prose: bool) -> tuple[bytes, bitarray]:
    """Literals to go round and round. Their count is prime, so that a byte from a whole buffer away is another."""
    data, bits = unmatched(noise("literals", 66000), 65521), bitarray()
    bits.encode(_literal_codes(prose), data)
    return data, bits


@cache
def _stretch(layout: str, style: str) -> tuple[Lz77Builder, dict[Axis, "array[int]"]]:
    """Tokens that copy only from each other, so that they can stand anywhere; and where each of them ends."""
    lengths, offsets = STYLES[style]
    stretch, draws = Lz77Builder(layout), noise(style, 4 * min(30_011, 700_000 // lengths[-1]))
    ends: dict[Axis, array[int]] = {"stream": array("l", [0]), "data": array("l", [0])}
    head = [bytes([byte]) for byte in unmatched(noise(f"{style} head", 4200), max(15, offsets[0]))]
    for at in range(-4 * len(head), len(draws), 4):
        if at < 0:
            stretch.literals(head[at // 4])
        else:
            offset = offsets[int.from_bytes(draws[at : at + 2]) % min(len(offsets), stretch.size - offsets[0] + 1)]
            stretch.match(lengths[draws[at + 2] % len(lengths)], offset, draws[at + 3 : at + 4])
        ends["stream"].append(stretch.position)
        ends["data"].append(stretch.size)
    return stretch, ends
