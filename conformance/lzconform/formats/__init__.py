"""What the suite knows of each format: a package of that name, with its builder, cases, sweeps, fuzzing and clues."""

from collections.abc import Iterable
from importlib import import_module
from importlib.util import find_spec

from lzconform.formats.clues import Clues
from lzconform.vectors.sweep import Sweep


def sweeps_for(format_name: str) -> Iterable[Sweep]:
    """Describes them, and builds none."""
    module = f"{__name__}.{format_name}.sweeps"
    sweeps: Iterable[Sweep] = import_module(module).sweeps() if find_spec(module) else ()
    return sweeps


def clues_for(format_name: str) -> Clues:
    clues: Clues = import_module(f"{__name__}.{format_name}.clues").CLUES
    return clues
