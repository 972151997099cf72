"""A sweep's stream as a list of steps. They are plain values, so an experiment can drop one or move it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, TypeAlias

from lzconform.formats.builder import PLAIN, Axis, Builder, Move
from lzconform.vectors import Direction
from lzconform.vectors.case import CaseParameters
from lzconform.vectors.sweep import Built


@dataclass(frozen=True, eq=False)
class Setting:
    """What a family of sweeps starts from."""

    start: Callable[[], Builder]
    name: str = ""
    """Goes into IDs. It is empty for the format's defaults."""
    cites: str = ""
    """What its parameters add to the requirements."""
    parameters: CaseParameters = field(default_factory=dict)
    directions: tuple[Direction, ...] = ("decode",)
    """With both, the builder has to write just what the canonical encoder does. With `encode` alone, any tokens do."""
    style: str = PLAIN
    gap: int = 64
    """Bytes, of stream or of data, in which a move, a recall and filler to any position always fit."""
    first: int = 64
    """The least place, in bytes, that leaves room for whatever `start` writes and a gap."""
    ratio: float = 1
    """About how many bytes of data the filler gives for a byte of stream."""
    shares: bool = False
    """Whether filler is so slow that sweeps of one size should share most of it."""


@dataclass(frozen=True)
class Fill:
    axis: Axis
    to: int
    style: str = PLAIN
    shared: bool = False
    """The builder is kept after this step, for the next few scripts that start in the same way."""

    def __call__(self, builder: Builder) -> None:
        builder.fill(self.axis, self.to, self.style)


@dataclass(frozen=True)
class Place:
    move: Move
    axis: Axis
    at: int
    style: str = PLAIN

    def __call__(self, builder: Builder) -> None:
        builder.place(self.move, self.axis, self.at, self.style)


def recall(builder: Builder) -> None:
    builder.recall()


def close(builder: Builder) -> None:
    builder.close()


Step: TypeAlias = Callable[[Any], object]
"""A Fill, a Place, a Move, `recall`, `close`, or any other function of the format's builder."""


@dataclass(frozen=True)
class Script:
    """The `build` of a sweep."""

    setting: Setting
    steps: tuple[Step, ...]
    invalid: bool = False

    def run(self) -> Builder:
        done = max((n for n, step in enumerate(self.steps, 1) if isinstance(step, Fill) and step.shared), default=0)
        builder = _shared(self.setting, self.steps[:done]).fork() if done else self.setting.start()
        for step in self.steps[done:]:
            step(builder)
        return builder

    def __call__(self) -> Built:
        builder = self.run()
        stream = builder.stream() if "decode" in self.setting.directions else None
        if self.invalid:
            del builder.data[builder.sound :]
        return Built(stream, bytes(builder.data), builder.fault_bit)


@lru_cache(maxsize=4)
def _shared(setting: Setting, steps: tuple[Step, ...]) -> Builder:
    builder = Script(setting, steps[:-1]).run()
    steps[-1](builder)
    return builder
