"""The LZD vectors."""

from collections.abc import Iterator

from lzconform.formats.lzd.cases import dictionaries, encoder, endings, faults, headers, numbers, parts
from lzconform.vectors.case import Case


def cases() -> Iterator[Case]:
    for module in (parts, numbers, endings, faults, encoder, headers, dictionaries):
        yield from module.cases()
