"""Short streams in an order in which each needs one more rule than those before it.

A fault in state garbles whatever reads that state, and so fails tests of many rules. The first rung to fail is its own.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

VARIANTS = range(8)
"""Each rung ends at another bit or flag in each, so that a fault in some ending is not taken for its own."""


@dataclass(frozen=True)
class Rung:
    rule: str
    what: str
    write: Callable[[Any, int], object]
    """Takes the format's builder, and the variant."""
    is_ending: bool = False
    """Then one failing variant is enough. Any other rung has failed only if all have."""
