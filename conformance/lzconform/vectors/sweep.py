"""A test that is described when a run starts, and built only when its turn comes."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from lzconform.vectors import Direction, StreamClass
from lzconform.vectors.case import CaseParameters

Kind: TypeAlias = Literal["size", "boundary", "age", "extreme", "floor"]
FLOOR = 4 * 1024 * 1024
"""COMMON-size-limit: an implementation may refuse input or output above this."""


@dataclass(frozen=True)
class Built:
    """As in a vector. An encoder's test needs no stream: the runner asks for the canonical one if it has to."""

    encoded: bytes | None
    plain: bytes | None
    fault_bit: int | None = None


@dataclass(frozen=True)
class Sweep:
    name: str
    """The ID after `FORMAT/`. It starts with `sweep-` and the kind, unless it was once a golden file's."""
    kind: Kind
    purpose: str
    requirements: tuple[str, ...]
    directions: tuple[Direction, ...]
    size: int
    """About as many bytes as the larger of stream and data. Time limits and estimates go by it."""
    build: Callable[[], Built]
    """Gives the same bytes on every machine. Several threads may build at once."""
    stream_class: StreamClass = "valid"
    parameters: CaseParameters = field(default_factory=dict)
    pieces: bool = False
