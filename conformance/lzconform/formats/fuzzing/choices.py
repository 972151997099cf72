"""The decisions that make up a case."""

from collections.abc import Callable, Sequence
from random import Random
from typing import TypeVar

Item = TypeVar("Item")

AWKWARD_BYTES = b"\x00\xff\n\r\x1a\x80\x7f \x01\xfe"
BYTES = (b"ab", b"abcdefgh", AWKWARD_BYTES, bytes(range(256)))


class Choices:
    def __init__(self, random: Random, scale: int = 0, has_habits: bool = False) -> None:
        self.random = random
        self.scale = scale
        """The most tokens in a stretch."""
        self.habits: dict[str, list[int]] | None = {} if has_habits else None
        self.flawed = False
        """Without it, no rule is broken on purpose."""

    def stretch(self) -> "Choices":
        """An even mix would never give a long block of one kind, a deep chain, or a table full of distinct entries."""
        return Choices(self.random, has_habits=True)

    def between(self, low: int, high: int) -> int:
        """Both ends are included."""
        return low + int(self.random.random() * (high - low + 1))

    def pick(self, options: Sequence[Item]) -> Item:
        return options[int(self.random.random() * len(options))]

    def one_in(self, count: int) -> bool:
        return self.random.random() * count < 1

    def style(self, topic: str, count: int) -> int:
        """Which of some ways to do a thing. A stretch keeps to a few ways for each topic."""
        if self.habits is None:
            return int(self.random.random() * count)
        if topic not in self.habits:
            self.habits[topic] = self.random.choices(range(count), k=self.pick((1, 1, 2, 3, 8)))
        return self.pick(self.habits[topic])

    def flaw(self, rarity: int = 8) -> bool:
        """Whether to break a rule here."""
        if not (self.flawed and self.one_in(rarity)):
            return False
        self.flawed = self.one_in(3)  # A second flaw is apt to get the stream rejected for the wrong reason.
        return True

    def number(self, topic: str, low: int, high: int) -> int:
        """Any number in a range, but mostly one where mistakes gather: near an end, or near a power of two."""
        match self.style(topic, 5):
            case 0:
                number = self.between(low, high)
            case 1:
                number = low + self.between(0, 3)
            case 2:
                number = low + self.between(0, 1 << self.between(0, (high - low).bit_length()))
            case 3:
                number = (1 << self.between(0, high.bit_length())) + self.pick((0, -1, 1))
            case _:
                number = high - (0, 0, 0, 1, 2)[self.style("end", 5)]
        return low if number < low else high if number > high else number

    def beyond(self, first: int, last: int) -> int:
        """One of a range of forbidden numbers. The first is the one that a wrong comparison lets through."""
        return self.number("beyond", first, last) if self.one_in(2) else first

    def byte(self) -> int:
        return self.pick(BYTES[self.style("byte", len(BYTES))])

    def round_size(self, most: int) -> int:
        """A size above a quarter of that. Mostly it fills some real buffer exactly, or misses by a byte."""
        two, ten = 1 << most.bit_length() - 1, 10 ** (len(str(most)) - 1)
        unit = self.pick((two, two, two // 2, two // 8, ten, ten, 1)) or 1
        return unit * self.between(most // 4 // unit + 1, most // unit) + self.pick((0, 0, 0, -1, 1))

    def repeat(self, step: Callable[["Choices"], object], full: Callable[[], bool] = lambda: False) -> None:
        """Take some steps: a long stretch that builds up state, a short and varied one, then a few with flaws."""
        if self.scale:
            count, stretch = self.between(0, self.scale), self.stretch()
            if self.between(0, self.scale.bit_length() // 3):  # The dearer a case, the more it should reach.
                count = self.scale - count // 8
            for _ in range(count):
                if full():
                    break
                step(stretch)
            varied = Choices(self.random)
            for _ in range(self.between(0, self.scale // 8)):
                step(varied)
        while not self.one_in(6):
            step(self)
