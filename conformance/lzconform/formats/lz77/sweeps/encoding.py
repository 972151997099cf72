"""Data for encoders. One that tries every offset takes seconds for a megabyte of literals, so those are few."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from lzconform.formats.builder import Move
from lzconform.formats.families import (
    KIB,
    MIB,
    MULTIPLES,
    SIZES,
    around,
    buffers,
    end_marks,
    in_pieces,
    powers,
    shifts,
    sizes,
    sweep,
)
from lzconform.formats.lz77.builder import LITERAL_BITS, MATCH_BITS, Lz77Builder, unmatched
from lzconform.formats.lz77.sweeps.moves import END_LITERAL, END_NEXT, LAST_MATCH, LITERALS, PROSE, padded, styled
from lzconform.formats.noise import noise
from lzconform.formats.script import Setting
from lzconform.vectors.sweep import Kind, Sweep

LONGEST, NEAREST = "LZ77-encode-longest", "LZ77-encode-nearest"
WINDOW = 4095


def encoder(setting: Setting) -> Setting:
    return replace(setting, directions=("encode",))


PLAIN, NEAR, MIXED = encoder(LITERALS), encoder(styled("near")), encoder(styled("mixed"))


def sweeps() -> Iterator[Sweep]:
    for topic in ends, matches_across, out_of_reach, rivals:
        yield from topic()


def given(
    kind: Kind, name: str, purpose: str, cites: str, size: int, data: Callable[[], bytes], prose: bool = False
) -> Sweep:
    setting = encoder(PROSE) if prose else PLAIN
    return sweep(setting, kind, name, purpose, cites, size, [lambda builder: builder.data.extend(data())])


def ends() -> Iterator[Sweep]:
    def could_go_on(length: int) -> Move:
        what = f"{length} bytes that repeat the start of something longer"
        return Move(f"repeat-of-{length}", what, LONGEST, lambda b: b.data.extend(b.data[-21:][:length]), 0, length)

    def after_next(builder: Lz77Builder, length: int) -> None:
        END_NEXT(builder)
        could_go_on(length)(builder)

    twos = powers(2, 64 * KIB, least=256)
    yield from sizes(PLAIN, "data", twos, [END_LITERAL])
    yield from sizes(PLAIN, "stream", [*twos, MIB], [padded(END_LITERAL, 0)])
    yield from sizes(NEAR, "data", SIZES + MULTIPLES, [replace(LAST_MATCH, cites=f"{LONGEST} LZ77-last-match")])
    yield from sizes(NEAR, "data", around(powers(2, 128 * KIB, least=256)), [END_NEXT])
    for length in 1, 2, 3, 14:
        ending = replace(could_go_on(length), write=partial(after_next, length=length), size=16 + length)
        yield from sizes(NEAR, "data", [size + more for size in twos[2:] for more in (0, 1)], [ending])
    yield from sizes(NEAR, "stream", [size for size in SIZES + MULTIPLES if size <= 100_001], [padded(END_NEXT, 0)])
    yield from sizes(NEAR, "stream", powers(2, 512 * KIB, least=256), [padded(LAST_MATCH, 7)])
    yield from sizes(NEAR, "stream", [size + 1 for size in buffers(100_000, 200)], [padded(LAST_MATCH, 7)])
    yield from sizes(encoder(PROSE), "data", around((4096, 65536)), [END_LITERAL])
    yield from sizes(encoder(styled("prose-long")), "data", around((8192, 65536, MIB)), [END_LITERAL])
    yield from sizes(NEAR, "data", [4 * MIB, 17 * MIB], [LAST_MATCH], "floor")


def matches_across() -> Iterator[Sweep]:
    yield from shifts(PLAIN, "stream", "literals", "LZ77-literal", LITERAL_BITS, 64 * KIB)
    yield from shifts(NEAR, "stream", "matches", "LZ77-token", MATCH_BITS, 64 * KIB)
    for style, what, cites, period, top in (
        ("near", "repeats from near by", LONGEST, 16, MIB),
        ("farthest", "repeats from 4095 bytes back", LONGEST, 16, 256 * KIB),
        ("shortest", "repeats of 3 bytes", LONGEST, 4, 128 * KIB),
        ("overlap", "repeats that overlap their sources", f"{LONGEST} {NEAREST}", 16, 128 * KIB),
        ("mixed", "repeats of all lengths and offsets", f"{LONGEST} {NEAREST}", 4, 128 * KIB),
        ("prose-mixed", "short repeats", f"{LONGEST} {NEAREST}", 4, 128 * KIB),
        ("prose-long", "repeats of 4095 bytes", LONGEST, 2, 256 * KIB),
    ):
        yield from shifts(encoder(styled(style)), "data", what, cites, period, top)
    yield from sizes(MIXED, "data", [2 * MIB + 5000], [replace(END_NEXT, cites=f"{LONGEST} {NEAREST}")])
    yield from sizes(encoder(styled("farthest")), "data", [MIB + 5000], [replace(END_NEXT, cites=LONGEST)])
    yield from end_marks(NEAR, "data", Lz77Builder.literals)
    yield in_pieces(MIXED, 70_000, LONGEST)


def out_of_reach() -> Iterator[Sweep]:
    def periodic(period: int, size: int) -> bytes:
        return (unmatched(noise("period", period + 99), period) * (size // period + 1))[:size]

    def stale(age: int, decoys: bool) -> bytes:
        """The filler has only three contexts, so the marks' hash entries stay."""
        ages = [age + more for more in (-1, 0, 1, 2, 3, 16, 40, 255, 256, 1000, 2048, WINDOW, WINDOW + 1)]
        data = bytearray(b"-=+" * ((age + 6000) // 3))
        for index, distance in enumerate(ages):
            mark, first = noise(f"mark {index}", 20), 64 * index
            data[first : first + 20] = data[first + distance : first + distance + 20] = mark
            if decoys:
                data[first + distance - 9 : first + distance - 5] = mark[:4] if index else b"-=+-"
        return bytes(data)

    def at_the_edge(size: int) -> bytes:
        data = bytearray(b"-=+" * (size // 3))
        for index, first in enumerate(range(0, size - 5000, 997)):
            second = first + WINDOW + index % 3
            data[first : first + 6] = data[second : second + 6] = noise(f"edge {index}", 6)
        return bytes(data)

    purpose = "All through 2 MiB, strings recur from 4095 bytes back, and from one or two more."
    yield given("age", "window-edge", purpose, LONGEST, 2_200_000, partial(at_the_edge, 2_200_000))
    for period, size, prose in (
        *((period, 70_000, False) for period in (WINDOW, 4096, 4097)),
        *((period, 20_000, False) for period in (4080, 4094, 4100, 4110, 8192)),
        *((period, 70_000, True) for period in (15, 16, 17)),
    ):
        purpose = f"At every position the only repeat is {period} bytes back."
        yield given("age", f"period-{period}", purpose, LONGEST, size, partial(periodic, period, size), prose)
    for age in (*powers(2, 2 * MIB, least=4096), 3 * 4096, 3 * 65536, 16 * MIB):
        for decoys in (False, True)[: 1 + (age < MIB)]:
            purpose = f"Strings recur after {age:,} bytes or a little more, out of reach"
            purpose += ", where a shorter match is within it." if decoys else ", where a stale position may seem near."
            name = f"repeats-{age}-back" + "-with-rivals" * decoys
            kind: Kind = "age" if age < 4 * MIB else "floor"
            yield given(kind, name, purpose, LONGEST, age + 6000, partial(stale, age, decoys))


def rivals() -> Iterator[Sweep]:
    def letters(count: int, size: int) -> bytes:
        return noise("letters", size).translate(bytes(0x7E + byte % count for byte in range(256)))

    def behind(count: int, rival: bytes) -> bytes:
        return b"aaaabcdefgh" + rival * count + b"-aaaabcdefgh"

    def runs(byte: int) -> bytes:
        lengths = [*range(1, 70), *around((256, 4096)), 70_000]
        return b"".join(bytes([byte]) * length + noise(f"run {length}", 2) for length in lengths)

    for count, prose in (2, False), (3, False), (4, False), (16, False), (2, True), (3, True):
        purpose = f"Data of {count} letters has rival matches everywhere, as the window slides past 128 KiB."
        data = partial(letters, count, 140_000)
        yield given("age", f"letters-{count}", purpose, f"{NEAREST} {LONGEST}", 140_000, data, prose)
    for count in (*(power + 1 for power in powers(2, 2048, least=4)), 4070):
        purpose = f"The longest match lies behind some {count} shorter ones that start alike."
        yield given("extreme", f"behind-{count}-rivals", purpose, LONGEST, count + 23, partial(behind, count, b"a"))
    for byte in 0x00, 0x20, 0xFF:
        purpose = f"Runs of {byte:02X} have every short length, and some that pass the window."
        for prose in False, True:
            yield given(
                "extreme", f"runs-of-{byte:02x}", purpose, f"{NEAREST} {LONGEST}", 86_000, partial(runs, byte), prose
            )
