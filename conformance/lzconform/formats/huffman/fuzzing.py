"""Huffman streams from trees of any shape."""

from lzconform.formats.fuzzing.choices import Choices
from lzconform.formats.fuzzing.maker import BaseMaker, Filler
from lzconform.formats.huffman.builder import HuffmanBuilder, header, node_bits, tree_bytes_for
from lzconform.formats.huffman.trees import JOIN, Node, Tree, post_order

MOST_LEAVES = 256
FEW_LEAVES = 6


class Maker(BaseMaker):
    BYTES_A_TOKEN = 8  # Data is cheap here, and long codes need much of it.

    def choose_parameters(self) -> None:
        """There are none."""

    def stream(self) -> bytes:
        choose = self.choose
        count = choose.number("leaves", 0, choose.pick((40, 40, MOST_LEAVES)) if choose.scale else FEW_LEAVES)
        nodes, size, codes = list[Node](), 0, b""
        if count:
            builder = HuffmanBuilder(_tree(choose if count <= FEW_LEAVES else choose.stretch(), count))
            leaves, start = [bytes([leaf]) for leaf in builder.paths], builder.position
            if count == 1:
                builder.codes(leaves[0] * choose.number("size", 0, self.room))
            else:
                depth = sum(map(len, builder.paths.values())) / count
                self.write(
                    builder,
                    lambda choose: builder.codes(leaves[choose.number("leaf", 0, count - 1)]),
                    [Filler("stream", growth=max(8 / depth, 1)), Filler("data", growth=max(depth / 8, 1))],
                    full=lambda: builder.position > 8 * self.room,
                )
            nodes, size, codes = post_order(builder.tree), builder.size, builder.bits[start:].tobytes()
        if nodes and choose.flaw(3):
            _spoil(choose, nodes)
            count = choose.pick((count, sum(node is not JOIN for node in nodes)))
        written = node_bits(nodes).tobytes() + bytes(choose.flaw(12))
        tree_bytes = len(written) if choose.one_in(2) else tree_bytes_for(count)
        return header(*(_miscount(choose, number) for number in (tree_bytes, count, size))) + written + codes


def _tree(choose: Choices, count: int) -> Tree:
    """Joining at every chance gives a comb to the left, and at none a comb to the right."""
    stack: list[Tree] = []
    unused = set(range(MOST_LEAVES))
    for left in reversed(range(count)):
        byte = choose.byte()
        while byte not in unused:
            byte = (byte + 1) % MOST_LEAVES
        unused.remove(byte)
        stack.append(bytes([byte]))
        while len(stack) > 1 and (not left or choose.style("join", 2)):
            stack[-2:] = [(stack[-2], stack[-1])]
    return stack[0]


def _spoil(choose: Choices, tree: list[Node]) -> None:
    at, other = choose.number("node", 0, len(tree) - 1), choose.number("node", 0, len(tree) - 1)
    leaves = [index for index, node in enumerate(tree) if node is not JOIN]
    match choose.between(0, 4):
        case 0:
            tree[leaves[at % len(leaves)]] = tree[leaves[other % len(leaves)]]
        case 1:
            tree[at], tree[other] = tree[other], tree[at]
        case 2:
            tree[at] = choose.byte() if tree[at] is JOIN else JOIN
        case 3:
            tree += [choose.byte(), JOIN]
        case _:
            del tree[at]


def _miscount(choose: Choices, number: int) -> int:
    """Off by a little, or only in a high bit that a narrow variable would lose."""
    if not choose.flaw():
        return number
    return (number + choose.pick((1, -1, 8, 1 << 8, 1 << 16, 1 << 24, 1 << 31, -1 - number))) % (1 << 32)
