"""The sweeps for spec/lzd.md."""

from collections.abc import Iterator

from lzconform.formats.lzd.sweeps import ages, encoding, faults, parameters, places
from lzconform.formats.runs import runs
from lzconform.vectors.sweep import Sweep


def sweeps() -> Iterator[Sweep]:
    for module in (places, ages, faults, parameters, encoding):
        yield from module.sweeps()
    yield from runs("LZD-encode-longest")
