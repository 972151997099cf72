"""The settings, probes and endings that Huffman's sweeps are made of."""

from dataclasses import replace

from lzconform.formats.builder import Move
from lzconform.formats.huffman.builder import HuffmanBuilder, tree_bytes_for
from lzconform.formats.huffman.trees import ALL_BYTES, SHUFFLED, Tree, balanced, comb
from lzconform.formats.noise import noise
from lzconform.formats.script import Setting

SHALLOW: Tree = ((SHUFFLED[1:2], (balanced(SHUFFLED[4:28]), (SHUFFLED[2:3], SHUFFLED[3:4]))), SHUFFLED[:1])
"""Codes of 1, 2, 4, 7 and 8 bits."""
TURNS = {"left": bytes(255), "right": b"\1" * 255, "zigzag": noise("zigzag", 255)}
CODES = Setting(lambda: HuffmanBuilder(SHALLOW), gap=16, ratio=1.15)
FLAT = Setting(lambda: HuffmanBuilder(balanced(ALL_BYTES)), "flat", first=512)
"""Each byte is its own code."""
FITTING = Setting(
    lambda: HuffmanBuilder((SHUFFLED[:1], balanced(SHUFFLED[1:17]))), "fitting", style="fitting", first=128, ratio=8 / 3
)
"""Any optimal tree for its data has these lengths of code, so the size of an encoder's stream is known."""


def deep(depth: int, shape: str = "zigzag") -> Setting:
    """A comb, whose filler is its longest codes."""
    return Setting(
        lambda: HuffmanBuilder(comb(SHUFFLED[: depth + 1], TURNS[shape])),
        f"{shape}-{depth}",
        style="longest",
        first=64 + tree_bytes_for(depth + 1),
        ratio=8 / depth,
    )


def code(length: int, cites: str = "HUFFMAN-code") -> Move:
    return Move(f"code-{length}", f"a code of {length} bits", cites, lambda b: b.some_code(length), length, 1)


def last(length: int, padding: int) -> Move:
    ending = code(length, "HUFFMAN-size HUFFMAN-code")
    what = f"{ending.what}, then padding of width {padding}"
    return replace(ending, name=f"{ending.name}-padding-{padding}", what=what, bits=length + padding)
