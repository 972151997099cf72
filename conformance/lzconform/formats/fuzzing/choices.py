"""The decisions that make up a case. Hypothesis makes the first few, and a seeded generator the long stretches."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import lru_cache
from random import Random
from typing import TypeVar

from hypothesis import strategies

Item = TypeVar("Item")

AWKWARD_BYTES = b"\x00\xff\n\r\x1a\x80\x7f \x01\xfe"
MOST_STEPS = 40


class Choices(ABC):
    """Each decision is a number, and the least gives the simplest case. That is what lets hypothesis shrink."""

    @abstractmethod
    def between(self, low: int, high: int) -> int:
        """Both ends are included."""

    def style(self, topic: str, count: int) -> int:
        """Which of some ways to do a thing. A long stretch keeps to a few ways for each topic."""
        return self.between(0, count - 1)

    def flaw(self, rarity: int = 8) -> bool:
        """Whether to break a rule here."""
        return False

    def pick(self, options: Sequence[Item]) -> Item:
        return options[self.between(0, len(options) - 1)]

    def one_in(self, count: int) -> bool:
        return self.between(1, count) == count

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
        match self.style("byte", 4):
            case 0:
                return self.pick(b"ab")
            case 1:
                return self.pick(b"abcdefgh")
            case 2:
                return self.pick(AWKWARD_BYTES)
        return self.between(0, 255)


class Seeded(Choices):
    """Hypothesis cannot draw thousands of tokens. Any stretch from one seed is the start of every longer one."""

    def __init__(self, seed: int, even: bool = False) -> None:
        self.random = Random(seed)
        self.even = even
        self.habits: dict[str, list[int]] = {}

    def between(self, low: int, high: int) -> int:
        return low + int(self.random.random() * (high - low + 1))

    def style(self, topic: str, count: int) -> int:
        # An even mix would never give a long block of one kind, a deep chain, or a table full of distinct entries.
        if not (habit := self.habits.get(topic)):
            ways = range(count) if self.even else self.random.choices(range(count), k=self.pick((1, 1, 2, 3, 8)))
            habit = self.habits[topic] = list(ways)
        return habit[int(self.random.random() * len(habit))]


class Drawn(Choices):
    """`scale` is the most tokens in a stretch. Without `flawed`, no rule is broken on purpose."""

    def __init__(self, draw: strategies.DrawFn, scale: int, salt: int) -> None:
        self.draw = draw
        self.salt = salt
        """Goes into every seed, since hypothesis has favourites among the numbers."""
        self.scale = scale
        self.flawed = False

    def between(self, low: int, high: int) -> int:
        return low if low == high else self.draw(_integers(low, high))

    def flaw(self, rarity: int = 8) -> bool:
        if not (self.flawed and self.one_in(rarity)):
            return False
        self.flawed = self.one_in(3)  # A second flaw is apt to get the stream rejected for the wrong reason.
        return True

    def seeded(self, even: bool = False) -> Seeded:
        return Seeded(self.salt << 16 | self.between(0, 0xFFFF), even)

    def repeat(self, step: Callable[[Choices], object], full: Callable[[], bool] = lambda: False) -> None:
        """Take some steps: a long stretch that builds up state, a short and varied one, then single drawn steps."""
        if self.scale:
            count = self.between(0, self.scale)
            if self.between(0, self.scale.bit_length() // 3):  # The dearer a case, the more it should reach.
                count = self.scale - count // 8
            stretch = self.seeded()
            for _ in range(count):
                if full():
                    break
                step(stretch)
            stretch = self.seeded(even=True)
            for _ in range(self.between(0, 10) * (1 + self.scale // 400)):
                step(stretch)
        another = _maybe(lambda: step(self))
        for _ in range(MOST_STEPS):
            if not self.draw(another):
                break


@lru_cache(maxsize=4096)
def _integers(low: int, high: int) -> strategies.SearchStrategy[int]:
    return strategies.integers(low, high)


@strategies.composite
def _maybe(draw: strategies.DrawFn, step: Callable[[], object]) -> bool:
    """A strategy of its own, so that hypothesis sees a step's decisions as one thing that it can delete or copy."""
    if wanted := draw(_integers(0, 6)) > 0:
        step()
    return wanted
