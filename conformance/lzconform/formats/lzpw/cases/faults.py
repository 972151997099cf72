"""Numbers that are too great. Each stream would be valid if its number wrapped or were clamped."""

from collections.abc import Iterator

from bitarray import bitarray

from lzconform.formats.lzpw.builder import WEIGHTS, code
from lzconform.formats.lzpw.cases.build import bits_of, broken, literals, ranks, raw
from lzconform.vectors.case import Case

ONE_LITERAL = bits_of(list(b"a"))


def ranks_past_table() -> Iterator[Case]:
    for name, purpose, before, rank in [
        ("first-table", "Rank 2 is asked of a table that has only its pending symbol.", [*b"a"], 2),
        ("later-block", "The rank is one past the pending symbol, in a later block.", [*b"ab", *ranks(1), *b"c"], 5),
        ("256-symbols", "The rank is one past a table that exactly fills 256 slots.", literals(256), 257),
    ]:
        yield broken(f"rank-past-{name}", purpose, "LZPW-rank-range", bits_of(before) + code(1), code(rank))
    sound = bits_of(list(b"ab")) + code(2) + code(1)
    purpose = "The table grows by one for each rank, not by the block's count at once."
    yield broken("rank-past-within-block", purpose, "LZPW-rank-range", sound, code(4))
    sound = bits_of(list(b"ab")) + code(2)
    purpose = "A bad rank is not forgotten because good blocks follow."
    yield broken("rank-past-then-valid", purpose, "LZPW-rank-range", sound, code(3) + code(1) + ONE_LITERAL)


def great_ranks() -> Iterator[Case]:
    for name, why, rank in [
        ("2-8-plus-1", "passes for 1 in a byte", 2**8 + 1),
        ("2-16-plus-1", "passes for 1 in 16 bits", 2**16 + 1),
        ("2-31", "is the first to be negative in 32 bits", 2**31),
        ("2-31-plus-1", "is negative in 32 bits, and 1 without its sign bit", 2**31 + 1),
        ("2-32", "is the greatest number, and 0 in 32 bits", 2**32),
    ]:
        yield broken(f"rank-{name}", f"Rank {rank} {why}.", "LZPW-rank-range", ONE_LITERAL + code(1), code(rank))


def great_counts() -> Iterator[Case]:
    for name, why, size in [
        ("2-8-plus-1", "passes for 1 in a byte", 2**8 + 1),
        ("2-16-plus-1", "passes for 1 in 16 bits", 2**16 + 1),
        ("2-29-plus-1", "needs only 8 bits if that is worked out in 32", 2**29 + 1),
    ]:
        purpose = f"A count of {size} literals {why}, and one literal follows."
        yield broken(f"literal-count-{name}", purpose, "LZPW-truncated", code(size) + raw(b"a"), bitarray())
    for name, why, size in [("2-31", "negative", 2**31), ("2-32", "0", 2**32)]:
        for kind, before in [("literal", bitarray()), ("symbol", ONE_LITERAL)]:
            purpose = f"A count of {size} {kind}s is {why} in 32 bits, which would make an empty block."
            yield broken(f"{kind}-count-{name}", purpose, "LZPW-truncated", before + code(size), bitarray())


def out_of_range() -> Iterator[Case]:
    places = {
        "literal-count": (bitarray(), raw(b"a")),
        "symbol-count": (ONE_LITERAL, code(1)),
        "rank": (ONE_LITERAL + code(1), bitarray()),
    }
    for place, (before, after) in places.items():
        for name, why, number in [
            ("2-32-plus-1", "is the first out of range, and passes for 1 in 32 bits", 2**32 + 1),
            ("2-64-plus-1", "passes for 1 in 64 bits", 2**64 + 1),
            (
                "of-48-bits",
                "has a code one bit too long, and is 1 if the weight past the last counts as 0",
                WEIGHTS[46] + 1,
            ),
        ]:
            purpose = f"The {place.replace('-', ' ')} {number} {why}."
            yield broken(f"{place}-{name}", purpose, "LZPW-number-range", before, code(number) + after)
    purpose = "A code of 300 bits runs off any table of weights, and is 1 if its last digit is lost."
    long_code = bitarray("1" + "0" * 297 + "11")
    yield broken("literal-count-of-300-bits", purpose, "LZPW-number-range", bitarray(), long_code + raw(b"a"))
    purpose = "A long stretch of zero bytes is a code that never ends, not padding."
    yield broken("zero-bytes-after-block", purpose, "LZPW-number-range", ONE_LITERAL, raw(bytes(64)))
    purpose = "The stream stops just as a rank has run for 47 bits, which makes it too great, not cut."
    sound = bits_of(list(b"ab")) + code(2) + code(2)
    yield broken("rank-unended-at-47-bits", purpose, "LZPW-number-range", sound, bitarray(47))


def cases() -> Iterator[Case]:
    for group in (ranks_past_table, great_ranks, great_counts, out_of_range):
        yield from group()
