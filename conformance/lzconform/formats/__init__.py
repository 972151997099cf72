"""What the suite knows of each format: a package of that name, with its builder, cases, sweeps, fuzzing and clues."""

from functools import cache
from importlib import import_module

from lzconform.formats.clues import Clues
from lzconform.vectors.sweep import Sweep


@cache
def sweeps_for(format_name: str) -> tuple[Sweep, ...]:
    """Describes them, and builds none."""
    return tuple(import_module(f"{__name__}.{format_name}.sweeps").sweeps())


def clues_for(format_name: str) -> Clues:
    clues: Clues = import_module(f"{__name__}.{format_name}.clues").CLUES
    return clues
