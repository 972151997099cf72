"""Sizes and boundaries for a decoder."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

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
from lzconform.formats.lzd.builder import DEFAULT, DICTION, HISTORY, LENGTH, OFFSET, TEMPLATES
from lzconform.formats.lzd.sweeps import moves
from lzconform.formats.lzd.sweeps.moves import DECODER, ENTRY, PAIR, RECENT, ROLES, STREAM_ENDINGS, RankProbe
from lzconform.formats.script import Fill
from lzconform.vectors.sweep import Sweep

SHARING = replace(DECODER, shares=True)
SLOTS = [(DICTION, False), (OFFSET, False), (LENGTH, False), (HISTORY, False), (OFFSET, True), (HISTORY, True)]


def ends() -> Iterator[Sweep]:
    yield from sizes(DECODER, "stream", SIZES, STREAM_ENDINGS[:2])
    yield from sizes(DECODER, "stream", [*buffers(MIB), *MULTIPLES], STREAM_ENDINGS[2:3])
    yield from sizes(DECODER, "stream", buffers(128 * KIB, 256), STREAM_ENDINGS[3:6])
    yield from sizes(DECODER, "stream", [size + 1 for size in buffers(128 * KIB, 256)], STREAM_ENDINGS[6:])
    yield from sizes(SHARING, "data", [*SIZES, 2 * MIB, 3 * MIB], [ENTRY.last(False), PAIR.last(True)])
    yield from sizes(DECODER, "data", MULTIPLES, [PAIR.last(False)])
    others = [ENTRY.last(True), PAIR.last(False), RECENT.last(False), RECENT.last(True)]
    yield from sizes(SHARING, "data", sorted({*buffers(MIB, 256), *around([4 * KIB, 64 * KIB])}), others)
    yield from floor(DECODER, "stream", STREAM_ENDINGS[0], (16 * MIB + 1,))
    yield from floor(SHARING, "data", ENTRY.last(False), (8 * MIB, 10**7, 16 * MIB, 20 * MIB + 1))
    yield from floor(SHARING, "data", PAIR.last(True), (16 * MIB + 1,))
    for size in (4 * KIB, 64 * KIB, MIB):
        purpose = f"{size:,} bytes follow the end of the message, and are ignored."
        steps = Fill("data", 100), moves.trailing(size)
        yield sweep(DECODER, "size", f"trailing-{size}", purpose, "LZD-after-end", size, steps)


def fields() -> Iterator[Sweep]:
    """A field that starts at a place also stands for the one before it, which ends there."""
    for (category, high), template in product(SLOTS, TEMPLATES):
        probe, longest = RankProbe(category, high, template), template == "111"
        move = probe.move()
        yield from boundaries(DECODER, "stream", move, MIB if longest and not high else 128 * KIB, 2, range(move.bits))
        if longest and not high:
            yield from boundaries(DECODER, "stream", move, 100_000, 10, range(move.bits))
            yield from boundaries(DECODER, "stream", replace(probe, role="addition").move(), 64 * KIB)
    for index, kinds in enumerate(product(("entry", "pair", "history"), repeat=2)):
        move = moves.identifiers(*kinds)
        yield from boundaries(DECODER, "stream", move, MIB if index == 5 else 64 * KIB, 2, range(4))
        if index == 5:
            yield from boundaries(DECODER, "stream", move, 100_000, 10, range(4))
    yield from boundaries(DECODER, "stream", moves.longest_token(DEFAULT), 64 * KIB, 2, range(24, 71))
    for byte in 0x00, 0xFF:
        yield from boundaries(DECODER, "stream", moves.whole_byte(byte), 128 * KIB, 2, (0, 8))


def copies() -> Iterator[Sweep]:
    for role, base in product(ROLES, (2, 10)):
        top = MIB if base == 2 else 100_000
        yield from boundaries(DECODER, "data", ENTRY.copy(role), top, base)
        for move in PAIR.copy(role), RECENT.copy(role), *(moves.read_again(kind, role) for kind in ("pair", "history")):
            yield from boundaries(DECODER, "data", move, top, base, (0, 1, 9, 19, 20))
    for role in ROLES:
        yield from boundaries(DECODER, "data", moves.NEAREST.copy(role), 256 * KIB, 2, (0, 1, 9, 19, 20))
        yield from boundaries(DECODER, "data", moves.ZEROS.copy(role), 64 * KIB, 2, (0, 1, 9, 19, 20))
        roomy = replace(DECODER, gap=KIB, first=KIB)
        yield from boundaries(roomy, "data", moves.FARTHEST.copy(role), 256 * KIB, 2, (0, 1, 2, 129, 256, 257, 258))


def sweeps() -> Iterator[Sweep]:
    yield from ends()
    yield from fields()
    yield from copies()
    for size in (5_000, 100_000):
        yield in_pieces(replace(DECODER, style=PLAIN, ratio=0.6), size, "LZD-token")
