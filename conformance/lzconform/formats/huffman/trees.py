"""Code trees. A tree is a leaf, as one byte, or a pair of trees."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias

from lzconform.formats.noise import noise

Tree: TypeAlias = "bytes | tuple[Tree, Tree]"
Node: TypeAlias = int | None
"""A leaf's byte, or JOIN."""
JOIN = None
ALL_BYTES = bytes(range(256))
SHUFFLED = bytes(sorted(ALL_BYTES, key=lambda byte: noise(f"leaf {byte}", 4)))


def post_order(tree: Tree) -> list[Node]:
    return [tree[0]] if isinstance(tree, bytes) else [*post_order(tree[0]), *post_order(tree[1]), JOIN]


def paths(tree: Tree) -> dict[int, str]:
    found, stack = {}, [(tree, "")]
    while stack:
        node, path = stack.pop()
        if isinstance(node, bytes):
            found[node[0]] = path
        else:
            stack += (node[1], path + "1"), (node[0], path + "0")
    return found


def balanced(leaves: bytes) -> Tree:
    half = len(leaves) // 2
    return (balanced(leaves[:half]), balanced(leaves[half:])) if half else leaves


def comb(leaves: bytes, turns: Iterable[int]) -> Tree:
    """One leaf a level, the first two deepest. The rest of the tree is on the right where a turn is odd."""
    tree: Tree = leaves[:1]
    for leaf, turn in zip(leaves[1:], turns, strict=False):
        tree = (bytes([leaf]), tree) if turn & 1 else (tree, bytes([leaf]))
    return tree


def comb_counts(depth: int, tied: bool = False) -> list[int]:
    """Fibonacci counts, whose optimal tree is a comb. With `tied` they are the least, and need the rule for ties."""
    counts = [1] * tied + [1, 1]
    while len(counts) <= depth:
        counts.append(counts[-1] + counts[-2])
    return counts


def comb_data(depth: int) -> bytes:
    """The bits 1000000 are pending when its longest code comes: a lost 0 would not show."""
    runs = [bytes([leaf]) * count for leaf, count in enumerate(comb_counts(depth), 0x41)]
    return runs[-2][:1] + runs[-1][:5] + b"".join(runs[:-2]) + runs[-2][1:] + runs[-1][5:]


def canonical_tree(counts: Mapping[int, int]) -> Tree:
    """The spec's rule, on a list with the latest node first. The counts are in order of first appearance."""
    weights = list(counts.values())[::-1]
    nodes: list[Tree] = [bytes([byte]) for byte in reversed(list(counts))]

    def take() -> tuple[int, Tree]:
        index = weights.index(min(weights))
        return weights.pop(index), nodes.pop(index)

    while len(nodes) > 1:
        (left_weight, left), (right_weight, right) = take(), take()
        weights.insert(0, left_weight + right_weight)
        nodes.insert(0, (left, right))
    return nodes[0]
