"""What the cases for Huffman share."""

from lzconform.formats.huffman.builder import HuffmanBuilder, spelled
from lzconform.formats.huffman.trees import Tree
from lzconform.vectors.case import Case, valid

AB: Tree = (b"a", b"b")
ABC: Tree = (b"a", (b"b", b"c"))


def front(tree: Tree, size: int) -> bytes:
    """Everything before the codes."""
    builder = HuffmanBuilder(tree)
    builder.missing = size
    return builder.stream()


def write(tree: Tree, data: bytes) -> bytes:
    return HuffmanBuilder(tree).codes(data).stream()


def spell(data: bytes) -> bytes:
    return spelled(data).stream()


def canonical(name: str, purpose: str, cites: str, data: bytes, tree: "Tree | None" = None) -> Case:
    """The tree is the canonical encoder's. It is stated where it is the point, and short enough."""
    return valid(name, purpose, cites, write(tree, data) if tree else spell(data), data, canonical=True)


def coded(name: str, purpose: str, cites: str, data: bytes, tree: Tree) -> Case:
    """Data under any tree."""
    return valid(name, purpose, cites, write(tree, data), data)
