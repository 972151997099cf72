"""What diagnosis knows of a format: how its rules hang together, and a ladder of short streams.

Each rung needs one more rule than those before it. A fault in state garbles whatever reads that state, and so fails
tests of many rules. The first rung to fail is its own.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeAlias

from lzconform.formats.script import Script, Setting, close
from lzspec.trace import Field

VARIANTS = range(8)
"""Each rung ends at another bit or flag in each, so that a fault in some ending is not taken for its own."""
Lead: TypeAlias = tuple[str, str]
"""A rule, and what was seen that points to it."""


@dataclass(frozen=True)
class Rung:
    rule: str
    what: str
    variants: Sequence[Script]
    is_ending: bool = False
    """Then one failing variant is enough. Any other rung has failed only if all have."""

    @property
    def seen(self) -> str:
        return f"Of short streams that each need one thing more, the first to fail has {self.what}."


def rung(setting: Setting, rule: str, what: str, write: Callable[[Any, int], object], is_ending: bool = False) -> Rung:
    """`write` takes the format's builder, and the variant."""
    variants = [Script(setting, (partial(_write, write, variant), close)) for variant in VARIANTS]
    return Rung(rule, what, variants, is_ending)


def _write(write: Callable[[Any, int], object], variant: int, builder: Any) -> None:
    write(builder, variant)


@dataclass(frozen=True)
class Miswritten:
    """What an encoder wrote for the least data that it gets wrong."""

    data: bytes
    stream: bytes
    departure: Callable[[], Field | None]
    """Finds the field of the canonical stream where it departs from that. None if it only stops early, or goes on."""


@dataclass(frozen=True)
class Clues:
    rungs: Sequence[Rung]
    end: str
    """The rule that says when to stop."""
    encoder_end: str = ""
    """That for an encoder, if it is another."""
    empty: str = ""
    """That for empty data, if it is another."""
    surplus: Mapping[str, str] = field(default_factory=dict)
    """For a rule whose field can give more than the data, the rule that keeps an encoder from that."""
    has_state: bool = True
    """If not, a fault that a rung shows hides no other."""
    framing: Sequence[str] = ()
    """A decoder that breaks one of these loses its place, or its end, and so gives data of another length."""
    state_behind: Mapping[str, str] = field(default_factory=dict)
    """For a rule that reads state, the rule that writes it, where those differ."""
    special_cases: Mapping[str, str] = field(default_factory=dict)
    """For a rule about some tokens of a kind, the rule about them all."""
    grows_with_tokens: str = ""
    runs: tuple[str, str] | None = None
    """If tokens are counted in blocks, each step of filler on the axis `stream` being one: the rules at fault if a
    count goes wrong at a round number, and if it does so elsewhere, where its code grows."""
    blame_encoder: Callable[[Miswritten], Lead | None] = lambda case: None
