"""Invalid streams and those of class either: late in the codes, and at each bit of the header and node of a tree."""

from collections.abc import Iterator
from functools import partial

from lzconform.formats.builder import Move
from lzconform.formats.families import KIB, MIB, powers, sizes, sweep
from lzconform.formats.huffman.builder import TREE_START, HuffmanBuilder
from lzconform.formats.huffman.sweeps.moves import CODES, FLAT, deep
from lzconform.formats.huffman.trees import SHUFFLED, comb
from lzconform.formats.script import Fill, Setting, Step
from lzconform.vectors.sweep import Sweep

CUT = "HUFFMAN-codes-truncated"
FULL = deep(255, "right")
"""All its leaves come before its joins."""


def sweeps() -> Iterator[Sweep]:
    for topic in late, headers, trees:
        yield from topic()


def cut(length: int, kept: int, missing: int = 1) -> Move:
    def write(builder: HuffmanBuilder) -> None:
        builder.fault()
        builder.bits += builder.code[builder.leaves(length)[0]][:kept]
        builder.missing = missing

    what = f"{kept} bits of a code of {length}, {missing:,} bytes short of its size"
    return Move(f"cut-{kept}-of-{length}-short-{missing}", what, CUT, write, kept, stream_class="invalid")


def spare(name: str, what: str, cites: str, bits: str) -> Move:
    def write(builder: HuffmanBuilder) -> None:
        builder.fault()
        builder.bits.extend(bits)

    return Move(name, what, cites, write, len(bits), stream_class="either")


def late() -> Iterator[Sweep]:
    faults = (
        cut(8, 0),
        cut(8, 1),
        cut(8, 7),
        cut(8, 3, 5000),
        spare("padding-ones", "ones for padding", "HUFFMAN-padding", "1111111"),
        spare("trailing-byte", "a spare byte", "HUFFMAN-trailing-bytes", "10110111"),
    )
    lengths = [length + more for length in powers(2, 64 * KIB, least=256) for more in (0, 1)]
    yield from sizes(CODES, "stream", [*lengths, 131072, MIB], faults, "extreme")
    yield from sizes(FLAT, "data", (4095, 4096, 65535, 65536), [cut(8, 0)], "extreme")
    many = spare("trailing-70000", "70,000 spare bytes", "HUFFMAN-trailing-bytes", "10110111" * 70_000)
    yield from sizes(CODES, "stream", [70_100, 70_000 + 65536], [many], "extreme")
    for depth in 9, 13, 17, 33, 65, 255:
        for shape in "left", "right":  # Zeros or ones past the end would complete the code.
            cuts = [cut(depth, depth - 1), cut(depth, depth - 8)]
            yield from sizes(deep(depth, shape), "stream", (1000, 65536), cuts, "extreme")


def invalid(setting: Setting, name: str, purpose: str, cites: str, step: Step, size: int = 40) -> Sweep:
    return sweep(setting, "extreme", name, purpose, cites, 2000, [Fill("data", size), step], "invalid")


def headers() -> Iterator[Sweep]:
    def flip(builder: HuffmanBuilder, field: int, bit: int) -> None:
        builder.fault_bit = 32 * field
        builder.bits.invert(32 * field + 31 - bit)

    def claim(builder: HuffmanBuilder, bit: int) -> None:
        builder.fill("stream", builder.position + -builder.position % 8)
        builder.fault()
        builder.missing = 1 << bit

    for bit in range(32):
        purpose = f"Bit {bit} of tree_bytes is wrong, in a stream that is otherwise sound."
        yield invalid(CODES, f"tree-bytes-bit-{bit}", purpose, "HUFFMAN-tree-bytes", partial(flip, field=0, bit=bit))
        purpose = f"The size is 2^{bit} more than the codes give."
        yield invalid(CODES, f"size-bit-{bit}", purpose, CUT, partial(claim, bit=bit))
    for bit in range(8, 32):
        purpose = f"Bit {bit} of leaves is set, in a stream that is otherwise sound."
        yield invalid(CODES, f"leaves-bit-{bit}", purpose, "HUFFMAN-leaf-count", partial(flip, field=1, bit=bit))


def trees() -> Iterator[Sweep]:
    def repeat(builder: HuffmanBuilder, first: int, second: int) -> None:
        source, target = (TREE_START + 9 * leaf + 1 for leaf in (first, second))
        builder.bits[target : target + 8] = builder.bits[source : source + 8]
        builder.fault_bit = target

    def cut_tree(builder: HuffmanBuilder, kept: int) -> None:
        del builder.bits[TREE_START + 8 * kept :]
        builder.fault_bit = TREE_START + (8 * kept if 8 * kept % 9 == 0 or kept > 288 else 8 * kept // 9 * 9 + 1)

    def early_join(builder: HuffmanBuilder, leaves: int) -> None:
        """The join after the last leaf but one moves to before it."""
        builder.fault_bit = at = TREE_START + 10 * leaves - 11
        del builder.bits[at + 9]
        builder.bits.insert(at, 0)

    def extra_leaf(builder: HuffmanBuilder, leaves: int) -> None:
        builder.fault_bit = at = TREE_START + 10 * leaves - 2
        del builder.bits[at:]
        builder.put(0x100 | SHUFFLED[leaves % 256], 9)

    def chain(leaves: int) -> Setting:
        return Setting(lambda: HuffmanBuilder(comb(SHUFFLED[:leaves], bytes(255))), f"leaves-{leaves}")

    order = list(HuffmanBuilder(comb(SHUFFLED, b"\1" * 255)).paths)
    pairs = {(order.index(byte), 255) for byte in (*range(0, 256, 32), *range(31, 256, 32))}
    pairs |= {(first, first + apart) for apart in (1, 17, 33, 65, 129) for first in (0, 254 - apart)}
    for first, second in sorted(pair for pair in pairs if pair[0] < pair[1]):
        purpose = f"Leaf {second} of 256 repeats leaf {first}, which is {order[first]:02X}."
        step = partial(repeat, first=first, second=second)
        yield invalid(FULL, f"leaf-{second}-as-{first}", purpose, "HUFFMAN-repeated-leaf", step, 0)
    for kept in (*range(1, 10), 20, 52, 116, 244, 287, 288, 289, 318, 319):
        purpose = f"The stream ends after {kept} of the tree's 320 bytes, with no data due."
        yield invalid(FULL, f"cut-tree-{kept}", purpose, "HUFFMAN-tree-truncated", partial(cut_tree, kept=kept), 0)
    for leaves in 9, 17, 33, 65, 129, 255, 256:
        for name, what, spoil in (
            ("early-join", "a join comes early", early_join),
            ("extra-leaf", "a leaf is the root", extra_leaf),
        ):
            purpose = f"At the end of a tree of {leaves} leaves {what}."
            yield invalid(chain(leaves), name, purpose, "HUFFMAN-tree-shape", partial(spoil, leaves=leaves), 0)
