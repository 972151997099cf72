"""Ranks, move-to-front tables and widths."""

from collections.abc import Iterator

from lzconform.formats.lzd.builder import CATEGORIES, DEFAULT, TEMPLATES, Entry, History, Pair, Setup, Token
from lzconform.formats.lzd.cases.build import counting, decodes, encodes, run, text
from lzconform.vectors.case import Case

SIXTEEN = text(counting(16))


def first_use(category: str, value: int) -> list[Token]:
    """Tokens whose last has `value` as the first number of a category, so that its rank is the value."""
    if category == "diction":
        return [Token(Entry(value))]
    if category == "history":
        return [*text(counting(2 * value + 2)), Token(History(value), History(value))]
    pair = Pair(value, 2) if category == "offset" else Pair(1, value)
    return [*text(counting(value // 2 * 2 + 8)), Token(pair, Entry(33))]


def templates() -> Iterator[Case]:
    for category in CATEGORIES:
        for prefix, ranks in TEMPLATES.items():
            for which, rank in ("first", ranks[0]), ("last", ranks[-1]):
                purpose = f"Rank {rank} in the {category} table is the {which} of template {prefix}."
                yield decodes(f"{category}-rank-{rank}", purpose, "LZD-rank", first_use(category, rank))


def tables() -> Iterator[Case]:
    for name, purpose, tokens in [
        ("shifts-not-swaps", "The values before a coded byte move back; none swaps with it.", text(b"\5\0\4\1\5\6")),
        ("within-token", "The addition's rank is from the table as its base left it.", text(b"zzyz")),
        (
            "from-last-rank",
            "Every byte comes from rank 255, so the whole table turns over.",
            text(bytes(range(255, -1, -1)) + b"\xff\xfd"),
        ),
        (
            "one-for-each-category",
            "One value in all four categories has its starting rank in each.",
            [*SIXTEEN, *text(b"\5\5"), Token(Pair(5, 5), History(5))],
        ),
        (
            "shared-by-offset-bytes",
            "An offset's low byte is ranked after its high byte has moved.",
            [*text(counting(270)), Token(Pair(257, 1), Pair(256, 1))],
        ),
        (
            "shared-by-history-bytes",
            "An index's low byte is ranked after its high byte has moved.",
            [*text(counting(520)), Token(History(257), History(256))],
        ),
        (
            "leading-zero-moves",
            "A leading zero byte is coded, and moves to the front like any other.",
            [*SIXTEEN, Token(Pair(7, 1), Pair(7, 1)), Token(History(7), History(7))],
        ),
        (
            "shared-by-base-and-addition",
            "Bases and additions move each other's ranks.",
            [*SIXTEEN, Token(Pair(9, 4), History(6)), Token(History(6), Pair(9, 4))],
        ),
    ]:
        yield decodes(f"table-{name}", purpose, "LZD-move-to-front LZD-number", tokens)


def values() -> Iterator[Case]:
    purpose = "Pairs of 127 to 131 and 255 to 257 bytes overflow a signed or unsigned byte, before or after adding 3."
    tokens = text(counting(260)) + [
        Token(Pair(1, a), Pair(2, b)) for a, b in [(124, 125), (127, 128), (252, 253), (254, 0)]
    ]
    yield decodes("length-around-byte-limits", purpose, "LZD-pair LZD-number", tokens)
    purpose = "Offsets with a low byte of 7F, 80 or FF under a high byte show sign extension and byte order."
    tokens = [*text(counting(600)), Token(Pair(383, 1), Pair(384, 1)), Token(Pair(511, 1), Pair(512, 1))]
    yield decodes("offset-high-and-low-byte", purpose, "LZD-number", tokens)
    purpose = "Indexes with a low byte of 7F, 80 or FF under a high byte show sign extension and byte order."
    tokens = [*text(counting(1030)), Token(History(383), History(384)), Token(History(511), History(512))]
    yield decodes("history-high-and-low-byte", purpose, "LZD-number", tokens)
    purpose = "Offsets 32767 and 32768 lie either side of the limit of a signed 16-bit number."
    tokens = [*SIXTEEN, *run(32760), Token(Pair(32767, 1), Pair(32768, 1))]
    yield decodes("offset-around-32768", purpose, "LZD-number LZD-pair", tokens)


def widths() -> Iterator[Case]:
    plain = b"abcdefgh-cdefg-abcd+efab"
    for category, default in zip(CATEGORIES, DEFAULT.widths, strict=True):
        for width in sorted({1, 2, 3, 4} - {default}):
            setup = DEFAULT.wider(category, width)
            purpose = f"With {category}={width} numbers of that category, and no others, take {width} ranks."
            yield encodes(f"{category}-width-{width}", purpose, "LZD-number", plain, setup)
    yield encodes(
        "all-widths-4", "A token of four-byte numbers is longer than 32 bits.", "LZD-number", plain, Setup(4, 4, 4, 4)
    )


def wide_values() -> Iterator[Case]:
    for name, why, offset in [
        ("2-24-plus-1", "passes for 1 if its top byte is lost", 2**24 + 1),
        ("2-31", "is negative in 32 bits", 2**31),
        ("greatest", "wraps into the message when the length is added in 32 bits", 2**32 - 1),
    ]:
        purpose = f"The offset {offset} reads zeros, and {why}."
        tokens = [*text(b"abcdef"), Token(Pair(offset, 1))]
        yield decodes(
            f"offset-{name}", purpose, "LZD-number LZD-window-zeros", tokens, b"abcdef" + bytes(4), Setup(offset=4)
        )
    purpose = "An offset and a length above 65535 copy real data."
    tokens = [*SIXTEEN, *run(65530), Token(Pair(65536, 1), Pair(0, 65540))]
    yield decodes(
        "offset-and-length-past-65535", purpose, "LZD-number LZD-pair", tokens, setup=Setup(offset=3, length=3)
    )


def cases() -> Iterator[Case]:
    for group in (templates, tables, values, widths, wide_values):
        yield from group()
