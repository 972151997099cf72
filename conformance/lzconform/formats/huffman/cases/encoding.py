"""Data that trips encoders."""

from collections.abc import Iterator

from lzconform.formats.huffman.cases.build import canonical
from lzconform.formats.huffman.trees import Tree, comb_data
from lzconform.formats.noise import noise
from lzconform.vectors.case import Case

WEIGHT = "HUFFMAN-encode-tree"
TIE = "HUFFMAN-encode-tie HUFFMAN-encode-tree"
A, B, C, D, E, F = b"a", b"b", b"c", b"d", b"e", b"f"


def cases() -> Iterator[Case]:
    for topic in weights, ties, large_counts, long_codes, long_inputs:
        yield from topic()


def weights() -> Iterator[Case]:
    rows: list[tuple[str, str, bytes, Tree]] = [
        ("lighter-first-byte", "The lighter leaf goes left when it appears first.", b"abb", (A, B)),
        ("lighter-second-byte", "The lighter leaf goes left when it appears last.", b"aab", (B, A)),
        ("lighter-join", "A join that is lighter than a leaf goes left.", b"abbcccc", ((A, B), C)),
        ("heavier-join", "A join weighs the sum of its parts.", b"aabbbcccc", (C, (A, B))),
        ("join-waits", "A heavy join waits while lighter leaves pair.", b"aaabbbbcccccdddddd", ((A, B), (C, D))),
    ]
    for name, purpose, data, tree in rows:
        yield canonical(f"encode-{name}", purpose, WEIGHT, data, tree)


def ties() -> Iterator[Case]:
    rows: list[tuple[str, str, bytes, Tree]] = [
        ("later-leaf", "Of two equal leaves the later goes left.", b"ab", (B, A)),
        ("not-by-value", "Equal leaves go by appearance, not by byte value.", b"ba", (A, B)),
        ("first-appearance", "Equal leaves go by their first appearance, not their last.", b"abba", (B, A)),
        ("three-leaves", "The two latest of three equal leaves are joined.", b"bca", (B, (A, C))),
        ("for-right-child", "A tie for second place goes to the later leaf.", b"aabbc", (A, (C, B))),
        ("join-before-leaf", "A join goes before a leaf of its weight.", b"aabc", ((C, B), A)),
        ("join-before-two-leaves", "A join is taken before either equal leaf.", b"aabbcd", (A, ((D, C), B))),
        ("later-join", "Of two equal joins the later goes left.", b"abcd", ((B, A), (D, C))),
        ("three-joins", "The two latest of three equal joins are joined.", b"abcdef", ((F, E), ((B, A), (D, C)))),
        ("two-joins-and-leaf", "Both equal joins go before an equal leaf.", b"eeabcd", (E, ((B, A), (D, C)))),
        (
            "digit-keys",
            "Digits keep their order, as the keys of a JavaScript object do not.",
            b"2a1",
            (b"2", (b"1", A)),
        ),
    ]
    for name, purpose, data, tree in rows:
        yield canonical(f"encode-tie-{name}", purpose, TIE, data, tree)
    purpose = "Dozens of leaves share a few weights, so an unstable sort or heap changes the tree."
    data = b"".join(bytes([byte]) * (1 + byte % 4) for byte in noise("ties", 60))
    yield canonical("encode-tie-many", purpose, TIE, data)
    purpose = "Weights of 2, 10 and 9 are compared as numbers, not as text."
    yield canonical("encode-weights-are-numbers", purpose, WEIGHT, A * 2 + B * 10 + C * 9, (B, (A, C)))


def large_counts() -> Iterator[Case]:
    for count in 1 << 8, 1 << 16:
        purpose = (
            f"A count of exactly {count} wraps to 0 in a narrow counter, and bytes that follow it need leaves too."
        )
        yield canonical(f"encode-count-{count}", purpose, WEIGHT, A * count + B + C * 2, ((B, C), A))
    purpose = "Counts above 2^15 and a join above 2^16 keep their order, and do not wrap."
    data = A * 32768 + B * 32769 + C * 32770
    yield canonical("encode-join-weight-past-65536", purpose, WEIGHT, data, (C, (A, B)))


def long_codes() -> Iterator[Case]:
    for depth, register in (9, "a byte"), (17, "16 bits"):
        purpose = f"Fibonacci counts give codes of {depth} bits, too long for {register}."
        yield canonical(f"encode-depth-{depth}", purpose, WEIGHT, comb_data(depth))


def long_inputs() -> Iterator[Case]:
    purpose = "Noise has 256 leaves of close weights, and a stream past 64 KiB that is longer than the data."
    yield canonical("encode-noise-past-64-kib", purpose, f"{WEIGHT} HUFFMAN-code", noise("flat", 66000))
    purpose = "Skewed counts give codes of many lengths, which straddle every buffer's edge."
    draws = zip(noise("skew", 9000), noise("mask", 9000), noise("more", 9000), strict=True)
    yield canonical("encode-skewed", purpose, f"{WEIGHT} HUFFMAN-code", bytes(a & b & c for a, b, c in draws))
