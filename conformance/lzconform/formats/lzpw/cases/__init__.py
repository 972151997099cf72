"""The LZPW vectors."""

from collections.abc import Iterator

from lzconform.formats.lzpw.cases import endings, faults, numbers, parameters, symbols, units
from lzconform.vectors.case import Case


def cases() -> Iterator[Case]:
    for module in (numbers, symbols, endings, faults, parameters, units):
        yield from module.cases()
