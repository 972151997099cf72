"""The Huffman container, as in spec/huffman.md."""

from collections import Counter
from dataclasses import astuple, dataclass
from math import ceil
from typing import TypeAlias

from bitarray import bitarray

from lzspec.bits import BYTE_BITS, BitReader, BitWriter
from lzspec.buffers import Buffer
from lzspec.errors import EncodeError
from lzspec.framing import begin_decoding, begin_encoding, end_encoding
from lzspec.limits import MAX_SIZE
from lzspec.output import Output
from lzspec.trace import FieldKind, Trace, count_of, counted, one_of, show_byte

PARAMETERS = ()

# Stream layout

NUMBER_BITS = 32
MOST_LEAVES = 256

TREE_BYTES = FieldKind("tree_bytes", "HUFFMAN-header", "HUFFMAN-header-truncated", count_of("{} of tree", "byte"))
LEAVES = FieldKind("leaves", "HUFFMAN-header", "HUFFMAN-header-truncated", count_of("{}", "leaf", "leaves"))
SIZE = FieldKind("size", "HUFFMAN-header", "HUFFMAN-header-truncated", count_of("{} of data", "byte"))
NODE = FieldKind("node", "HUFFMAN-tree", "HUFFMAN-tree-truncated", one_of("join", "leaf"), opens_token=True)
LEAF = FieldKind("leaf", "HUFFMAN-tree", "HUFFMAN-tree-truncated", show_byte)
CODE = FieldKind("code", "HUFFMAN-code", "HUFFMAN-codes-truncated", show_byte, opens_token=True)
PADDING = FieldKind("padding", "HUFFMAN-size", opens_token=True)
TRAILING = FieldKind("trailing", "HUFFMAN-trailing-bytes", meaning=count_of("{}, ignored", "byte"))


@dataclass
class Header:
    tree_bytes: int
    leaves: int
    size: int


@dataclass(eq=False)
class Leaf:
    byte: int


@dataclass(eq=False)
class Join:
    left: "Node"
    right: "Node"


Node: TypeAlias = Leaf | Join


def tree_bytes_for(leaves: int) -> int:
    """The length of a tree with its padding (HUFFMAN-tree). It is 0 for no leaves."""
    return ceil((10 * leaves - 1) / BYTE_BITS)


# Decoding


def decode(stream: Buffer, *, max_size: int = MAX_SIZE, strict: bool = False, trace: Trace | None = None) -> bytes:
    """The data of a stream, or DecodeError.

    A header with no tree is empty data (HUFFMAN-empty).
    """
    reader, output = begin_decoding(stream, max_size, strict, trace)
    header = Header(*[reader.read(field, NUMBER_BITS) for field in (TREE_BYTES, LEAVES, SIZE)])
    check_header(reader, header)
    if header.leaves > 0:
        root = read_tree(reader, header.leaves)
        skip_padding(reader)
        if isinstance(root, Leaf):
            give_one_leaf(reader, root, header.size, output)
        else:
            give_codes(reader, root, header.size, output)
        skip_padding(reader)
    if count := reader.skip_rest(TRAILING):
        reader.tolerate("HUFFMAN-trailing-bytes", f"the stream goes on for {counted(count, 'byte')}")
    return bytes(output.data)


def read_tree(reader: BitReader, leaves: int) -> Node:
    """The root of a tree in post-order (HUFFMAN-tree).

    It need not be optimal, and may be 255 levels deep (HUFFMAN-any-tree).
    """
    stack: list[Node] = []
    seen: set[int] = set()
    for _ in range(2 * leaves - 1):
        if reader.read_bit(NODE):
            if len(seen) == leaves:
                raise reader.invalid("HUFFMAN-tree-shape", f"the tree has more leaves than the header's {leaves}")
            byte = reader.read(LEAF, BYTE_BITS)
            if byte in seen:
                raise reader.invalid("HUFFMAN-repeated-leaf", f"{show_byte(byte)} has a leaf already")
            seen.add(byte)
            stack.append(Leaf(byte))
        else:
            if len(stack) < 2:
                raise reader.invalid("HUFFMAN-tree-shape", f"a join needs two nodes, but the stack has {len(stack)}")
            right, left = stack.pop(), stack.pop()
            stack.append(Join(left, right))
    return stack.pop()


def give_codes(reader: BitReader, root: Join, size: int, output: Output) -> None:
    """Give exactly `size` bytes (HUFFMAN-size), each by the path from the root to its leaf (HUFFMAN-code).

    A code takes a bit or more, so a size that the stream cannot back is truncation, and not over the limit.
    """
    output.reserve(min(size, reader.remaining()))
    for _ in range(size):
        reader.begin(CODE)
        node: Node = root
        while isinstance(node, Join):
            node = node.left if reader.take_bit() == 0 else node.right
        output.give(reader.finish(node.byte).to_bytes(), "HUFFMAN-code")


def give_one_leaf(reader: BitReader, leaf: Leaf, size: int, output: Output) -> None:
    """Give the byte `size` times, for no bits at all (HUFFMAN-one-leaf).

    14 bytes can ask for 4 GiB, so the limit is tested first.
    """
    reader.begin(CODE)
    output.reserve(size)
    reader.finish(leaf.byte, f"the empty code, for {counted(size, 'byte')}")
    output.give(leaf.byte.to_bytes() * size, "HUFFMAN-one-leaf")


# Canonical encoding


def encode(data: Buffer, *, max_size: int = MAX_SIZE) -> bytes:
    """The canonical stream for some data, or EncodeError for 4 GiB or more.

    Empty data is a header of zeros (HUFFMAN-empty).
    """
    cursor, writer = begin_encoding(data, max_size), BitWriter()
    if cursor.remaining() >= 2**NUMBER_BITS:
        raise EncodeError("HUFFMAN-header", "the size field cannot hold 4 GiB or more")
    counts = Counter(cursor.data)  # In order of first appearance.
    for number in astuple(Header(tree_bytes_for(len(counts)), len(counts), cursor.remaining())):
        writer.write(number, NUMBER_BITS)
    if counts:
        root = build_tree(counts)
        write_tree(writer, root)
        writer.write_padding()
        codes = codes_below(root, bitarray())
        for byte in cursor:
            writer.bits += codes[byte]
    return end_encoding(writer.stream(), max_size)


def build_tree(counts: dict[int, int]) -> Node:
    """Join the two lightest nodes until one is left (HUFFMAN-encode-tree).

    Among nodes of equal weight the one made most recently is taken (HUFFMAN-encode-tie).
    """
    weights: dict[Node, int] = {Leaf(byte): count for byte, count in counts.items()}
    nodes = list(weights)  # In the order in which they were made.

    def take_lightest() -> Node:
        lightest = min(reversed(nodes), key=weights.__getitem__)
        nodes.remove(lightest)
        return lightest

    while len(nodes) > 1:
        join = Join(left=take_lightest(), right=take_lightest())
        weights[join] = weights[join.left] + weights[join.right]
        nodes.append(join)
    return nodes.pop()


def write_tree(writer: BitWriter, node: Node) -> None:
    """Write a tree in post-order (HUFFMAN-tree). The canonical tree for under 4 GiB is at most 45 levels deep."""
    if isinstance(node, Leaf):
        writer.write_bit(1)
        writer.write(node.byte, BYTE_BITS)
    else:
        write_tree(writer, node.left)
        write_tree(writer, node.right)
        writer.write_bit(0)


def codes_below(node: Node, path: bitarray) -> dict[int, bitarray]:
    """The code of each byte below a node, which `path` leads to (HUFFMAN-code).

    A root that is a leaf has the empty code (HUFFMAN-one-leaf).
    """
    if isinstance(node, Leaf):
        return {node.byte: path}
    return codes_below(node.left, path + bitarray("0")) | codes_below(node.right, path + bitarray("1"))


# Invalid streams


def check_header(reader: BitReader, header: Header) -> None:
    """All three numbers are read before any is checked, so a short header is always HUFFMAN-header-truncated."""
    if header.leaves > MOST_LEAVES:
        raise reader.invalid("HUFFMAN-leaf-count", f"there are {header.leaves} leaves", LEAVES)
    if header.tree_bytes != (due := tree_bytes_for(header.leaves)):
        reason = f"a tree of {counted(header.leaves, 'leaf', 'leaves')} takes {due} bytes, not {header.tree_bytes}"
        raise reader.invalid("HUFFMAN-tree-bytes", reason, TREE_BYTES)
    if header.leaves == 0 and header.size > 0:
        raise reader.invalid("HUFFMAN-no-tree", f"the size is {header.size}, but there are no leaves")


def skip_padding(reader: BitReader) -> None:
    """The bits after the tree or the last code are padding, even if they spell a code (HUFFMAN-size)."""
    if reader.read_padding(PADDING):
        reader.tolerate("HUFFMAN-padding", "the padding has a 1 bit")
