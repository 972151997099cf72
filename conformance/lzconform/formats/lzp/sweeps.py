"""The sweeps for spec/lzp.md. Data has only one valid stream, so each valid sweep tests both directions."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from bitarray import bitarray

from lzconform.formats.builder import Move
from lzconform.formats.families import (
    AXES,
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
from lzconform.formats.lzp.builder import GROUP, LzpBuilder
from lzconform.formats.noise import noise
from lzconform.formats.runs import runs
from lzconform.formats.script import Fill, Place, Setting, Step, recall
from lzconform.vectors.case import Attachment
from lzconform.vectors.sweep import Kind, Sweep

LITERALS = Setting(LzpBuilder, directions=("decode", "encode"), ratio=8 / 9)
MIXED = replace(LITERALS, name="mixed", style="mixed", ratio=1.6)
PREDICTED = replace(LITERALS, name="predicted", style="predicted", ratio=8)
AUTHORS_HASHES = (8, 8), (8, 16), (4, 8)
NUMBERS = [str(byte) for byte in range(256)]


def sweeps() -> Iterator[Sweep]:
    for topic in ends, groups_across, ages, full_models, hashes, presets, tolerated, long_streams:
        yield from topic()
    yield from runs("LZP-predicted LZP-encode", spelled, GROUP)


def spelled(data: bytes) -> LzpBuilder:
    builder = LzpBuilder()
    builder.spell(data)
    return builder


def flags(pattern: str, cites: str) -> Move:
    """On the axis `stream` it starts a group."""
    bits = 8 * (pattern.count("0") + -(-len(pattern) // GROUP))
    return Move(f"flags-{pattern}", f"the flags {pattern}", cites, lambda b: b.follow(pattern), bits, len(pattern))


def last(pattern: str) -> Move:
    return flags(pattern, "LZP-tail LZP-predicted" if pattern.endswith("1") else "LZP-literal LZP-encode")


def hashed(shift: int, bits: int) -> Setting:
    start, parameters = partial(LzpBuilder, shift, bits), {"shift": shift, "bits": bits}
    return replace(MIXED, start=start, name=f"shift-{shift}-bits-{bits}", parameters=parameters)


def ends() -> Iterator[Sweep]:
    groups = [last(flag * count) for flag in "01" for count in range(1, GROUP + 1)] + [last("0111"), last("1110")]
    for length in SIZES:
        some = [groups[2], groups[GROUP + 2]] + [groups[GROUP - 1], groups[-3], groups[-2]] * (length.bit_count() == 1)
        yield from sizes(LITERALS, "stream", [length], groups if length in (4096, 4097, 65536, 65537) else some)
    yield from sizes(LITERALS, "stream", MULTIPLES, [last("000")])
    yield from sizes(LITERALS, "data", SIZES + MULTIPLES, [last("0")])
    yield from sizes(PREDICTED, "data", SIZES, [last("1")])
    yield from sizes(LITERALS, "data", [size + more for size in (4096, 65536) for more in range(GROUP)], [last("1")])
    yield from sizes(PREDICTED, "stream", powers(2, 128 * KIB, least=512), [last("1" * GROUP)])


def groups_across() -> Iterator[Sweep]:
    for probe in flags("00000000", "LZP-literal"), flags("11111111", "LZP-predicted LZP-tail"):
        yield from boundaries(LITERALS, "stream", probe, MIB, depths=range(0, probe.bits + 1, 8))
    for flag in range(GROUP):
        probe = flags(("0" + "1" * flag).rjust(GROUP, "1"), "LZP-flag-order LZP-tail")
        yield from boundaries(LITERALS, "stream", probe, MIB if flag == 4 else 128 * KIB, depths=(8, 16))
    for probe in flags("01101001", "LZP-flag-order LZP-tail"), flags("00000001", "LZP-flag-order LZP-literal"):
        for base, top in (2, 256 * KIB), (10, 100_000):
            yield from boundaries(LITERALS, "stream", probe, top, base, range(0, probe.bits + 1, 8))
    for setting, what, cites in (LITERALS, "literals", "LZP-literal"), (MIXED, "mixed groups", "LZP-flag-order"):
        yield from shifts(setting, "stream", what, cites, GROUP + 1, 128 * KIB, step=8)
        yield in_pieces(setting, 70_000, cites)
    yield from end_marks(LITERALS, "data", LzpBuilder.spell)
    for pattern in "00000000", "00001111", "11110000", "11111111":
        for base, top in (2, MIB), (10, 100_000):
            yield from boundaries(LITERALS, "data", flags(pattern, "LZP-hash LZP-predicted"), top, base, [4])


def ages() -> Iterator[Sweep]:
    """The filler keeps to a few hundred slots, so it leaves the planted ones alone."""
    planted = noise("planted", 60)
    plant = Move("plant", "new contexts", "LZP-literal", lambda builder: builder.spell(planted), size=len(planted))
    for age in (*around(powers(2, 64 * KIB, least=128)), *powers(2, 2 * MIB, least=128 * KIB), 16 * MIB + 1):
        for setting in (LITERALS, PREDICTED)[: 1 + (age.bit_count() == 1)]:
            steps = plant, Place(plant, "data", age, setting.style), recall
            purpose = f"Entries of the model are next used {age:,} bytes after they were stored."
            kind: Kind = "age" if age < 4 * MIB else "floor"
            yield sweep(setting, kind, f"entries-{age}", purpose, "LZP-predicted LZP-literal", age + 86, steps)

    def replace_entry(builder: LzpBuilder, hits: int) -> None:
        for follower, count in (b"X", hits + 1), (b"Y", 2), (b"X", 2):
            builder.spell((b"\xa1bcd" + follower) * count)

    for hits in (*around((16, 256, 4096)), 65536):
        purpose, step = (
            f"One literal replaces an entry that was right {hits:,} times.",
            partial(replace_entry, hits=hits),
        )
        yield sweep(LITERALS, "age", f"hits-{hits}", purpose, "LZP-literal", 5 * hits + 25, [step])
    for size in 5000, 70_000:
        purpose = f"Slots that were never written still predict 00 after {size:,} bytes."
        zeros = b"".join(noise(f"unseen {index}", 4) + b"\0" for index in range(200))
        unseen: list[Step] = [Fill("data", size), partial(LzpBuilder.spell, data=zeros)]
        yield sweep(LITERALS, "age", f"unseen-{size}", purpose, "LZP-initial-state", size + 1000, unseen)


def twice(builder: LzpBuilder, size: int, mask: int = 0xFF) -> None:
    """Noise, whose contexts lie all over the model, and then the same again."""
    builder.spell(noise("twice", size).translate(bytes(byte & mask for byte in range(256))) * 2)


def full_models() -> Iterator[Sweep]:
    for size in 1100, 17_000, 70_000, 300_000:
        purpose = f"Noise of {size:,} bytes fills and refills the model, and then recurs."
        step = partial(twice, size=size)
        yield sweep(LITERALS, "age", f"noise-{size}", purpose, "LZP-hash LZP-literal LZP-predicted", 2 * size, [step])


def hashes() -> Iterator[Sweep]:
    cites = "LZP-parameters LZP-hash"
    grid = {(shift, bits) for shift in range(25) for bits in (8, 16, 24)}
    grid |= {(shift, bits) for shift in (1, 4, 8) for bits in range(1, 25)}
    for shift, bits in sorted(grid - {(4, 16)}):
        # Bytes of few bits make contexts that differ in any one place meet, even in a wide hash.
        steps = [partial(twice, size=500, mask=mask) for mask in (0xFF, 0x81, 0x18, 0x66)]
        purpose = "Contexts share a slot just when the hash says so."
        yield sweep(hashed(shift, bits), "extreme", "collisions", purpose, cites, 4000, steps)
    for shift, bits in (*AUTHORS_HASHES, (4, 12), (5, 17), (4, 20), (8, 24), (4, 24)):
        purpose = "More than 64 KiB of noise recurs, under another hash."
        yield sweep(hashed(shift, bits), "age", "noise", purpose, cites, 140_000, [partial(twice, size=70_000)])
    for shift, bits in AUTHORS_HASHES:
        for axis in AXES:
            yield from sizes(replace(hashed(shift, bits), cites=cites), axis, (4096, 65536), [last("011")])


def presets() -> Iterator[Sweep]:
    def visit(builder: LzpBuilder) -> None:
        """With a shift of 8, two bytes lead to any slot. Each is read before it is written, as far as can be."""
        for start in range(0, builder.mask + 1, 61):
            builder.spell((start & 0xFFFF).to_bytes(2))
            builder.follow("11")

    for bits, name, separator in (16, "raw", ""), (16, "lines", "\n"), (12, "commas", ", "), (17, "raw", ""):
        entries = noise("preset", 1 << bits)
        content = (separator.join(map(NUMBERS.__getitem__, entries)) + "\n").encode() if separator else entries
        file = Attachment(f"sweep-{name}-{bits}.model", content)
        start = partial(LzpBuilder, 4, bits, entries)
        setting = replace(LITERALS, start=start, name=f"model-{name}-{bits}", parameters={"bits": bits, "model": file})
        purpose = f"Entries all over a model file of {len(content):,} bytes predict, early and late."
        steps: list[Step] = [visit, Fill("data", 70_000), visit]
        yield sweep(setting, "age", "entries", purpose, "LZP-model-file", 75_000, steps)


def tolerated() -> Iterator[Sweep]:
    def control(builder: LzpBuilder, byte: int, literals: int) -> None:
        builder.fault()
        start = builder.position
        if literals:
            builder.follow("0" * literals)
            del builder.bits[start : start + 8]
        builder.bits[start:start] = bitarray(f"{byte:08b}")

    def needless(builder: LzpBuilder) -> None:
        builder.needless_literal()
        builder.follow("11")

    faults = [
        Move(name, what, f"LZP-{name}", write, bits, stream_class="either")
        for name, what, write, bits in (
            ("empty-group", "a control byte that gives nothing", partial(control, byte=0, literals=0), 8),
            ("flag-after-stop", "set flags after the stop", partial(control, byte=0xF8, literals=2), 24),
            ("needless-literal", "a literal that was predicted", needless, 16),
        )
    ]
    lengths = [length + more for length in (512, 4096, 8192, 65536) for more in (0, 1)]
    yield from sizes(LITERALS, "stream", [*lengths, MIB], faults, "extreme")


def long_streams() -> Iterator[Sweep]:
    purpose = "A control byte is last in every buffer of up to 64 KiB, and the model has to outlast 512 KiB of data."
    yield unstored(
        LITERALS,
        "age",
        "predicted-past-512-kib",
        purpose,
        "LZP-predicted",
        524_500,
        lambda b: b.spell(b"abcde" * 104_900),
    )
    yield from sizes(LITERALS, "stream", [4 * MIB], [last("000")], "floor")
    yield from floor(MIXED, "data", last("1"), beyond=[20 * MIB])
    yield from sizes(PREDICTED, "data", [4 * MIB], [last("1")], "floor")
