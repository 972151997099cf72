"""What the suite knows of each format: a package with its name, which holds its builder, cases, sweeps and fuzzing."""

from collections.abc import Iterable
from importlib import import_module
from importlib.util import find_spec

from lzconform.vectors.sweep import Sweep


def sweeps_for(format_name: str) -> Iterable[Sweep]:
    """Describes them, and builds none."""
    module = f"{__name__}.{format_name}.sweeps"
    sweeps: Iterable[Sweep] = import_module(module).sweeps() if find_spec(module) else ()
    return sweeps
