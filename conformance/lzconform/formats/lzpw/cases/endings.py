"""The ways in which a stream ends, rightly and wrongly."""

from collections.abc import Iterator

from bitarray import bitarray

from lzconform.formats.lzpw.builder import Rank, code
from lzconform.formats.lzpw.cases.build import bits_of, broken, decodes, ending_in, literals, ranks, raw
from lzconform.vectors.case import Case

KINDS = {"literals": int, "symbols": Rank}


def alignments() -> Iterator[Case]:
    for name, kind in KINDS.items():
        for padding in range(8):
            purpose = f"A block of {name} is followed by {padding} bits of padding, which are no count."
            yield decodes(f"end-{name}-padding-{padding}", purpose, "LZPW-end", ending_in(kind, -padding % 8))


def last_byte() -> Iterator[Case]:
    for left in (4, 8):
        tokens = [*ending_in(int, -left % 8), Rank(1)]
        purpose = f"A whole block starts with only {left} bits left, and is not padding."
        yield decodes(f"block-in-last-{left}-bits", purpose, "LZPW-end", tokens)
    tokens = [*ending_in(int, 1), *ranks(1, 1)]
    yield decodes(
        "last-block-starts-with-0", "A block in the last 7 bits starts with 0, as padding does.", "LZPW-end", tokens
    )
    purpose = "The last bytes of the stream are all zero, and are literals rather than padding."
    yield decodes("end-in-zero-literals", purpose, "LZPW-end", [*b"a\0\0"], b"a\0\0")
    purpose = "A count that starts with 8 zero bits is not the end."
    yield decodes("count-starts-with-zero-byte", purpose, "LZPW-end", [*ending_in(Rank, 0), *literals(55)])


def bad_padding() -> Iterator[Case]:
    for padding in (1, 2, 4, 7):
        sound = bits_of(ending_in(int if padding % 2 else Rank, 8 - padding))
        purpose = f"The last of {padding} padding bits is 1."
        yield broken(
            f"padding-{padding}-ends-in-1", purpose, "LZPW-padding LZPW-end", sound, bitarray("1".zfill(padding))
        )
    for name, purpose, kind, rest in [
        ("padding-starts-with-1", "Only the first of 7 padding bits is 1.", int, "1000000"),
        ("padding-has-inner-1", "Only a middle bit of the padding is 1.", Rank, "00100"),
        ("spare-zero-byte-after-literals", "Exactly 8 zero bits follow the literals, one too many.", int, "0" * 8),
        ("spare-zero-byte-after-symbols", "Exactly 8 zero bits follow the symbols, one too many.", Rank, "0" * 8),
        ("spare-zero-byte-after-padding", "A zero byte follows the padding.", int, "0" * 11),
        ("cut-in-count", "The stream stops in a count that has run for more than a byte.", Rank, "0010010101"),
    ]:
        yield broken(name, purpose, "LZPW-padding LZPW-end", bits_of(ending_in(kind, -len(rest) % 8)), bitarray(rest))
    yield broken("only-a-zero-byte", "One zero byte is not empty data.", "LZPW-padding", bitarray(), raw(b"\0"))
    purpose = "A final line feed is not trimmed from the stream."
    yield broken("spare-line-feed", purpose, "LZPW-padding", bits_of(ending_in(int, 0)), raw(b"\n"))


def truncation() -> Iterator[Case]:
    for name, purpose, kind, whole, rest in [
        ("after-literal-count", "A count of literals is the last thing in the stream.", Rank, code(1), ""),
        ("after-symbol-count", "Padding of two 1 bits is a count with no rank.", int, code(1), ""),
        ("literal-after-1-bit", "Only the first bit of a literal is there.", Rank, code(1), "1"),
        ("literal-after-7-bits", "A literal lacks only its last bit.", Rank, code(1), "0110001"),
        (
            "literal-in-zeros",
            "What looks like padding stands where a literal is due.",
            Rank,
            code(2) + raw(b"x"),
            "0000000",
        ),
        ("between-literals", "The stream stops at a byte's end, one literal short.", Rank, code(2) + raw(b"x"), ""),
        ("between-ranks", "The stream stops at a byte's end, one rank short.", int, code(2) + code(1), ""),
        ("rank-in-zeros", "What looks like padding stands where a rank is due.", int, code(2) + code(1), "000"),
        (
            "rank-before-last-bit",
            "A rank lacks its closing 1, which an EOF read as FF would supply.",
            int,
            code(1),
            "1",
        ),
        ("rank-in-digits", "A rank stops among its digits, which so far add up to a good rank.", int, code(1), "100"),
    ]:
        sound = bits_of(ending_in(kind, -(len(whole) + len(rest)) % 8)) + whole
        yield broken(f"cut-{name}", purpose, "LZPW-truncated", sound, bitarray(rest))
    purpose = "A stream of one byte cannot hold a literal."
    yield broken("cut-first-literal", purpose, "LZPW-truncated", code(1), bitarray("011000"))


def cases() -> Iterator[Case]:
    for group in (alignments, last_byte, bad_padding, truncation):
        yield from group()
