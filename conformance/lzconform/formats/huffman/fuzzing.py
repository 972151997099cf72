"""Huffman streams from trees of any shape."""

from lzconform.formats.fuzzing.choices import Choices
from lzconform.formats.fuzzing.maker import BaseMaker
from lzspec.huffman import (
    JOIN,
    MOST_LEAVES,
    NUMBER_BITS,
    Header,
    Node,
    codes_of,
    tree_bytes_for,
    write_codes,
    write_header,
    write_tree,
)

MOST_DRAWN_LEAVES = 6


class Maker(BaseMaker):
    BYTES_A_TOKEN = 8  # Data is cheap here, and long codes need much of it.

    def choose_parameters(self) -> None:
        """There are none."""

    def stream(self) -> bytes:
        choose = self.choose
        count = choose.number("leaves", 0, MOST_LEAVES if choose.scale else MOST_DRAWN_LEAVES)
        tree = _tree(choose if count <= MOST_DRAWN_LEAVES else choose.seeded(), count)
        leaves, data = [node for node in tree if node is not JOIN], bytearray()
        codes = codes_of(tree)
        if count == 1:
            data.extend(bytes(leaves) * choose.number("size", 0, self.room))
        elif count:
            longest = max(map(len, codes.values()))
            choose.repeat(
                lambda choose: data.append(leaves[choose.number("leaf", 0, count - 1)]),
                full=lambda: len(data) * longest > 8 * self.room,
            )
        if tree and choose.flaw(3):
            _spoil(choose, tree)
            count = choose.pick((count, sum(node is not JOIN for node in tree)))
        written = write_tree(tree).tobytes() + bytes(choose.flaw(12))
        tree_bytes = len(written) if choose.one_in(2) else tree_bytes_for(count)
        header = Header(*(_miscount(choose, number) for number in (tree_bytes, count, len(data))))
        return write_header(header).tobytes() + written + write_codes(bytes(data), codes).tobytes()


def _tree(choose: Choices, count: int) -> list[Node]:
    """In post-order. Joining at every chance gives a comb to the left, and at none a comb to the right."""
    tree: list[Node] = []
    unused, stacked = set(range(MOST_LEAVES)), 0
    for _ in range(count):
        byte = choose.byte()
        while byte not in unused:
            byte = (byte + 1) % MOST_LEAVES
        unused.remove(byte)
        tree.append(byte)
        stacked += 1
        while stacked > 1 and choose.style("join", 2):
            tree.append(JOIN)
            stacked -= 1
    return tree + [JOIN] * (stacked - 1)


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
    return (number + choose.pick((1, -1, 8, 1 << 8, 1 << 16, 1 << 24, 1 << 31, -1 - number))) % (1 << NUMBER_BITS)
