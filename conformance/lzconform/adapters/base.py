"""What the engine asks of an implementation, however it is reached."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, StrEnum, auto

from lzconform.vectors import Direction, Parameters

MAX_OUTPUT = 16 * 1024 * 1024


@dataclass(frozen=True)
class Request:
    format: str
    direction: Direction
    parameters: Parameters
    data: bytes
    timeout: float
    pieces: bool = False
    max_output: int = MAX_OUTPUT
    data_size: Callable[[], int] = lambda: 0
    """For {size}. Only a command that has it pays for working it out."""


class Status(Enum):
    OK = auto()
    REJECTED = auto()
    UNSUPPORTED = auto()
    CRASH = auto()
    TIMEOUT = auto()
    FLOOD = auto()
    """The output passed `max_output` and was cut off."""


class Mishap(StrEnum):
    """A way to fail that says nothing of the format's rules. The value heads its finding."""

    TIMEOUT = "no answer in time"
    NO_FILE = "no output file"
    KILLED = "killed from outside"
    PROTOCOL = "the persistent protocol"
    FICKLE = "unsupported for some inputs only"
    LEAK = "memory leak"
    WARNING = "warnings"


@dataclass(frozen=True)
class Reply:
    status: Status
    output: bytes = b""
    detail: str = ""
    """Our words for how the call ended, such as "exit status 3"."""
    messages: bytes = b""
    """The implementation's own words, such as its standard error."""
    mishap: Mishap | None = None


class Adapter(ABC):
    parallel = True
    """Whether several threads may call at once."""

    @abstractmethod
    def call(self, request: Request) -> Reply:
        """Run one request to its end. Raises SetupError only if the implementation cannot be started."""

    def close(self) -> None:  # noqa: B027 (most adapters hold nothing)
        """Stop whatever is running. Safe to call from another thread, and twice."""

    def parting_words(self) -> bytes:
        """What programs wrote to standard error while `close` let them exit."""
        return b""
