"""Every test there is: the golden files, and then the sweeps."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path

from lzconform.formats import sweeps_for
from lzconform.support.paths import VECTORS, is_ours
from lzconform.vectors import Vector, VectorSet, load_vectors
from lzconform.vectors.case import FROM_SPEC, Attachment
from lzconform.vectors.manifest import general_requirements
from lzconform.vectors.sweep import Sweep
from lzspec import FORMATS
from lzspec.formats import parameter

DEPTHS = ("quick", "full")


def load_suite(
    root: Path = VECTORS, formats: Iterable[str] = FORMATS, depth: str = "full", wanted: Collection[str] = ()
) -> VectorSet:
    """Another folder of vectors stands alone. No sweep is built yet, nor listed if all `wanted` tests are stored."""
    formats = [name for name in FORMATS if name in formats]
    stored = load_vectors(root, formats)
    ids = {vector.id for vector in stored.vectors}
    if not is_ours(root) or (wanted and all(test.partition(":")[0] in ids for test in wanted)):
        return stored
    # Small sweeps first: a run that gives up on a fault then has its smallest case.
    sweeps = [
        _as_vector(name, sweep)
        for name in formats
        for sweep in sorted(sweeps_for(name), key=lambda sweep: sweep.size.bit_length())
    ]
    quick = stored.vectors + [each for each in sweeps if each.depth == "quick"]
    quick.sort(key=lambda each: (formats.index(each.format), each.id))
    return replace(stored, vectors=quick + [each for each in sweeps if each.depth == depth == "full"])


def _as_vector(format_name: str, sweep: Sweep) -> Vector:
    encodes = "encode" in sweep.directions and sweep.stream_class == "valid"
    general = general_requirements(sweep.stream_class, "decode" in sweep.directions, encodes, sweep.pieces)
    return Vector(
        id=f"{format_name}/{sweep.name}",
        stream_class=sweep.stream_class,
        directions=sweep.directions,
        parameters={
            name: value.content if isinstance(value, Attachment) else value
            for name, value in sweep.parameters.items()
            if value != parameter(format_name, name).default
        },
        requirements=tuple(dict.fromkeys([*sweep.requirements, *general])),
        exercises=(),
        purpose=sweep.purpose,
        origin=FROM_SPEC,
        plain=None,
        encoded=None,
        fault_bit=None,
        pieces=sweep.pieces,
        folder=VECTORS / format_name,
        sweep=sweep,
    )
