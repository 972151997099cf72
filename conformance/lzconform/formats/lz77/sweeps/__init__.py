"""The sweeps for spec/lz77.md."""

from collections.abc import Iterator

from lzconform.formats.lz77.sweeps import decoding, encoding, faults
from lzconform.formats.runs import runs
from lzconform.vectors.sweep import Sweep


def sweeps() -> Iterator[Sweep]:
    for topic in decoding, faults, encoding:
        yield from topic.sweeps()
    yield from runs("LZ77-encode-longest")
