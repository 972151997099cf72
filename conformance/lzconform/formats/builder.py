"""What the formats' builders share. A builder writes tokens and works out their data, with no help from a decoder."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import dataclass
from struct import unpack
from typing import Any, Literal, Self, TypeAlias

from bitarray import bitarray

from lzconform.formats.noise import noise
from lzconform.vectors import StreamClass

Axis: TypeAlias = Literal["stream", "data"]
"""What a position counts: bits of the stream, or bytes of the data."""
PLAIN = "plain"
"""The style of filler that every format has. It needs as few of the format's rules as can be."""


class Unreachable(ValueError):
    """No filler ends just there: the place has been passed, or is too near."""


@dataclass(frozen=True)
class Move:
    """A few tokens that try one thing: a kind of field or copy, a way to end, or a fault."""

    name: str
    what: str
    """A noun phrase for purposes, such as "a match with no next byte"."""
    cites: str
    """Requirement IDs between spaces, the main one first."""
    write: Callable[[Any], object]
    """Takes the format's builder."""
    bits: int = 0
    """How far it takes the stream. An ending counts the padding that it is meant to have."""
    size: int = 0
    """How far it takes the data."""
    stream_class: StreamClass = "valid"
    stage: Callable[[Any, int], object] | None = None
    """For a move that needs a lead-in: takes the builder and the position, and writes filler, lead-in and move."""

    def __call__(self, builder: "Builder") -> None:
        self.write(builder)

    def span(self, axis: Axis) -> int:
        return self.bits if axis == "stream" else self.size


class Builder(ABC):
    def __init__(self) -> None:
        self.bits = bitarray()
        self.data = bytearray()
        self.fault_bit: int | None = None
        """Where the stream first is invalid, or of class either."""
        self.sound = 0
        """How much data came before that."""

    @property
    def position(self) -> int:
        return len(self.bits)

    @property
    def size(self) -> int:
        return len(self.data)

    def at(self, axis: Axis) -> int:
        return self.position if axis == "stream" else self.size

    def put(self, value: int, width: int) -> None:
        if value >> width:
            raise OverflowError(f"{value} does not fit in {width} bits")
        if width:
            self.bits.extend(f"{value:0{width}b}")

    def fault(self, ahead: int = 0) -> None:
        """The field that starts so many bits from here is at fault."""
        if self.fault_bit is None:
            self.fault_bit, self.sound = self.position + ahead, self.size

    def noise(self, size: int) -> bytes:
        """Other bytes at each position, and the same in each run."""
        return noise(f"{self.position} {self.size}", size)

    def pick(self, low: int, high: int) -> int:
        """A number from `noise`. Both ends are included."""
        return low + int.from_bytes(self.noise(8)) % (high - low + 1)

    def noises(self, count: int) -> Iterator[int]:
        """So many numbers of 32 bits from `noise`."""
        return iter(unpack(f">{count}I", self.noise(4 * count)))

    def fork(self) -> Self:
        """A builder that goes on from here alone. Extend this if there is state that a shallow copy would share."""
        other = copy(self)
        vars(other).update({name: copy(value) for name, value in vars(self).items()})
        return other

    def stream(self) -> bytes:
        """The bits so far, with zero padding."""
        return self.bits.tobytes()

    @abstractmethod
    def fill(self, axis: Axis, to: int, style: str = PLAIN) -> None:
        """Write valid tokens with varied data until just that position, or raise Unreachable. Fast by the megabyte."""

    def place(self, move: Move, axis: Axis, at: int, style: str = PLAIN) -> None:
        """Write filler, then a move that starts at a position."""
        if move.stage:
            move.stage(self, at)
        else:
            self.fill(axis, at, style)
            move(self)

    def recall(self) -> None:  # noqa: B027
        """Write a few tokens whose data is wrong if the latest ones left the wrong state."""

    def close(self) -> None:  # noqa: B027
        """End the stream in the plainest way, if the format has an end mark."""
