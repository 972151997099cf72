"""Huffman streams from a tree and data."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from itertools import accumulate
from typing import Self

from bitarray import bitarray

from lzconform.formats.builder import PLAIN, Axis, Builder, Unreachable
from lzconform.formats.huffman.trees import JOIN, Node, Tree, canonical_tree, paths, post_order
from lzconform.formats.noise import noise

TREE_START = 96
POOL = 4093
"""Bytes of filler that go round and round. It is prime, so that a byte from a whole buffer away is another."""


def header(tree_bytes: int, leaves: int, size: int) -> bytes:
    return b"".join(number.to_bytes(4) for number in (tree_bytes, leaves, size))


def node_bits(nodes: Iterable[Node]) -> bitarray:
    return bitarray("".join("0" if node is JOIN else f"1{node:08b}" for node in nodes))


def tree_bytes_for(leaves: int) -> int:
    return (10 * leaves + 6) // 8


class HuffmanBuilder(Builder):
    def __init__(self, tree: Tree) -> None:
        super().__init__()
        self.tree, self.paths = tree, paths(tree)
        self.code = {byte: bitarray(path) for byte, path in self.paths.items()}
        nodes = post_order(tree)
        written = node_bits(nodes).tobytes()
        self.bits.frombytes(header(len(written), (len(nodes) + 1) // 2, 0) + written)
        self.missing = 0
        """How many more bytes the header claims than were written."""

    def codes(self, data: bytes | bytearray) -> Self:
        if len(self.code) > 1:
            self.bits.encode(self.code, data)
        self.data += data
        return self

    def leaves(self, length: int) -> bytes:
        """The bytes whose codes have that many bits."""
        return bytes(byte for byte, path in self.paths.items() if len(path) == length)

    def some_code(self, length: int) -> None:
        leaves = self.leaves(length)
        self.codes(bytes([leaves[self.pick(0, len(leaves) - 1)]]))

    def stream(self) -> bytes:
        self.bits[TREE_START - 32 : TREE_START] = bitarray(f"{self.size + self.missing:032b}")
        return super().stream()

    def fill(self, axis: Axis, to: int, style: str = PLAIN) -> None:
        """Plain filler uses all leaves alike, `longest` only the deepest, and `fitting` each as its code suits.

        The axis `stream` needs a code of one bit. Those that make the end exact come first.
        """
        data, bits, ends = _pool(self.tree, style)
        if to < self.at(axis):
            raise Unreachable(to)
        rounds, count = divmod(to - self.at(axis), len(data) if axis == "data" else len(bits))
        if axis == "stream":
            rest, count = count, bisect_right(ends, count) - 1
            self.codes(self.leaves(1)[:1] * (rest - ends[count]))
        self.bits += bits * rounds + bits[: ends[count]]
        self.data += data * rounds + data[:count]
        if self.at(axis) != to:
            raise Unreachable(to)


def spelled(data: bytes) -> HuffmanBuilder:
    """As the canonical encoder writes it."""
    return HuffmanBuilder(canonical_tree(Counter(data))).codes(data)


@lru_cache(maxsize=16)
def _pool(tree: Tree, style: str) -> tuple[bytes, bitarray, list[int]]:
    """Data, its codes, and the bit where each of them ends."""
    builder = HuffmanBuilder(tree)
    lengths = {byte: len(path) for byte, path in builder.paths.items()}
    depth, start = max(lengths.values()), builder.position
    if style == "fitting":  # Shuffled by the pack, so that the counts are true early on.
        pack = b"".join(bytes([byte]) * (1 << depth - length) for byte, length in lengths.items())
        packs = (sorted(zip(noise(f"pack {n}", len(pack)), pack, strict=True)) for n in range(POOL // len(pack) + 1))
        data = bytes(byte for shuffled in packs for _, byte in shuffled)[:POOL]
    else:
        leaves = bytes(lengths) if style == PLAIN else builder.leaves(depth)
        data = bytes(leaves[draw % len(leaves)] for draw in noise("codes", POOL))
    return data, builder.codes(data).bits[start:], [0, *accumulate(map(lengths.__getitem__, data))]
