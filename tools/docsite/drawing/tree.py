"""Places the nodes of a Huffman tree, from the fields of a stream that holds it."""

from dataclasses import dataclass, field

from lzspec.trace import Field

MARGIN = 34
COLUMN = 76
LEVEL = 52
MOST_LEAVES = 16


@dataclass
class Node:
    fields: list[int]
    """Indexes of the fields that define the node."""
    x: float
    label: str = ""
    children: tuple["Node", ...] = ()
    code: str = ""
    uses: list[int] = field(default_factory=list)
    """Indexes of the codes that pass through it. Their number is its weight."""

    @property
    def y(self) -> int:
        return MARGIN + LEVEL * len(self.code)


@dataclass(frozen=True)
class Tree:
    nodes: list[Node]
    width: float
    height: float


def tree_of(fields: list[Field]) -> Tree | None:
    """None unless the stream has a whole tree that is small enough to draw. Only then do codes follow it."""
    names = [each.name for each in fields]
    if "code" not in names or not 0 < names.count("leaf") <= MOST_LEAVES:
        return None
    nodes = _nodes(fields)
    for node in reversed(nodes):  # Parents come first.
        node.uses = [at for at, each in enumerate(fields) if each.name == "code" and each.bits.startswith(node.code)]
        for bit, child in enumerate(node.children):
            child.code = f"{node.code}{bit}"
    return Tree(nodes, max(node.x for node in nodes) + MARGIN, max(node.y for node in nodes) + 2 * MARGIN)


def _nodes(fields: list[Field]) -> list[Node]:
    """In post-order, with the leaves side by side and each join midway above its children."""
    nodes: list[Node] = []
    stack: list[Node] = []
    for index, each in enumerate(fields):
        if each.name == "leaf":
            column = sum(not node.children for node in nodes)
            node = Node([index - 1, index], MARGIN + COLUMN * column, each.meaning)
        elif each.name == "node" and each.value == 0:
            right, left = stack.pop(), stack.pop()
            node = Node([index], (left.x + right.x) / 2, children=(left, right))
        else:
            continue
        nodes.append(node)
        stack.append(node)
    return nodes
