"""The optional header."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from lzconform.formats.lzd.builder import CATEGORIES, Setup
from lzconform.formats.lzd.cases.build import encodes, stream_of, text
from lzconform.formats.lzd.cases.canonical import canonical_tokens
from lzconform.formats.lzd.cases.dictionaries import WORDS, dictionary
from lzconform.vectors.case import Case, invalid, valid

HEADED = Setup(header=True)
NAMED = Setup(diction=2, header=True, dictionary=WORDS)
PLAIN = b"abcdefgh-cdefg-abcd+efab"
REVISION, NAME, WIDTHS = 4, 5, 261


def good_headers() -> Iterator[Case]:
    yield encodes("header-empty-data", "Empty data still has a header and an end.", "LZD-header", b"", HEADED)
    setup = Setup(2, 4, 3, 1, header=True)
    yield encodes("header-width-order", "The four widths all differ, so their order shows.", "LZD-header", PLAIN, setup)
    stream = stream_of(canonical_tokens(PLAIN), Setup(4, 1, 2, 3, header=True))
    purpose = "The header's widths overrule the decoder's own."
    yield valid("header-overrules-widths", purpose, "LZD-header", stream, PLAIN, False, parameters=HEADED.parameters)
    for name, purpose, spelling in [
        ("longest-name", "A name of 255 bytes, not characters, leaves one zero in its field.", "é" * 127 + "x"),
        ("path-like-name", "A name that looks like a path is compared whole, and never opened.", "../no such/#1.dict"),
    ]:
        setup = Setup(header=True, dictionary=dictionary(name, "bytes\n", name=spelling))
        yield encodes(f"header-{name}", purpose, "LZD-header-name LZD-dictionary-file", b"abc", setup)
    purpose = "A header's width may be too narrow for the dictionary's later entries."
    stream = stream_of(text(b"cat"), replace(NAMED, diction=1))
    yield valid(
        "header-narrow-diction",
        purpose,
        "LZD-header",
        stream,
        b"cat",
        False,
        parameters=replace(NAMED, diction=1).parameters,
    )


def no_header() -> Iterator[Case]:
    # The magic starts 01 00 110001011 010 010: a lone pair of five bytes, far back in the zeros.
    purpose = "Without header=true a whole header is a short message, and the rest is ignored."
    stream = stream_of(text(b"ab"), HEADED)
    yield valid("header-not-sniffed", purpose, "LZD-header LZD-after-end", stream, bytes(5), False)


def damaged(name: str, purpose: str, cites: str, at: int, value: int, field: int, setup: Setup = HEADED) -> Case:
    """An empty message, which any widths would decode, under a header with one byte changed."""
    stream = bytearray(stream_of([], setup))
    stream[at] = value
    return invalid(f"header-{name}", purpose, cites, bytes(stream), 8 * field, parameters=setup.parameters)


def bad_headers() -> Iterator[Case]:
    yield damaged("magic-first-byte", "The magic starts in lower case.", "LZD-header-magic", 0, ord("l"), 0)
    yield damaged("magic-last-byte", "The magic's zero byte is compared too.", "LZD-header-magic", 3, 1, 0)
    for value, why in [(1, "the first that is unknown"), (128, "negative in a signed byte")]:
        yield damaged(
            f"revision-{value}", f"Revision {value} is {why}.", "LZD-header-revision", REVISION, value, REVISION
        )
    for name, purpose, at, value, setup in [
        ("name-for-preset", "The header names a dictionary, and the decoder has none.", 0, ord("w"), HEADED),
        ("name-last-byte", "Only the last byte of the name field is wrong, which strcmp misses.", 255, 1, HEADED),
        ("name-is-prefix", "The header's name is a prefix of the dictionary's.", 4, 0, NAMED),
        ("name-is-longer", "The dictionary's name is a prefix of the header's.", 5, ord("2"), NAMED),
    ]:
        yield damaged(name, purpose, "LZD-header-name", NAME + at, value, NAME, setup)
    purpose = "The header asks for the preset, and the decoder was given another dictionary."
    yield invalid(
        "header-preset-for-named",
        purpose,
        "LZD-header-name",
        stream_of([], HEADED),
        8 * NAME,
        parameters=NAMED.parameters,
    )
    for category, value in [*product(CATEGORIES, (0, 5)), ("length", 129)]:
        purpose, at = f"The width of {category} is {value}, though no number uses it.", CATEGORIES.index(category)
        yield damaged(f"{category}-width-{value}", purpose, "LZD-header-width", WIDTHS + at, value, WIDTHS + at)


def cut_headers() -> Iterator[Case]:
    for name, size, field in [
        ("in-magic", 3, 0),
        ("before-revision", REVISION, REVISION),
        ("in-name", WIDTHS - 1, NAME),
        ("before-last-width", WIDTHS + 3, WIDTHS + 3),
        ("before-message", WIDTHS + 4, WIDTHS + 4),
    ]:
        purpose = f"A stream with a header stops after {size} bytes, {name.replace('-', ' the ', 1).replace('-', ' ')}."
        stream = HEADED.preamble[:size]
        yield invalid(f"header-cut-{name}", purpose, "LZD-truncated", stream, 8 * field, parameters=HEADED.parameters)


def cases() -> Iterator[Case]:
    for group in (good_headers, no_header, bad_headers, cut_headers):
        yield from group()
