"""Counts and ranks, on either side of each change in the length of their code."""

from collections.abc import Iterator
from itertools import chain

from lzconform.formats.lzpw.builder import WEIGHTS
from lzconform.formats.lzpw.cases.build import bits_of, decodes, literals, meaning, ranks
from lzconform.vectors.case import Case, valid

BYTE_LIMITS = {
    128: "is negative in a signed byte",
    255: "is the greatest that a byte holds",
    256: "wraps to 0 in a byte",
}


def edges(last_weight: int) -> dict[int, str]:
    """Numbers, and what is special about each."""
    weights = [weight for weight in WEIGHTS if weight <= last_weight]
    below = {weight - 1: f"is the last with a code of {size} bits" for size, weight in enumerate(weights[1:], 2)}
    return below | {weight: f"is the first with a code of {size} bits" for size, weight in enumerate(weights, 2)}


def small_numbers() -> Iterator[Case]:
    for size, why in (edges(13) | BYTE_LIMITS).items():
        purpose = f"A count of {size} literals, which {why}."
        yield decodes(f"literal-count-{size}", purpose, "LZPW-fibonacci LZPW-blocks LZPW-literal", literals(size))
    for size, why in (edges(5) | {256: BYTE_LIMITS[256]}).items():
        tokens = literals(2 * size + 1) + ranks(*range(1, 2 * size, 2))
        purpose = f"A count of {size} symbols, which {why}."
        yield decodes(f"symbol-count-{size}", purpose, "LZPW-fibonacci LZPW-blocks", tokens)
    for rank, why in (edges(13) | BYTE_LIMITS).items():
        tokens = literals(rank + 1) + ranks(rank)
        yield decodes(f"rank-{rank}", f"Rank {rank}, which {why}.", "LZPW-fibonacci LZPW-symbol", tokens)


def sweeps() -> Iterator[Case]:
    tokens = literals(400) + ranks(*range(2, 400), 399, 1)
    yield decodes("every-rank-to-399", "One wrong entry in a table of codes shows.", "LZPW-fibonacci", tokens)
    tokens = [token for size in range(1, 41) for token in literals(size) + ranks(*range(size, 0, -1))]
    purpose = "Blocks of both kinds have each count in turn, so a count left over from an earlier block shows."
    yield decodes("every-count-to-40", purpose, "LZPW-blocks LZPW-fibonacci", tokens)


def large_table() -> Case:
    tokens = literals(4200) + ranks(4095, 4097, 4099, 4150, 4204, 4096, 4206)
    purpose = "The table neither freezes nor starts afresh at 4096 symbols, as that of a 12-bit LZW does."
    return decodes("table-past-4096", purpose, "LZPW-append LZPW-symbol", tokens)


def largest_table() -> Case:
    # Literals make every pair of bytes a symbol. Then the pairs at even places are used, and then those at odd ones.
    every_pair = ([low, high] if high > low else [low] for low in range(256) for high in range(low, 256))
    tokens = [*chain.from_iterable(every_pair), *ranks(*range(1, 65536, 2), *range(32769, 65537))]
    far = sorted(rank for rank in {*edges(121393), 32767, 32768, 65535, 65536, 65537} if rank > 399)
    # These have a 1 as their seventh bit from the end, which the 26-bit code after them can push out of 32 bits.
    far += range(81800, 82600, 100)
    for spacer, rank in enumerate(far):
        # A spacer keeps neighbours from spelling a longer symbol.
        tokens += ranks(rank, 122000 + 223 * spacer)
    tokens += ranks(len(tokens), len(tokens) + 1, 121500, len(tokens) + 2, 121000, 1)
    purpose = "Both counts, ranks, prefixes and positions pass 16 bits, with ranks at each change of code length."
    cites = "LZPW-append LZPW-fibonacci LZPW-encode"
    return valid("table-past-65536", purpose, cites, bits_of(tokens), meaning(tokens), canonical=True)


def cases() -> Iterator[Case]:
    yield from small_numbers()
    yield from sweeps()
    yield large_table()
    yield largest_table()
