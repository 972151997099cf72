"""What the suite knows of each format: a package with its name, which holds its builder, cases, sweeps and fuzzing."""

from collections.abc import Iterable
from functools import partial
from importlib import import_module
from importlib.util import find_spec

from lzconform.formats.builder import Builder
from lzconform.formats.ladder import VARIANTS, Rung
from lzconform.formats.script import Script, close
from lzconform.vectors.sweep import Sweep


def sweeps_for(format_name: str) -> Iterable[Sweep]:
    """Describes them, and builds none."""
    module = f"{__name__}.{format_name}.sweeps"
    sweeps: Iterable[Sweep] = import_module(module).sweeps() if find_spec(module) else ()
    return sweeps


def ladder_for(format_name: str) -> list[tuple[Rung, list[Script]]]:
    """Each rung with its variants. Empty for a format whose rules share no state."""
    if not find_spec(name := f"{__name__}.{format_name}.ladder"):
        return []
    ladder = import_module(name)
    return [
        (rung, [Script(ladder.SETTING, (partial(_climb, rung, variant), close)) for variant in VARIANTS])
        for rung in ladder.RUNGS
    ]


def _climb(rung: Rung, variant: int, builder: Builder) -> None:
    rung.write(builder, variant)
