"""Invalid messages. Each would decode if its one fault were overlooked."""

from collections.abc import Iterator

from bitarray import bitarray

from lzconform.formats.lzd.builder import CODES, Entry, History, LzdBuilder, Pair, Setup, Token
from lzconform.formats.lzd.cases.build import broken, counting, shifts, stream_of, text, unended
from lzconform.vectors.case import Case, invalid

X = Entry(ord("x"))


def cut(name: str, purpose: str, token: Token, field: int, kept: int) -> Case:
    """A stream that stops after `kept` bits of a field. Zeros in place of the lost bits would complete it."""
    before = next(each for each in shifts() if (LzdBuilder().add([*each, token]).fields[field] + kept) % 8 == 0)
    start = LzdBuilder().add([*before, token]).fields[field]
    return invalid(f"cut-{name}", purpose, "LZD-truncated", stream_of([*before, token])[: (start + kept) // 8], start)


def truncation() -> Iterator[Case]:
    yield invalid("empty-stream", "An empty stream has no end, and is not empty data.", "LZD-truncated", b"", 0)
    for name, purpose, token, field, kept in [
        ("between-tokens", "The stream stops after a whole token, with no end.", Token(X), 0, 0),
        ("in-base-identifier", "One 1 bit is left for a base identifier.", Token(X), 0, 1),
        ("in-addition-identifier", "One 0 bit is left for an addition identifier.", Token(X), 1, 1),
        ("before-lone-base", "Addition 00 does not end the message before the base's number.", Token(X), 2, 0),
        ("in-prefix", "The stream stops within a template's prefix.", Token(X), 2, 2),
        ("in-template-0", "The last rank lacks the last of its 3 bits.", Token(Entry(2)), 2, 2),
        ("in-template-10", "The last rank lacks the last of its 6 bits.", Token(Entry(10)), 2, 5),
        ("in-template-110", "The last rank lacks the last of its 9 bits.", Token(Entry(50)), 2, 8),
        ("in-template-111", "The last rank lacks the last of its 11 bits.", Token(X), 2, 10),
        ("between-offset-bytes", "An offset has only its high byte.", Token(Pair(1, 0)), 2, 3),
        ("before-length", "A pair has its offset and no length.", Token(Pair(1, 0)), 3, 0),
        ("in-length", "The length of a lone base lacks its last bit.", Token(Pair(1, 4)), 3, 5),
        ("between-history-bytes", "A history index has only its high byte.", Token(History(0)), 2, 3),
        ("before-addition", "A whole base does not end the message when an addition is due.", Token(X, X), 3, 0),
    ]:
        yield cut(name, purpose, token, field, kept)
    bits = next(bits for bits in map(unended, shifts()) if len(bits) % 8 == 7)
    yield invalid("cut-in-end", "One 0 bit of padding is only half of the end.", "LZD-truncated", bits, len(bits))


def spelled(*ranks: int) -> bitarray:
    return sum((CODES[rank] for rank in ranks), bitarray())


def bad_ranks() -> Iterator[Case]:
    opening = unended(text(b"ab"))
    for name, where, identifiers, sound, rest in [
        ("diction-rank-256", "a dictionary index", "11 00", (), (256,)),
        ("diction-rank-339", "a dictionary index", "11 00", (), (339,)),
        ("addition-rank-256", "an addition", "11 11", (0,), (256,)),
        ("offset-high-rank-256", "an offset's high byte", "01 00", (), (256, 0, 0)),
        ("offset-low-rank-256", "an offset's low byte", "01 00", (), (0, 256, 0)),
        ("length-rank-256", "a length", "01 00", (0, 0), (256,)),
        ("history-low-rank-256", "a history index's low byte", "10 00", (), (0, 256)),
    ]:
        before = opening + bitarray(identifiers) + spelled(*sound)
        purpose = f"Rank {max(rest)} in {where} would pass for {max(rest) - 256} in a byte."
        yield invalid(name, purpose, "LZD-rank-range", before + spelled(*rest) + bitarray("00"), len(before))


def bad_history() -> Iterator[Case]:
    three = text(b"abcdef")
    for name, purpose, before, token, field in [
        (
            "empty-for-base",
            "The first token asks for history, in a stream that starts with 80.",
            [],
            Token(History(0)),
            2,
        ),
        (
            "empty-for-addition",
            "The first token's addition asks for history, which its base is not.",
            [],
            Token(X, History(0)),
            3,
        ),
        ("at-count-in-base", "A base's index equals the number of tokens.", three, Token(History(3), X), 2),
        (
            "at-count-in-addition",
            "An addition's index equals the number of tokens before its own.",
            three,
            Token(X, History(3)),
            3,
        ),
        (
            "at-count-in-lone-base",
            "The index of a base that ends the message is checked too.",
            three,
            Token(History(3)),
            2,
        ),
        ("256-of-3", "The index passes for 0 if its high byte is lost.", three, Token(History(256), X), 2),
        ("32768-of-3", "The index is negative in 16 bits.", three, Token(History(32768), X), 2),
        ("65535-of-3", "The index is -1 in 16 bits, and 0 once 1 is added.", three, Token(History(65535), X), 2),
        (
            "256-of-256",
            "The index is one past a history that exactly fills 256 slots.",
            text(counting(512)),
            Token(History(256), X),
            2,
        ),
    ]:
        yield broken(f"history-{name}", purpose, "LZD-history-index", before, token, field)


def wide_indexes() -> Iterator[Case]:
    for name, why, index in [
        ("2-16", "passes for 0 in 16 bits", 2**16),
        ("2-31", "is negative in 32 bits", 2**31),
        ("greatest", "is -1 in 32 bits", 2**32 - 1),
    ]:
        purpose = f"The history index {index} {why}."
        yield broken(
            f"history-index-{name}",
            purpose,
            "LZD-history-index",
            text(b"ab"),
            Token(History(index)),
            2,
            Setup(history=4),
        )
        purpose = f"The dictionary index {index} {why}."
        yield broken(f"entry-index-{name}", purpose, "LZD-entry-index", [], Token(Entry(index)), 2, Setup(diction=4))
    purpose = "Index 256 is one past the preset, and passes for 0 in a byte."
    yield broken("entry-past-preset", purpose, "LZD-entry-index", [], Token(X, Entry(256)), 3, Setup(diction=2))
    purpose = "The bad dictionary index is the base's, and a sound addition follows it."
    yield broken("entry-index-in-base", purpose, "LZD-entry-index", [], Token(Entry(256), X), 2, Setup(diction=2))


def cases() -> Iterator[Case]:
    for group in (truncation, bad_ranks, bad_history, wide_indexes):
        yield from group()
