"""Invalid streams and those of class either, after much that is valid."""

from collections.abc import Iterator

from lzconform.formats.builder import PLAIN, Move
from lzconform.formats.families import KIB, MIB, around, powers, sizes, sweep
from lzconform.formats.lz77.builder import LITERAL_BITS, MATCH_BITS, Lz77Builder
from lzconform.formats.lz77.sweeps.moves import LAST_MATCH, LITERAL, LITERALS, PROSE, TARGET, styled
from lzconform.formats.script import Fill, Place, Step
from lzconform.vectors.sweep import Sweep


def cut(name: str, what: str, token: int, kept: int, field: int) -> Move:
    """The first bits of a match of 25, where the field that is not whole starts at bit `field`."""

    def write(builder: Lz77Builder) -> None:
        builder.fault(field)
        builder.put(token >> MATCH_BITS - kept, kept)

    return Move(name, what, "LZ77-truncated", write, kept, stream_class="invalid")


def bad_padding(before: Move, padding: str) -> Move:
    def write(builder: Lz77Builder) -> None:
        before(builder)
        builder.fault()
        builder.bits.extend(padding)

    what, bits = f"{before.what} and the padding {padding}", before.bits + len(padding)
    return Move(f"{before.name}-then-{padding}", what, "LZ77-padding", write, bits, stream_class="invalid")


def bad_offset(name: str, cites: str, offset: int, length: int = 3) -> Move:
    what = f"a match of offset {offset}"
    return Move(name, what, cites, lambda builder: builder.match(length, offset, b"!"), MATCH_BITS, 0, "invalid")


def short(length: int) -> Move:
    what = f"a match of length {length}"
    return Move(f"length-{length}", what, "LZ77-short-match", lambda b: b.copy(length), MATCH_BITS, 0, "either")


ZERO = bad_offset("offset-zero", "LZ77-offset-zero", 0)
LAST_FAULTS = (
    ZERO,
    cut("cut-literal", "a literal that lacks a bit", 0x0610000, LITERAL_BITS - 1, 1),
    cut("spare-zero-byte", "a spare zero byte", 0, 8, 1),
    cut("cut-offset-after-3-bits", "3 bits of an offset", 0x1F20000, 8, 5),
    cut("cut-offset-after-11-bits", "11 bits of an offset", 0x1F01400, 16, 5),
    bad_padding(LITERAL, "1"),
    bad_padding(LITERAL, "0000001"),
    bad_padding(TARGET, "100"),
    bad_padding(LAST_MATCH, "0110001"),
    short(2),
)
PROSE_FAULTS = ZERO, cut("cut-length", "a length that lacks a bit", 0x0300A00, 16, 5), bad_padding(LITERAL, "01")


def sweeps() -> Iterator[Sweep]:
    lengths = [length + more for length in powers(2, 64 * KIB, least=512) for more in (0, 1)]
    yield from sizes(LITERALS, "stream", [*lengths, 65538, 131072, MIB], LAST_FAULTS, "extreme")
    yield from sizes(PROSE, "stream", (4096, 65537), PROSE_FAULTS, "extreme")
    for size in (*around((256, 4096, 65536)), 8192, 32768, 200_000, MIB + 1):
        for fault in ZERO, short(0), short(1), short(2):
            yield within(fault, size)
    for size in sorted({*around(powers(2, 2048, (1, 3))), 4093, 4094} - {0}):
        for offset in size + 1, size | 2048 if size < 2047 else 0:
            if offset:
                yield within(bad_offset(f"offset-{offset}", "LZ77-offset-range", offset), size)
    for size in (*powers(2, 2048, least=256), 3700, 4000, 4094):  # Literals take the stream past a place first.
        for offset in sorted({size + 1, 4095}):
            yield within(bad_offset(f"offset-{offset}", "LZ77-offset-range", offset), size, PLAIN)
    for size in range(1, 15):
        yield within(bad_offset(f"offset-{size + 1}", "LZ77-offset-range", size + 1), size, "prose-mixed")


def within(fault: Move, size: int, style: str = "mixed") -> Sweep:
    steps: list[Step] = [Place(fault, "data", size, style), Fill("data", size + 5000)]
    purpose = f"After {size:,} bytes of data comes {fault.what}, and then more tokens."
    name = f"{fault.name}-after-{size}"
    return sweep(
        LITERALS if style == PLAIN else styled(style),
        "extreme",
        name,
        purpose,
        fault.cites,
        size + 5000,
        steps,
        fault.stream_class,
    )
