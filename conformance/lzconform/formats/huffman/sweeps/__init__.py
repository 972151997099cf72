"""The sweeps for spec/huffman.md."""

from collections.abc import Iterator

from lzconform.formats.huffman.builder import spelled
from lzconform.formats.huffman.sweeps import decoding, encoding, faults
from lzconform.formats.runs import runs
from lzconform.vectors.sweep import Sweep


def sweeps() -> Iterator[Sweep]:
    for topic in decoding, faults, encoding:
        yield from topic.sweeps()
    yield from runs("HUFFMAN-code", spelled)
