"""Valid streams."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from lzconform.formats.families import (
    KIB,
    MIB,
    MULTIPLES,
    SIZES,
    around,
    boundaries,
    end_marks,
    floor,
    in_pieces,
    powers,
    shifts,
    sizes,
    sweep,
    unstored,
)
from lzconform.formats.lz77.builder import LITERAL_BITS, MATCH_BITS, SHORTEST, Lz77Builder, Match, filler
from lzconform.formats.lz77.sweeps import moves
from lzconform.formats.lz77.sweeps.moves import (
    END_LITERAL,
    END_NEXT,
    ENDINGS,
    LAST_MATCH,
    LITERALS,
    PROSE,
    padded,
    styled,
)
from lzconform.formats.script import Fill, recall
from lzconform.vectors.sweep import Sweep

REFILLED = (4096, 4098, 4099, 65536, 65538, 65539, *(size + 1 for size in powers(2, 64 * KIB, least=KIB)))
"""The last token, and the question of whether 8 bits remain, lie across a refill of the commonest buffers."""


def sweeps() -> Iterator[Sweep]:
    for topic in ends, fields_across, copies_across, extremes, long_streams:
        yield from topic()


def ends() -> Iterator[Sweep]:
    for length in sorted({*SIZES, *REFILLED}):
        paddings = range(8) if length in REFILLED else (0, 7) if length.bit_count() == 1 else (length % 8,)
        yield from sizes(LITERALS, "stream", [length], [padded(end, bits) for end in ENDINGS for bits in paddings])
    yield from sizes(LITERALS, "data", SIZES, ENDINGS)
    yield from sizes(LITERALS, "stream", MULTIPLES, [padded(END_LITERAL, 3)])
    yield from sizes(LITERALS, "data", MULTIPLES, [END_LITERAL])
    yield from sizes(styled("mixed"), "data", powers(2, 2 * MIB, least=KIB), [LAST_MATCH])
    yield from sizes(PROSE, "stream", around((4096, 65536)), [padded(end, n) for end in ENDINGS for n in (0, 7)])
    yield from sizes(PROSE, "data", (4096, 65536), ENDINGS)
    yield from sizes(styled("prose-long"), "data", around(powers(2, MIB, least=8 * KIB)), [LAST_MATCH])


def fields_across() -> Iterator[Sweep]:
    yield from shifts(LITERALS, "stream", "literals", "LZ77-literal", LITERAL_BITS, 128 * KIB)
    for probe in moves.ONES_LITERAL, moves.ONES_MATCH, moves.ONES_NEXT:
        depths = range(
            probe.bits + (probe is not moves.ONES_MATCH)
        )  # Where a match's fields end, its next byte starts.
        yield from boundaries(LITERALS, "stream", probe, MIB, 2, depths)
        yield from boundaries(LITERALS, "stream", probe, 100_000, 10, depths)
    yield from shifts(styled("mixed"), "stream", "matches", "LZ77-token LZ77-next", MATCH_BITS, 128 * KIB)
    yield from shifts(PROSE, "stream", "literals", "LZ77-literal", LITERAL_BITS, 128 * KIB)
    yield from shifts(styled("prose-mixed"), "stream", "matches", "LZ77-token", MATCH_BITS, 64 * KIB)
    yield from end_marks(LITERALS, "stream", Lz77Builder.literals, [LITERAL_BITS])
    yield from end_marks(LITERALS, "data", Lz77Builder.literals)
    for setting in LITERALS, styled("mixed"):
        yield in_pieces(setting, 70_000, "LZ77-token")


def copies_across() -> Iterator[Sweep]:
    spaced = replace(LITERALS, gap=128, first=128)
    for probe in moves.TARGET, moves.SOURCE, *moves.OVERLAPS:
        yield from boundaries(spaced, "data", probe, 128 * KIB, depths=range(17))
    yield from boundaries(spaced, "data", moves.OVERLAPS[-1], 100_000, 10)
    yield from shifts(styled("farthest"), "data", "copies from offset 4095", "LZ77-copy", 16, MIB)
    yield from shifts(styled("near"), "data", "copies from near by", "LZ77-copy", 16, 128 * KIB)
    yield from shifts(styled("overlap"), "data", "overlapping copies", "LZ77-overlap", 16, 256 * KIB)
    yield from shifts(styled("shortest"), "data", "copies of 3 bytes", "LZ77-copy", 4, MIB)
    yield from shifts(styled("prose-mixed"), "data", "matches", "LZ77-copy LZ77-overlap", 8, 128 * KIB)
    yield from shifts(styled("prose-long"), "data", "copies of 4095 bytes", "LZ77-overlap", 4, MIB)
    longest, roomy = (
        moves.copy("length-4095", "the longest copy", "LZ77-overlap", 4095, 13),
        replace(PROSE, gap=8192, first=8192),
    )
    yield from boundaries(roomy, "data", longest, 256 * KIB, depths=(0, 1, 2, 255, 256, 2048, 4094, 4095, 4096))


def extremes() -> Iterator[Sweep]:
    def every_offset(builder: Lz77Builder, length: int) -> None:
        for offset in range(builder.farthest, 0, -1):
            builder.match(length, offset, bytes([offset * 7 % 251]))

    def to_first_byte(builder: Lz77Builder) -> None:
        while builder.size <= builder.farthest:
            builder.copy(SHORTEST, builder.size)

    def every_length(builder: Lz77Builder, lengths: Iterable[int]) -> None:
        for length in lengths:
            builder.literals(builder.noise(15))
            builder.copy(length, 2 + length % 14)

    for setting, window in (LITERALS, 4095), (PROSE, 15):
        for length in range(SHORTEST, 16):
            purpose, name = f"A copy of {length} bytes comes from every offset.", f"every-offset-length-{length}"
            steps = Fill("data", window), partial(every_offset, length=length), recall
            yield sweep(setting, "extreme", name, purpose, "LZ77-copy LZ77-overlap", window * (length + 2), steps)
    for start in range(1, 5):
        purpose = "Each match reaches the first byte of the output, as that grows to a whole window."
        name, steps = f"first-byte-from-{start}", (Fill("data", start), partial(to_first_byte), recall)
        yield sweep(LITERALS, "age", name, purpose, "LZ77-copy", 4096, steps)
    for lengths in range(SHORTEST, 600), range(600, 4096, 31), [*around(powers(2, 2048, (1, 3), 600)), 4094]:
        purpose = f"Copies have many lengths from {lengths[0]} to {lengths[-1]}."
        step = partial(every_length, lengths=lengths)
        yield sweep(PROSE, "extreme", f"lengths-from-{lengths[0]}", purpose, "LZ77-overlap", sum(lengths), [step])


def long_streams() -> Iterator[Sweep]:
    def far_matches(builder: Lz77Builder) -> None:
        period = filler(4081)
        builder.add(period, *(Match(15, 4081, bytes([period[(15 + 16 * n) % 4081]])) for n in range(16131)))

    purpose = "A far match ends at every power of two up to 256 KiB, where a block would lose its window or next byte."
    yield unstored(LITERALS, "boundary", "matches-past-256-kib", purpose, "LZ77-copy LZ77-next", 262_177, far_matches)
    yield from sizes(LITERALS, "stream", [4 * MIB], [END_LITERAL], "floor")
    yield from sizes(LITERALS, "data", [16 * MIB + 100], [END_NEXT], "floor")
    yield from floor(styled("mixed"), "data", LAST_MATCH, beyond=[20 * MIB])
    yield from sizes(styled("prose-long"), "data", [4 * MIB], [LAST_MATCH], "floor")
