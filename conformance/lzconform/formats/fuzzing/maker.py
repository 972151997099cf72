"""What the makers of all formats share."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from importlib import import_module
from typing import Any, NamedTuple, TypeAlias

from lzconform.adapters.profile import FormatProfile, Passing
from lzconform.formats.builder import PLAIN, Axis, Builder, Unreachable
from lzconform.formats.families import MIB, UNITS
from lzconform.formats.fuzzing.choices import Choices
from lzspec.formats import parameter
from lzspec.parameters import Choice

Value: TypeAlias = int | str | bytes
Keywords: TypeAlias = dict[str, Value]
"""Parameters that differ from their defaults. A file is its content."""
Kind: TypeAlias = tuple[str, Value | None]
"""A parameter, with values that an implementation is likely to take all or none of."""

MOST_OUTPUT = 3 * MIB
"""Below the least limit that COMMON-size-limit allows."""
LONGEST_VARIED = 140_000
"""Under some parameters any implementation is slow."""
GREATEST_SINGLED_OUT = 32
NEAR = 12
"""So many bytes before a place, at most, random tokens take over from filler."""


class Filler(NamedTuple):
    axis: Axis
    style: str = PLAIN
    growth: float = 1
    """About how many times longer the other axis gets, if it does."""


class BaseMaker(ABC):
    """Makes one case: first its parameters, then a stream or data to suit them."""

    BYTES_A_TOKEN = 1
    """Of data without repeats. It sets how much an encoder gets at each scale."""
    MOST_DATA = MIB + 1

    def __init__(
        self, format_name: str, choose: Choices, length: int, profile: FormatProfile, declined: frozenset[Kind]
    ) -> None:
        """`length` is about the most bytes in a long case, and 0 for one of random tokens alone."""
        self.format_name, self.choose, self.profile, self.declined = format_name, choose, profile, declined
        self.parameters: Keywords = {}
        self.varied = length < MIB and choose.one_in(4)
        """Most cases keep the defaults, which are all that many implementations have."""
        self.fills_fast = True
        """If not under these parameters, a long stream is left to the encoder."""
        self.choose_parameters()
        self.length = min(length, LONGEST_VARIED) if self.parameters else length
        self.room = min(MIB, 5000 + choose.pick((600,) * 7 + (20_000,)) * choose.scale) + self.length
        """Bytes of output, after which tokens stay short."""
        self.most_data = min(self.length, self.MOST_DATA) or self.BYTES_A_TOKEN * choose.scale + 400

    def settle(self, name: str, wanted: Callable[[], Value], rarity: int = 2) -> Any:
        """Give a parameter the wanted value now and then, if that is supported. Returns the value that it has."""
        profile = self.profile
        value: Value | None
        value = default = parameter(self.format_name, name).default
        passing = Passing() if profile.parameters is None else profile.parameters.get(name)
        if name in profile.fixed:
            value = profile.fixed[name]
        elif self.varied and passing and passing.values != () and self.choose.one_in(rarity):
            value = wanted() if passing.values is None else self.choose.pick(passing.values)
            value = default if kind_of(self.format_name, name, value) in self.declined else value
        if value is not None and value != default:
            self.parameters[name] = value
        return value

    def write(
        self,
        builder: Builder,
        step: Callable[[Choices], object],
        fillers: Sequence[Filler],
        full: Callable[[], bool] = lambda: False,
    ) -> None:
        """Random tokens. In a long case they lie across a few places, mostly round ones, with filler between."""
        choose = self.choose
        if not self.length:
            choose.repeat(step, full)
            return
        axis, style, growth = choose.pick(fillers)
        unit, last = UNITS[axis], choose.round_size(int(self.length / growth))
        earlier = {choose.round_size(max(last >> choose.between(1, 8), 8)) for _ in range(choose.between(0, 5))}
        for place in (*sorted(earlier), last):
            stretch, start = choose.stretch(), (place - choose.number("lead", 0, NEAR)) * unit
            if start > builder.at(axis):
                with suppress(Unreachable):
                    builder.fill(axis, start, style)
            for _ in range(4 * NEAR):
                if builder.at(axis) > (place - 1) * unit:
                    break
                step(stretch)
            if place != last:
                builder.recall()
        if choose.flawed or choose.one_in(2):  # Otherwise it ends at the place.
            choose.repeat(step, full)

    @abstractmethod
    def choose_parameters(self) -> None:
        """Call `settle` for each."""

    @abstractmethod
    def stream(self) -> bytes:
        """A stream from tokens. It is meant to be valid, unless `choose.flaw` says otherwise."""

    def adapt(self, data: bytes) -> bytes:
        """Turn any bytes into data that has an encoding, unless `choose.flaw` says otherwise."""
        return data


def kind_of(format_name: str, name: str, value: Value) -> Kind:
    """Words and small numbers stand alone, larger numbers go by their size, and all files or texts are alike."""
    if isinstance(value, int):
        return name, value if value <= GREATEST_SINGLED_OUT else f"{value.bit_length()} bits"
    return name, value if isinstance(parameter(format_name, name), Choice) else None


@cache
def maker_for(format_name: str) -> type[BaseMaker]:
    maker: type[BaseMaker] = import_module(f"lzconform.formats.{format_name}.fuzzing").Maker
    return maker
