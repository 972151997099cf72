"""Streams from trees. A tree is a leaf, as one byte, or a pair of trees."""

from collections.abc import Iterable
from typing import TypeAlias

from bitarray import bitarray

from lzconform.vectors.case import Case, valid
from lzspec.huffman import JOIN, Codes, Header, Node, write_codes, write_header, write_tree

Tree: TypeAlias = "bytes | tuple[Tree, Tree]"

AB: Tree = (b"a", b"b")
ABC: Tree = (b"a", (b"b", b"c"))
TREE_START = 96


def post_order(tree: Tree) -> list[Node]:
    return [tree[0]] if isinstance(tree, bytes) else [*post_order(tree[0]), *post_order(tree[1]), JOIN]


def paths(tree: Tree, path: str = "") -> Codes:
    if isinstance(tree, bytes):
        return {tree[0]: bitarray(path)}
    return paths(tree[0], path + "0") | paths(tree[1], path + "1")


def header(tree_bytes: int, leaves: int, size: int) -> bytes:
    return write_header(Header(tree_bytes, leaves, size)).tobytes()


def front(tree: Tree, size: int) -> bytes:
    """Everything before the codes."""
    nodes = post_order(tree)
    written = write_tree(nodes).tobytes()
    return header(len(written), (len(nodes) + 1) // 2, size) + written


def write(tree: Tree, data: bytes) -> bytes:
    return front(tree, len(data)) + write_codes(data, paths(tree)).tobytes()


def balanced(leaves: bytes) -> Tree:
    half = len(leaves) // 2
    return (balanced(leaves[:half]), balanced(leaves[half:])) if half else leaves


def comb(leaves: bytes, turns: Iterable[int]) -> Tree:
    """One leaf a level, the first two deepest. The rest of the tree is on the right where a turn is odd."""
    tree: Tree = leaves[:1]
    for leaf, turn in zip(leaves[1:], turns, strict=False):
        tree = (bytes([leaf]), tree) if turn & 1 else (tree, bytes([leaf]))
    return tree


def canonical_tree(data: bytes) -> Tree:
    """The spec's rule, on a list that is kept in the order of making."""
    nodes: list[tuple[int, Tree]] = [(data.count(byte), bytes([byte])) for byte in dict.fromkeys(data)]

    def take() -> tuple[int, Tree]:
        return nodes.pop(min(reversed(range(len(nodes))), key=lambda index: nodes[index][0]))

    while len(nodes) > 1:
        (left_weight, left), (right_weight, right) = take(), take()
        nodes.append((left_weight + right_weight, (left, right)))
    return nodes[0][1]


def spell(data: bytes) -> bytes:
    return write(canonical_tree(data), data)


def canonical(name: str, purpose: str, cites: str, data: bytes, tree: "Tree | None" = None) -> Case:
    """The tree is the canonical encoder's. It is stated where it is the point, and short enough."""
    return valid(name, purpose, cites, write(tree or canonical_tree(data), data), data, canonical=True)


def coded(name: str, purpose: str, cites: str, data: bytes, tree: Tree) -> Case:
    """Data under any tree."""
    return valid(name, purpose, cites, write(tree, data), data)
