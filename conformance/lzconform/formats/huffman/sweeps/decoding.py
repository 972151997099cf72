"""Valid streams."""

from collections.abc import Callable, Iterator
from functools import partial

from lzconform.formats.builder import Move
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
from lzconform.formats.huffman.builder import HuffmanBuilder
from lzconform.formats.huffman.sweeps.moves import CODES, FITTING, FLAT, TURNS, code, deep, last
from lzconform.formats.huffman.trees import SHUFFLED, Tree, comb
from lzconform.formats.noise import noise
from lzconform.formats.script import Fill, Setting
from lzconform.vectors.sweep import Sweep

ANY_TREE = "HUFFMAN-any-tree HUFFMAN-code"
ONE_LEAF = Setting(lambda: HuffmanBuilder(b"\xa7"), "one-leaf", ratio=1e9)
LONE = Move("leaf", "the lone leaf", "HUFFMAN-one-leaf", lambda builder: builder.some_code(0), size=1)


def sweeps() -> Iterator[Sweep]:
    for topic in ends, codes_across, depths, shapes, long_streams:
        yield from topic()


def ends() -> Iterator[Sweep]:
    for length in SIZES:
        paddings = range(8) if length in (4096, 4097, 65536, 65537) else (0, 7)
        endings = [last(8, bits) for bits in paddings] + [last(1, 0), last(1, 7)] * (length.bit_count() == 1)
        yield from sizes(CODES, "stream", [length], endings)
    yield from sizes(CODES, "stream", MULTIPLES, [last(8, 0)])
    yield from sizes(CODES, "data", SIZES + MULTIPLES, [code(8, "HUFFMAN-size")])
    yield from sizes(FITTING, "data", around(powers(2, 128 * KIB, least=512)), [code(1, "HUFFMAN-size")])
    yield from sizes(ONE_LEAF, "data", SIZES, [LONE])
    for depth in 17, 33:
        yield from sizes(deep(depth), "stream", around((4096, 65536), 2), [last(depth, 0), last(1, 7)])
    # A reader may start a new buffer after the header, or after the tree.
    for start in 12, 12 + 320:
        yield from sizes(FLAT, "stream", [start + size for size in (512, 4096, 8192, 65536)], [last(8, 0)])


def codes_across() -> Iterator[Sweep]:
    yield from boundaries(CODES, "stream", code(8), MIB)
    yield from boundaries(CODES, "stream", code(1), MIB)
    yield from boundaries(CODES, "data", code(1), MIB)
    for depth, top in (3, 128 * KIB), (11, MIB), (17, 256 * KIB), (25, 128 * KIB), (33, 128 * KIB), (65, 64 * KIB):
        yield from shifts(deep(depth), "stream", f"codes of {depth} bits", "HUFFMAN-code", depth, top)
    yield from shifts(deep(255), "stream", "codes of 255 bits", "HUFFMAN-code", 15, 64 * KIB, step=17)
    yield from end_marks(FLAT, "stream", HuffmanBuilder.codes, [8])
    yield from end_marks(FLAT, "data", HuffmanBuilder.codes)
    for setting, size in (CODES, 70_000), (FLAT, 70_000), (deep(33), 17_000):
        yield in_pieces(setting, size, "HUFFMAN-code")


def every_leaf(builder: HuffmanBuilder) -> None:
    builder.codes(bytes(builder.paths))


def longest_at_every_phase(builder: HuffmanBuilder, depth: int) -> None:
    for phase in range(64):
        builder.codes(builder.leaves(1)[:1] * ((phase - builder.position) % 64) + builder.leaves(depth) * 2)


def depths() -> Iterator[Sweep]:
    edges = around((8, 12, 16, 24, 32, 56, 64, 128, 254))
    for shape in TURNS:
        for depth in sorted({*range(2, 73), *edges}) if shape == "zigzag" else edges:
            purpose = f"Codes of {depth} bits follow each other, from every bit of a 64-bit word."
            steps = every_leaf, partial(longest_at_every_phase, depth=depth)
            yield sweep(deep(depth, shape), "extreme", "phases", purpose, ANY_TREE, 4400 + 32 * depth, steps)
    for depth, size in (13, MIB), (20, MIB), (40, 300_000), (255, 70_000):
        purpose = (
            f"Codes of every length up to {depth} make up {size:,} bytes, which is worth a decoder's fastest tables."
        )
        yield sweep(deep(depth), "extreme", "long", purpose, ANY_TREE, size * depth // 15, [Fill("data", size)])


def shapes() -> Iterator[Sweep]:
    def every_shape(leaves: bytes) -> list[Tree]:
        halves = [(every_shape(leaves[:cut]), every_shape(leaves[cut:])) for cut in range(1, len(leaves))]
        return [(left, right) for lefts, rights in halves for left in lefts for right in rights] or [leaves]

    def shape(count: int, index: int) -> Tree:
        return every_shape(SHUFFLED[:count])[index]

    def uneven(leaves: bytes) -> Tree:
        cut = 1 + noise(leaves.hex(), 1)[0] % max(1, len(leaves) - 1)
        return (uneven(leaves[:cut]), uneven(leaves[cut:])) if len(leaves) > 1 else leaves

    def arms(leaves: bytes, each: int) -> Tree:
        half = len(leaves) // 2
        return (arms(leaves[:half], each), arms(leaves[half:], each)) if half >= each else comb(leaves, leaves)

    def case(name: str, purpose: str, cites: str, tree: Callable[[], Tree]) -> Sweep:
        setting = Setting(lambda: HuffmanBuilder(tree()))
        return sweep(setting, "extreme", name, purpose, cites, 3000, [every_leaf, Fill("data", 600)])

    for count in range(3, 7):
        for index in range(len(every_shape(SHUFFLED[:count]))):
            purpose = f"Each shape that a tree of {count} leaves can have is used."
            yield case(
                f"leaves-{count}-shape-{index}", purpose, "HUFFMAN-tree HUFFMAN-code", partial(shape, count, index)
            )
    for count in range(7, 257):
        purpose = f"A tree has {count} leaves and no regular shape."
        yield case(f"leaves-{count}", purpose, f"HUFFMAN-tree {ANY_TREE}", partial(uneven, SHUFFLED[-count:]))
    for each in 4, 8, 16, 32, 64, 128:
        purpose = f"A tree has {256 // each} arms of {each} leaves, each of which needs tables of its own."
        yield case(f"arms-of-{each}", purpose, ANY_TREE, partial(arms, SHUFFLED, each))


def long_streams() -> Iterator[Sweep]:
    purpose, size = "Fourteen bytes give over 1 MiB, which no bound on the ratio may refuse.", 0x100203
    lone = Setting(lambda: HuffmanBuilder(b"z"))
    yield unstored(lone, "size", "one-leaf-past-1-mib", purpose, "HUFFMAN-one-leaf", size, Fill("data", size))
    yield from floor(CODES, "data", code(8, "HUFFMAN-size"))
    yield from sizes(FLAT, "stream", [4 * MIB], [last(8, 0)], "floor")
    yield from sizes(deep(33), "stream", [17 * MIB], [last(33, 0)], "floor")
    yield from sizes(deep(1), "data", [4 * MIB], [code(1, "HUFFMAN-size")], "floor")
    yield from sizes(ONE_LEAF, "data", [4 * MIB, 16 * MIB + 3], [LONE], "floor")
