"""Data for encoders."""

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
    boundaries,
    buffers,
    end_marks,
    in_pieces,
    powers,
    shifts,
    sizes,
    sweep,
    unstored,
)
from lzconform.formats.huffman.builder import HuffmanBuilder, spelled
from lzconform.formats.huffman.sweeps import moves
from lzconform.formats.huffman.sweeps.moves import CODES, last
from lzconform.formats.huffman.trees import SHUFFLED, comb_counts, comb_data
from lzconform.formats.noise import noise
from lzconform.formats.script import Setting
from lzconform.vectors.sweep import FLOOR, Kind, Sweep

WEIGHT, TIE = "HUFFMAN-encode-tree", "HUFFMAN-encode-tie"
ENCODER = replace(CODES, directions=("encode",))
FITTING = replace(moves.FITTING, directions=("encode",))
A, B, C, D = (bytes([byte]) for byte in b"\xe1b\x03d")


def sweeps() -> Iterator[Sweep]:
    for topic in ends, across, counts, appearances, ties, long_codes:
        yield from topic()


def given(kind: Kind, name: str, purpose: str, cites: str, size: int, data: Callable[[], bytes]) -> Sweep:
    steps = [lambda builder: builder.data.extend(data())]
    return sweep(ENCODER, "floor" if size > FLOOR else kind, name, purpose, cites, size, steps)


def runs(*rows: tuple[bytes, int]) -> Callable[[], bytes]:
    return lambda: b"".join(piece * count for piece, count in rows)


def _stranger(builder: HuffmanBuilder) -> None:
    byte = next(byte for byte in SHUFFLED if byte not in builder.paths)
    builder.paths[byte] = ""
    builder.data.append(byte)


STRANGER = Move("new-byte", "a byte that stands nowhere else", WEIGHT, _stranger, size=1)


def ends() -> Iterator[Sweep]:
    yield from sizes(ENCODER, "data", SIZES + MULTIPLES, [STRANGER])
    yield from sizes(
        FITTING,
        "stream",
        [size for size in SIZES + MULTIPLES if FITTING.first <= size <= 200_001] + [MIB],
        [last(5, 0)],
    )
    twos = powers(2, 128 * KIB, least=256)
    yield from sizes(FITTING, "stream", [*twos, *(size + 1 for size in buffers(200_000, 200))], [last(5, 7)])
    yield from sizes(FITTING, "stream", [size + start for size in twos for start in (12, 12 + 22)], [last(5, 0)])
    for size in (*around((256, 4096, 65536)), MIB, FLOOR):
        yield given(
            "size", f"one-leaf-{size}", f"The data is {size:,} equal bytes.", "HUFFMAN-one-leaf", size, runs((A, size))
        )
    for size in 4096, 65536, MIB, FLOOR - 1000:
        purpose = f"Noise of {size:,} bytes has 256 leaves, and a stream that is no shorter."
        yield given("size", f"noise-{size}", purpose, f"{WEIGHT} HUFFMAN-code", size, partial(noise, "flat", size))
    yield from sizes(ENCODER, "data", [FLOOR, FLOOR + 1], [STRANGER], "floor")


def across() -> Iterator[Sweep]:
    def long_codes_first(shift: int) -> bytes:
        rare = noise("rare", 50_000).translate(SHUFFLED[3:] + SHUFFLED[3:6])
        heavy = [bytes([byte]) * (55_000 << 2 - index) for index, byte in enumerate(SHUFFLED[:3])]
        return heavy[0][:shift] + rare + b"".join(heavy)

    for base, top in (2, MIB), (10, 100_000):
        yield from boundaries(ENCODER, "data", STRANGER, top, base)
    yield from shifts(FITTING, "stream", "short codes", "HUFFMAN-code", 5, 256 * KIB)
    for shift in range(11):
        purpose = f"Codes of 11 bits go past 64 KiB of stream, in phase {shift}."
        yield given(
            "boundary", f"long-codes-{shift}", purpose, "HUFFMAN-code", 435_000, partial(long_codes_first, shift)
        )
    yield from end_marks(ENCODER, "data", lambda builder, data: builder.data.extend(data))
    yield in_pieces(ENCODER, 70_000, WEIGHT)


def counts() -> Iterator[Sweep]:
    for count in (*powers(2, 2 * MIB, least=128), 16 * MIB):
        purpose = f"A count of just {count:,} does not wrap to 0."
        yield given("age", f"count-{count}", purpose, WEIGHT, count + 5, runs((B, 2), (A, count), (C, 3)))
        if count <= MIB:
            purpose = f"Counts of {count:,} and one or two more stay apart, and in order."
            data = runs((A, count), (B, count + 1), (C, count + 2), (D, 1))
            yield given("age", f"counts-past-{count}", purpose, WEIGHT, 3 * count + 4, data)
            purpose = f"A join that weighs {count:,} is heavier than a leaf of one less."
            data = runs((A, count // 2 - 1), (B, count // 2 + 1), (C, count - 1))
            yield given("age", f"join-{count}", purpose, WEIGHT, 2 * count, data)
            purpose = f"A join ties with a leaf at {count + 1:,}, and small counts beside them stay exact."
            data = runs((b"wxxyyyzzzz", 1), (A, count - 9), (B, count + 1))
            yield given("age", f"tie-{count + 1}", purpose, f"{TIE} {WEIGHT}", 2 * count, data)


def appearances() -> Iterator[Sweep]:
    for place in powers(2, 2 * MIB, least=256):
        purpose = f"Leaves that tie first appear on both sides of byte {place:,}, and keep that order."
        data = runs((A, 9), (B, 1), (A, place - 11), (b"zyx" + D + C, 1))
        yield given("age", f"appearance-{place}", purpose, TIE, place + 4, data)


def ties() -> Iterator[Sweep]:
    def weighted(leaves: int, spread: int) -> bytes:
        values = SHUFFLED[-leaves:]
        draws = noise(f"weights {leaves}", leaves)
        return values + b"".join(
            bytes([byte]) * (draw % spread) for byte, draw in zip(values[::-1], draws, strict=True)
        )

    for leaves in range(2, 257):
        purpose = f"The weights of {leaves} leaves often tie, with each other and with joins."
        yield given("extreme", f"leaves-{leaves}", purpose, f"{TIE} {WEIGHT}", 5 * leaves, partial(weighted, leaves, 8))
    for leaves in around(powers(2, 128, (1, 3), 8)):
        purpose = f"All {leaves} leaves weigh the same."
        yield given("extreme", f"equal-{leaves}", purpose, TIE, leaves, partial(weighted, leaves, 1))


def long_codes() -> Iterator[Sweep]:
    def led_in(weights: list[int], lead: int) -> bytes:
        """Codes that are mostly ones make up the lead, so that a lost bit shows. Then the longest come in a row."""
        left, data = list(weights), bytearray()
        if weights[2] == 1:  # Of three rarest bytes, the first to appear has the shorter code.
            data.append(SHUFFLED[0])
            left[0], lead = 0, lead - (len(left) - 2)
        for length in [7] * (lead // 7) + [lead % 7] * bool(lead % 7):
            left[-length] -= 1
            data.append(SHUFFLED[len(left) - length])
        return bytes(data) + b"".join(bytes([byte]) * count for byte, count in zip(SHUFFLED, left, strict=False))

    purpose = "Fibonacci counts give codes of 26 bits, too long for 32 bits after 7 that are pending."
    yield unstored(Setting(lambda: spelled(comb_data(26))), "extreme", "encode-depth-26", purpose, WEIGHT, 514_228)
    for depth in range(9, 35):
        leads = (
            range(8) if depth < 14 else (*range(8), 15, 31, 63) if depth < 28 else (63, 64) if depth < 31 else (127,)
        )
        weights = comb_counts(depth, tied=depth in (31, 32, 34))
        for lead in leads:
            purpose = f"Fibonacci counts give codes of {depth} bits, which start {lead} bits into the codes."
            data = partial(led_in, weights, lead)
            yield given("extreme", f"depth-{depth}-after-{lead}", purpose, f"HUFFMAN-code {WEIGHT}", sum(weights), data)
