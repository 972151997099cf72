"""LZ77 streams from tokens, with their data."""

from functools import cache
from typing import NamedTuple, Self, TypeAlias

from bitarray import bitarray

from lzconform.formats.builder import PLAIN, Axis, Builder, Unreachable
from lzconform.formats.noise import noise

LITERAL_BITS, MATCH_BITS, SHORTEST = 9, 25, 3


class Match(NamedTuple):
    length: int
    offset: int
    next: bytes = b""


Part: TypeAlias = bytes | Match
"""Bytes are all sent as literals."""


@cache
def literal_codes(prose: bool) -> dict[int, bitarray]:
    return {byte: bitarray(f"{prose:b}{byte:08b}") for byte in range(256)}


@cache
def pool(prose: bool) -> tuple[bytes, bitarray]:
    """Literals to go round and round. Their count is prime, so that a byte from a whole buffer away is another."""
    data, bits = noise("literals", 65521), bitarray()
    bits.encode(literal_codes(prose), data)
    return data, bits


class Lz77Builder(Builder):
    def __init__(self, layout: str = "deployed") -> None:
        super().__init__()
        self.prose = layout == "prose"
        self.longest, self.farthest = (4095, 15) if self.prose else (15, 4095)

    def add(self, *parts: Part) -> Self:
        for part in parts:
            if isinstance(part, Match):
                self.match(*part)
            else:
                self.literals(part)
        return self

    def literals(self, data: bytes) -> None:
        self.bits.encode(literal_codes(self.prose), data)
        self.data += data

    def match(self, length: int, offset: int, next_byte: bytes = b"") -> None:
        if not 0 < offset <= self.size:
            self.fault(1 if self.prose else 5)
        else:
            if length < SHORTEST:
                self.fault(5 if self.prose else 1)
            start = self.size - offset
            self.data += (self.data[start : start + length] * (length // offset + 1))[:length]
        self.put(offset << 12 | length if self.prose else 1 << 16 | length << 12 | offset, 17)
        self.bits.frombytes(next_byte)
        self.data += next_byte

    def some_match(self, length: int, last: bool = False) -> None:
        """From anywhere in the window."""
        self.match(length, self.pick(1, min(self.size, self.farthest)), self.noise(0 if last else 1))

    def fill(self, axis: Axis, to: int, style: str = PLAIN) -> None:
        left = to - self.at(axis)
        # Literals alone reach one bit in nine. The matches that make up the rest come early, far from the place.
        matches = left * 4 % LITERAL_BITS if axis == "stream" else 0
        count = (left - matches * MATCH_BITS) // LITERAL_BITS if axis == "stream" else left
        if count < bool(matches and not self.data):
            raise Unreachable(to)
        self._some_literals(min(count, 16))
        for _ in range(matches):
            self.some_match(SHORTEST)
        self._some_literals(count - min(count, 16))

    def _some_literals(self, count: int) -> None:
        data, bits = pool(self.prose)
        while count:
            start = self.size % len(data)
            end = min(start + count, len(data))
            self.data += data[start:end]
            self.bits += bits[start * LITERAL_BITS : end * LITERAL_BITS]
            count -= end - start

    def recall(self) -> None:
        self.match(15, min(self.size, self.farthest, 17), self.noise(1))
        self.match(15, min(self.size, self.farthest), self.noise(1))
