"""Reads hex as people paste it: it gives the true bytes, or says why the text has no one reading."""

import re

from lzspec.cli.hextext.dumps import read_dump
from lzspec.cli.hextext.literals import read_array, read_strings
from lzspec.cli.hextext.words import NotHexError, read_words

__all__ = ["NotHexError", "parse_hex"]


def parse_hex(text: str) -> bytes:
    text = re.sub(r"\r\n?", "\n", text.removeprefix("\ufeff")).replace("\xa0", " ")
    for read in read_dump, read_strings, read_array:
        if (stream := read(text)) is not None:
            return stream
    return read_words(text)
