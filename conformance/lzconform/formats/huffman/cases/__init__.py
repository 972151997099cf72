"""The cases for spec/huffman.md."""

from collections.abc import Iterator

from lzconform.formats.awkward import awkward_cases
from lzconform.formats.huffman.cases import encoding, faults, tolerated, trees
from lzconform.formats.huffman.cases.build import spell
from lzconform.vectors.case import Case


def cases() -> Iterator[Case]:
    for topic in trees, encoding, faults, tolerated:
        yield from topic.cases()
    yield from awkward_cases(spell)
