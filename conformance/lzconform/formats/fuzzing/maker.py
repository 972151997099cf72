"""What the makers of all formats share."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from importlib import import_module
from typing import Any, Protocol, TypeAlias

from lzconform.adapters.profile import FormatProfile, Passing
from lzconform.formats.fuzzing.choices import Drawn
from lzspec.formats import parameter

Value: TypeAlias = int | str | bytes
Keywords: TypeAlias = dict[str, Value]
"""Parameters that differ from their defaults. A file is its content."""

LONG = 10_000
MOST_OUTPUT = 2 * 1024 * 1024
"""Half of the least limit that COMMON-size-limit allows, since a decoder may write one part more before a fault."""


class Supported(Protocol):
    """What is known of the parameters that an implementation takes."""

    format_name: str
    profile: FormatProfile

    def declines(self, name: str, value: Value) -> bool: ...


class BaseMaker(ABC):
    """Makes one case: first its parameters, then a stream or data to suit them."""

    BYTES_A_TOKEN = 1
    """Of data without repeats. It sets how much an encoder gets at each scale."""

    def __init__(self, choose: Drawn, support: Supported) -> None:
        self.format_name, self.choose, self.support = support.format_name, choose, support
        self.parameters: Keywords = {}
        self.varied = choose.one_in(2 if choose.scale < LONG else 4)
        """Most cases keep the defaults, which are all that many implementations have."""
        self.room = min(MOST_OUTPUT // 2, 5000 + 600 * choose.scale)
        """Bytes of output, after which tokens stay short."""
        self.most_data = self.BYTES_A_TOKEN * choose.scale + 400

    def settle(self, name: str, wanted: Callable[[], Value], rarity: int = 2) -> Any:
        """Give a parameter the wanted value now and then, if that is supported. Returns the value that it has."""
        profile = self.support.profile
        value: Value | None
        value = default = parameter(self.format_name, name).default
        passing = Passing() if profile.parameters is None else profile.parameters.get(name)
        if name in profile.fixed:
            value = profile.fixed[name]
        elif self.varied and passing and passing.values != () and self.choose.one_in(rarity):
            value = wanted() if passing.values is None else self.choose.pick(passing.values)
            value = default if self.support.declines(name, value) else value
        if value is not None and value != default:
            self.parameters[name] = value
        return value

    @abstractmethod
    def choose_parameters(self) -> None:
        """Call `settle` for each."""

    @abstractmethod
    def stream(self) -> bytes:
        """A stream from tokens. It is valid, unless `choose.flaw` says otherwise."""

    def adapt(self, data: bytes) -> bytes:
        """Turn any bytes into data that has an encoding, unless `choose.flaw` says otherwise."""
        return data


def maker_for(format_name: str) -> type[BaseMaker]:
    maker: type[BaseMaker] = import_module(f"lzconform.formats.{format_name}.fuzzing").Maker
    return maker
