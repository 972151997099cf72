"""The parameters that change the table: promote and max_symbols."""

from collections.abc import Iterator

from lzconform.formats.lzpw.builder import Setup, code
from lzconform.formats.lzpw.cases.build import bits_of, broken, decodes, encodes, literals, ranks
from lzconform.formats.noise import noise
from lzconform.vectors.case import Case, valid

NONE, FAMILY = Setup("none"), Setup("family")
LETTERS = bytes(b"aaabbcd\xff"[byte & 7] for byte in noise("letters", 900))


def examples() -> Iterator[Case]:
    for name, cites, stream, plain, setup in [
        ("family", "LZPW-promote-family", "6c 2c 5f b1 fe c9 b0", b"ababcabdabc", FAMILY),
        ("pruning", "LZPW-prune", "1b 0b 13 1b 0b 17 80", b"abcabab", Setup(max_symbols=2)),
    ]:
        purpose = f"The spec's example of {cites}."
        yield valid(f"example-{name}", purpose, cites, bytes.fromhex(stream), plain, True, parameters=setup.parameters)


def promotion() -> Iterator[Case]:
    tokens = [*b"abcd", *ranks(3, 1, 3, 7)]
    purpose = "Ranks stay as they were made, that of a pending symbol too."
    yield decodes("none-keeps-ranks", purpose, "LZPW-promote-none", tokens, b"abcdcdabcdcdc", NONE)
    for name, purpose, plain in [
        ("moves-grandchildren", "All descendants move, not only children.", b"baabababbaab"),
        ("keeps-order-not-age", "Descendants keep their order, and are not sorted by age.", b"baaaaaaaaaaaabaaaaa"),
        (
            "keeps-order-not-depth",
            "Descendants keep their order, and are not sorted by depth.",
            b"babaaabbaabaabababababaaaa",
        ),
        ("moves-newest", "The newest symbol moves with its parent.", b"bababaabb"),
        ("leaves-ancestors", "A symbol's ancestors do not move with it.", b"baaabaaabba"),
    ]:
        yield encodes(f"family-{name}", purpose, "LZPW-promote-family", plain, FAMILY)
    purpose = "The child of an equal symbol has the used one as a prefix, but does not move."
    tokens = [*b"abab", *ranks(3), *b"c", *ranks(2, 2)]
    yield decodes("family-by-descent", purpose, "LZPW-promote-family", tokens, b"abababcabab", FAMILY)


def pruning() -> Iterator[Case]:
    for name, purpose, plain, size in [
        ("not-before-full", "A table that has just become full still has its first symbol.", b"abcab", 3),
        ("oldest-not-last", "The oldest symbol goes, not the one of last rank.", b"abaab", 2),
        ("closes-gap", "The new symbol goes to the end, not into the pruned one's place.", b"baccc", 2),
        ("spares-parent", "A symbol with a child stays, though it is the oldest.", b"bbbabb", 2),
        ("frees-parent", "A symbol can go once its last child has gone.", b"bbbbaba", 2),
        ("freed-parent-keeps-age", "Losing a child does not make a symbol recent.", b"bbbbaaabb", 3),
        ("counts-children", "A symbol that loses one of two children still stays.", b"aaaaababaaa", 4),
        ("newest-symbol", "The newest symbol goes if no other can.", b"bbbaaa", 2),
    ]:
        yield encodes(f"prune-{name}", purpose, "LZPW-prune", plain, Setup(max_symbols=size))
    purpose = "Moving as a descendant does not make a symbol recent."
    yield encodes("prune-family-move-is-no-use", purpose, "LZPW-prune", b"aaabaaaab", Setup("family", 3))
    purpose = "Of two equal symbols, only the one that has a child is spared."
    tokens = [*b"abab", *ranks(3), *b"cd", *ranks(1, 2, 3)]
    yield decodes("prune-equal-symbols", purpose, "LZPW-prune", tokens, setup=Setup(max_symbols=5))


def nothing_to_prune() -> Iterator[Case]:
    one, two = Setup(max_symbols=1), Setup(max_symbols=2)
    purpose = "The only childless symbol is the phrase just coded, so nothing is appended."
    yield encodes("prune-none-spares-phrase", purpose, "LZPW-prune-none", b"a" * 12, two)
    purpose = "With no pending symbol, the last rank is a finished one and does not grow."
    yield decodes("prune-none-no-pending", purpose, "LZPW-prune-none", [*b"a", *ranks(1, 1, 1)], b"a" * 7, one)
    purpose = "A symbol that was spared as the phrase can go after the next one."
    yield encodes("prune-none-then-prune", purpose, "LZPW-prune-none LZPW-prune", b"aaabbbaaa", one)
    purpose = "No rank stands for the symbol that was not appended."
    sound = bits_of(list(b"a"), one) + code(2) + code(1)
    yield broken("rank-of-unappended-symbol", purpose, "LZPW-rank-range LZPW-prune-none", sound, code(2), one)
    purpose = "A rank past max_symbols is invalid, however many symbols were made."
    yield broken(
        "rank-past-max-symbols", purpose, "LZPW-rank-range LZPW-prune", bits_of(list(b"abcd")) + code(1), code(3), two
    )


def combinations() -> Iterator[Case]:
    for promote, cites in [("none", "LZPW-promote-none"), ("family", "LZPW-promote-family")]:
        purpose = f"Hundreds of phrases keep their ranks right under promote={promote}."
        yield encodes(f"{promote}-long", purpose, cites, LETTERS, Setup(promote))
    for promote in ("none", "symbol", "family"):
        purpose = f"A table of 24 is pruned hundreds of times under promote={promote}, so stale links show."
        yield encodes(f"prune-long-{promote}", purpose, "LZPW-prune", LETTERS, Setup(promote, 24))
    purpose = "A table of 256 is pruned at that size, which does not fit a byte."
    yield decodes(
        "max-symbols-256", purpose, "LZPW-prune", literals(260) + ranks(1, 255, 256), setup=Setup(max_symbols=256)
    )
    purpose = "The greatest bound is neither negative nor allocated at the start."
    yield encodes("max-symbols-greatest", purpose, "LZPW-prune", b"abcabcabc", Setup(max_symbols=2**32 - 1))


def cases() -> Iterator[Case]:
    for group in (examples, promotion, pruning, nothing_to_prune, combinations):
        yield from group()
