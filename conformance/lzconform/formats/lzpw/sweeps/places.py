"""Sizes and boundaries for a decoder."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from lzconform.formats.builder import PLAIN
from lzconform.formats.families import (
    KIB,
    MIB,
    MULTIPLES,
    SIZES,
    around,
    boundaries,
    buffers,
    floor,
    in_pieces,
    sizes,
    sweep,
)
from lzconform.formats.lzpw.builder import LzpwBuilder, code
from lzconform.formats.lzpw.sweeps import moves
from lzconform.formats.lzpw.sweeps.ages import mixed
from lzconform.formats.lzpw.sweeps.moves import DECODER, LITERALS, STREAM_ENDINGS
from lzconform.formats.script import Fill, Step, recall
from lzconform.vectors.sweep import Sweep

SHARING = replace(DECODER, shares=True)


def ends() -> Iterator[Sweep]:
    yield from sizes(DECODER, "stream", SIZES, STREAM_ENDINGS[:2])
    yield from sizes(DECODER, "stream", [*buffers(MIB), *MULTIPLES], STREAM_ENDINGS[2:3])
    some = buffers(128 * KIB, 256)
    yield from sizes(DECODER, "stream", sorted({*some, *(size + 1 for size in some)}), STREAM_ENDINGS[3:])
    literals, symbol, pending = [
        replace(move, cites=f"LZPW-end {move.cites}") for move in (LITERALS, moves.symbol(6), moves.pending(6))
    ]
    yield from sizes(SHARING, "data", [*SIZES, 2 * MIB, 3 * MIB], [literals, symbol])
    yield from sizes(DECODER, "data", MULTIPLES, [symbol])
    yield from sizes(SHARING, "data", sorted({*buffers(MIB), *around([4 * KIB, 64 * KIB])}), [pending])
    for size in (*around([512, 4 * KIB, 32 * KIB, 64 * KIB]), 128 * KIB, MIB):
        for name, count in ("data", size), ("stream", size - (len(code(size)) + 7) // 8):
            purpose, step = (
                f"The {name} has {size:,} bytes, in one block.",
                partial(LzpwBuilder.some_literals, count=count),
            )
            yield sweep(DECODER, "size", f"{name}-{size}-one-block", purpose, "LZPW-end LZPW-literal", size, [step])
    yield from floor(DECODER, "stream", STREAM_ENDINGS[0], ())
    yield from floor(SHARING, "data", symbol, (8 * MIB, 10**7, 16 * MIB, 20 * MIB + 1))
    yield from floor(SHARING, "data", literals, (16 * MIB + 1,))


def fields() -> Iterator[Sweep]:
    """Numbers one under a weight have every other digit set, so a digit that is lost or misplaced shows."""
    for move in moves.literal(1), moves.literal_count(4), moves.symbol_count(4), moves.rank(33):
        yield from boundaries(DECODER, "stream", move, MIB)
        yield from boundaries(DECODER, "stream", move, 100_000, 10)
    for move in [
        *map(moves.literal, (0, 2)),
        *(count(number) for count in (moves.literal_count, moves.symbol_count) for number in (1, 2, 21, 54)),
        *map(moves.rank, (1, 2, 4, 21)),
        *(moves.rank(value, before=()) for value in (1, 12)),
        *(moves.rank(value, after=()) for value in (1, 12)),
        moves.PENDING_RANK,
    ]:
        yield from boundaries(DECODER, "stream", move, 128 * KIB)
    yield from boundaries(replace(DECODER, first=512), "stream", moves.rank(232), 256 * KIB)
    yield from boundaries(replace(DECODER, first=4 * KIB), "stream", moves.rank(2583), 128 * KIB)
    yield from boundaries(replace(DECODER, first=64 * KIB), "stream", moves.rank(46367), 128 * KIB)
    yield from boundaries(replace(DECODER, first=MIB), "stream", moves.rank(832039), MIB, 2, (8, 16, 24, 27, 28))
    roomy = replace(DECODER, first=4 * KIB, gap=4 * KIB)
    yield from boundaries(roomy, "stream", moves.literal_count(2583), 128 * KIB)
    yield from boundaries(roomy, "stream", moves.symbol_count(232), 64 * KIB)
    for byte in 0x00, 0xFF:
        yield from boundaries(DECODER, "stream", moves.whole_bytes(byte), 128 * KIB, 2, (8,))
    for phase in range(8):
        purpose = f"One block of literals, which start at bit {phase} of a byte, lies across every place."
        size = MIB + 9 if phase in (0, 3) else 140_000
        lead = len(code(size))
        steps: list[Step] = [Fill("stream", 400 + phase - lead), partial(LzpwBuilder.some_literals, count=size), recall]
        yield sweep(DECODER, "boundary", f"long-block-at-bit-{phase}", purpose, "LZPW-literal", size, steps)


def phrases() -> Iterator[Sweep]:
    for base, top in (2, MIB), (10, 100_000):
        yield from boundaries(replace(DECODER, gap=256), "data", LITERALS, top, base)
        for move in moves.symbol(16), moves.pending(16):
            yield from boundaries(replace(DECODER, gap=256), "data", move, top, base, (0, 1, 2, 8, 14, 15, 16))
    for move in moves.symbol(300), moves.pending(300):
        yield from boundaries(
            replace(DECODER, first=64 * KIB, gap=4 * KIB), "data", move, MIB, 2, (0, 1, 150, 299, 300)
        )
    for move in moves.symbol(2), moves.pending(3):
        yield from boundaries(replace(DECODER, gap=256), "data", move, 128 * KIB)


def sweeps() -> Iterator[Sweep]:
    yield from ends()
    yield from fields()
    yield from phrases()
    yield in_pieces(replace(DECODER, style=PLAIN), 100_000, "LZPW-literal")
    purpose = "Thousands of blocks of both kinds arrive in pieces, so reads are short long after the first."
    cites = "COMMON-short-reads LZPW-fibonacci"
    yield sweep(DECODER, "boundary", "pieces-mixed", purpose, cites, 40_000, [partial(mixed, 15_000, 3)], pieces=True)
