"""The sweeps for spec/lzpw.md."""

from collections.abc import Iterator

from lzconform.formats.lzpw.sweeps import ages, encoding, faults, parameters, places
from lzconform.formats.runs import runs
from lzconform.vectors.sweep import Sweep


def sweeps() -> Iterator[Sweep]:
    for module in (places, ages, faults, parameters, encoding):
        yield from module.sweeps()
    yield from runs("LZPW-encode")
