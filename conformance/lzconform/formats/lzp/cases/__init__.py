"""The cases for spec/lzp.md."""

from collections.abc import Iterator

from lzconform.formats.awkward import awkward_cases
from lzconform.formats.lzp.cases import groups, parameters, state, tolerated
from lzconform.formats.lzp.cases.build import spell
from lzconform.vectors.case import Case


def cases() -> Iterator[Case]:
    for topic in groups, state, tolerated, parameters:
        yield from topic.cases()
    yield from awkward_cases(spell)
