"""The cases for spec/lz77.md."""

from collections.abc import Iterator

from lzconform.formats.awkward import awkward_cases
from lzconform.formats.lz77.cases import encoding, faults, prose, spare_zeros, tokens
from lzconform.formats.lz77.cases.build import spell
from lzconform.vectors.case import Case


def cases() -> Iterator[Case]:
    for topic in tokens, encoding, faults, prose, spare_zeros:
        yield from topic.cases()
    yield from awkward_cases(spell)
