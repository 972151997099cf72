"""Dictionary files, and what an encoder does with their entries."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from lzconform.formats.lzd.builder import SINGLES, Dictionary, Entry, History, Pair, Setup, Token
from lzconform.formats.lzd.cases.build import broken, counting, decodes, encodes
from lzconform.vectors.case import Attachment, Case, valid


def dictionary(file: str, lines: str, entries: Sequence[bytes] = SINGLES, name: str | None = None) -> Dictionary:
    name = name or file
    return Dictionary(Attachment(f"{file}.dict", f"name {name}\n{lines}".encode()), name.encode(), entries)


def extended(file: str, *more: bytes) -> Setup:
    """The single bytes, and further entries from index 256."""
    lines = "bytes\n" + "".join(entry.hex() + "\n" for entry in more)
    return Setup(diction=2, dictionary=dictionary(file, lines, [*SINGLES, *more]))


WORDS = dictionary(
    "words", 'bytes\n# Entries 256, 257 and 258\n"the "\n"cat"\n0d 0a\n', [*SINGLES, b"the ", b"cat", b"\r\n"]
)


def words() -> Iterator[Case]:
    setup = Setup(diction=2, dictionary=WORDS)
    purpose, cites = "The spec's example of a dictionary.", "LZD-entry LZD-dictionary-file"
    yield valid("dictionary-example", purpose, cites, b"\xf2\x48\x00", b"the cat", True, parameters=setup.parameters)
    tokens = [Token(Entry(257), Entry(258)), Token(Pair(1, 0), History(0))]
    purpose = "Long entries, the last one included, go whole into window and history."
    yield decodes("dictionary-entries-are-copied", purpose, "LZD-entry", tokens, b"cat\r\nat\rcat\r\n", setup)
    purpose = "The index equals the number of entries in the file."
    yield broken("dictionary-index-at-count", purpose, "LZD-entry-index", [], Token(Entry(259)), 2, setup)


def line_forms() -> Iterator[Case]:
    for name, purpose, lines, entries in [
        (
            "quoted",
            "Quoted text has no escapes or comments, and keeps inner quotes and spaces.",
            '"a"b"\n"\\n"\n" #\t"\n"""\n"bytes"\n"41"\n',
            [b'a"b', b"\\n", b" #\t", b'"', b"bytes", b"41"],
        ),
        (
            "quoted-utf-8",
            "Quoted text is UTF-8, and no other control or separator ends its line.",
            '"é€𝄞"\n"a\u2028\x85\fb"\n',
            ["é€𝄞".encode(), "a\u2028\x85\fb".encode()],
        ),
        (
            "hex",
            "Hex comes in either case, with or without spaces, and can hold zeros.",
            "aBCd\n00  ff 0001\nbe\n",
            [b"\xab\xcd", b"\0\xff\0\1", b"\xbe"],
        ),
        (
            "skipped-lines",
            "Blank and comment lines add nothing, and lines are trimmed.",
            '\n \t\n  # "no"\n\t"one" \n#\n 3132\t\n',
            [b"one", b"12"],
        ),
        ("no-last-line-end", "The last line counts without a line end.", '"one"\n"two"', [b"one", b"two"]),
    ]:
        setup = Setup(diction=2, dictionary=dictionary(name, "bytes\n" + lines, [*SINGLES, *entries]))
        tokens = [Token(Entry(256 + index), Entry(124)) for index in range(len(entries))]
        yield decodes(f"dictionary-{name}", purpose, "LZD-dictionary-file", tokens, b"|".join([*entries, b""]), setup)
    file = Attachment("spaced-name.dict", b"# First\n\n name\t two  words \t\nbytes\n")
    setup = Setup(header=True, dictionary=Dictionary(file, b"two  words", SINGLES))
    purpose = "The name may follow comments, and keeps only its inner spaces."
    yield encodes("dictionary-spaced-name", purpose, "LZD-dictionary-file LZD-header-name", b"ab", setup)
    setup = Setup(header=True, dictionary=dictionary("other-white-space", "bytes\n", name="a\f"))
    purpose = "Only spaces and tabs are trimmed, so a name keeps the form feed that ends it."
    yield encodes("dictionary-other-white-space", purpose, "LZD-dictionary-file LZD-header-name", b"a", setup)
    shortest = dictionary("shortest-name", 'bytes\n"XXXX"\n', [*SINGLES, b"XXXX"], name="X")
    setup = Setup(diction=2, header=True, dictionary=shortest)
    purpose = "A name of one byte is the shortest, and is not taken for the preset's."
    yield encodes("dictionary-shortest-name", purpose, "LZD-dictionary-file LZD-header-name", b"XXXX", setup)


def line_ends() -> Iterator[Case]:
    for name, purpose, lines in [
        ("lone-cr", "A lone CR ends a line among LFs, so later entries have higher indexes.", '"a"\r"b"\n"end"\n'),
        ("cr-ends-comment", "A comment ends at a lone CR, and an entry follows it.", '"a"\n# Next\r"b"\n"end"\n'),
        ("cr-lf", "The CR of CR LF is no part of its line.", '"a"\r\n62\r\n\r\n"end"\r\n'),
    ]:
        setup = Setup(diction=2, dictionary=dictionary(name, "bytes\n" + lines, [*SINGLES, b"a", b"b", b"end"]))
        cites, tokens = "COMMON-line-ends LZD-dictionary-file", [Token(Entry(256), Entry(257)), Token(Entry(258))]
        yield decodes(f"dictionary-{name}", purpose, cites, tokens, b"abend", setup)


def orders() -> Iterator[Case]:
    backwards = dictionary("backwards", "".join(each.hex() + "\n" for each in SINGLES[::-1]), SINGLES[::-1])
    purpose = "A dictionary of 256 entries in another order needs no wider index."
    yield encodes(
        "dictionary-backwards", purpose, "LZD-entry LZD-dictionary-file", b"\0ab\xff", Setup(dictionary=backwards)
    )
    repeats = dictionary(
        "repeats", '"ab"\n"z"\nbytes\n"ab"\nbytes\n"end"\n', [b"ab", b"z", *SINGLES, b"ab", *SINGLES, b"end"]
    )
    setup = Setup(diction=2, dictionary=repeats)
    purpose = "Equal entries each take an index, and the encoder uses the least."
    yield encodes(
        "dictionary-repeats",
        purpose,
        "LZD-encode-sources LZD-dictionary-file",
        b"abzyend",
        setup,
        Token(Entry(0), Entry(1)),
    )
    large = dictionary("large", "bytes\n" * 256 + '"far"\n', [*SINGLES * 256, b"far"])
    purpose = "Entry 65536 needs a third byte of index."
    yield encodes(
        "dictionary-past-65536",
        purpose,
        "LZD-entry LZD-number",
        b"far!",
        Setup(diction=3, dictionary=large),
        Entry(65536),
    )


def choices() -> Iterator[Case]:
    purpose = "A shorter entry makes the longer token, and an entry matches though its prefixes are none."
    setup = extended("overlapping", b"ab", b"abc", b"cdefg")
    yield encodes(
        "dictionary-shorter-base", purpose, "LZD-encode-longest", b"abcdefg", setup, Token(Entry(256), Entry(258))
    )
    # The entry xa hides the first abc from its own entry, whose index then costs 9 bits, as the pair does.
    ties = dictionary(
        "ties", '"xa"\n"0"\n"1"\n"2"\n"3"\n"abc"\nbytes\n', [b"xa", b"0", b"1", b"2", b"3", b"abc", *SINGLES]
    )
    for part, plain in [("base", b"yxabcabcz"), ("addition", b"yxabczabc")]:
        purpose = f"A pair beats a dictionary entry of equal cost as {part}."
        setup = Setup(diction=2, dictionary=ties)
        yield encodes(f"encode-tie-{part}-pair-before-entry", purpose, "LZD-encode-tie", plain, setup, Pair(0, 0))


def pair_bases() -> Iterator[Case]:
    word = counting(300)
    for rank, split, has in [(256, 45, Token(Pair(255, 42), Entry(256))), (257, 44, Token(Pair(0, 297), Entry(33)))]:
        setup = replace(extended(f"pair-base-{rank}", word[split:] + b"!?!?"), length=2)
        verdict = "the last that counts" if rank == 256 else "not a candidate"
        purpose = f"The best base would be the {rank}th longest pair, which is {verdict}."
        yield encodes(f"encode-pair-base-{rank}", purpose, "LZD-encode-longest", word * 2 + b"!?!?", setup, has)


def cases() -> Iterator[Case]:
    for group in (words, line_forms, line_ends, orders, choices, pair_bases):
        yield from group()
