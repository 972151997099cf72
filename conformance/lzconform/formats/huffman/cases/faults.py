"""Invalid streams. Each is as sound as it can be otherwise, so that a decoder without the one check succeeds."""

from collections.abc import Iterator

from lzconform.formats.huffman.builder import TREE_START, header, node_bits, tree_bytes_for
from lzconform.formats.huffman.cases.build import AB, ABC, front, write
from lzconform.formats.huffman.trees import ALL_BYTES, JOIN, Tree, balanced, comb
from lzconform.vectors.case import Case, invalid

AB_BODY = write(AB, b"ab")[12:]
"""Three bytes of tree, then the codes of `ab`."""


def cases() -> Iterator[Case]:
    for topic in cut_headers, leaf_counts, tree_sizes, no_tree, cut_trees, shapes, repeated_leaves, cut_codes:
        yield from topic()


def cut_headers() -> Iterator[Case]:
    for size, purpose in {
        0: "An empty stream is not empty data.",
        3: "The stream ends inside tree_bytes.",
        7: "The stream ends inside leaves.",
        8: "The stream ends before size, which no leaves do not excuse.",
        11: "The header lacks one byte, which must not be taken as 0.",
    }.items():
        yield invalid(f"cut-header-{size}-bytes", purpose, "HUFFMAN-header-truncated", bytes(size), size // 4 * 32)


def leaf_counts() -> Iterator[Case]:
    cites = "HUFFMAN-leaf-count"
    purpose = "A tree of 257 leaves is whole, but one too many."
    yield invalid("leaves-257", purpose, cites, write(balanced(ALL_BYTES + b"a"), b"b"), 32)
    for leaves, purpose in {
        0x102: "The leaf count would be 2 if cut to a byte.",
        0x10002: "The leaf count would be 2 if cut to 16 bits.",
        0x1000002: "The leaf count would be 2 without its first byte.",
        0x80000002: "The leaf count is negative if signed, and its multiples wrap to those of 2.",
    }.items():
        yield invalid(f"leaves-hex-{leaves:x}", purpose, cites, header(3, leaves, 2) + AB_BODY, 32)
    purpose = "A leaf count of -1, if signed, gives a tree of no bytes and passes for no tree."
    yield invalid("leaves-hex-ffffffff", purpose, cites, header(0, 0xFFFFFFFF, 0), 32)
    purpose = "A little-endian header is not guessed at."
    yield invalid("header-little-endian", purpose, cites, header(3 << 24, 2 << 24, 2 << 24) + AB_BODY, 32)


def tree_sizes() -> Iterator[Case]:
    four = write(balanced(b"abcd"), b"abcd")[12:]
    for name, purpose, stream in (
        ("one-more", "A decoder that ignores tree_bytes would succeed.", header(4, 2, 2) + AB_BODY),
        (
            "with-spare-byte",
            "A decoder that skips tree_bytes would succeed.",
            header(4, 2, 2) + AB_BODY[:3] + b"\0\x40",
        ),
        ("rounded-down", "The tree's last, partial byte counts.", header(2, 2, 2) + AB_BODY),
        (
            "rounded-up-twice",
            "Four leaves take 5 bytes, not 40 div 8 + 1.",
            header(6, 4, 4) + four[:5] + b"\0" + four[5:],
        ),
        ("zero", "A tree_bytes of 0 does not mean empty data, or unknown.", header(0, 2, 2) + AB_BODY),
        ("one-leaf", "The field is checked for one leaf too.", header(3, 1, 2) + b"\xb0\x80\0"),
        ("size-0", "The field is checked though there is no data.", header(2, 2, 0) + AB_BODY[:3]),
        ("no-leaves", "No leaves take no bytes, even if one is there.", header(1, 0, 0) + b"\0"),
        ("no-leaves-no-body", "Empty data needs all three numbers to be 0.", header(1, 0, 0)),
        ("plus-65536", "The field would be right if cut to 16 bits.", header(0x10003, 2, 2) + AB_BODY),
        ("top-bit", "The field is negative if signed, and wraps as bits.", header(0x80000003, 2, 2) + AB_BODY),
        ("first-byte-ff", "A stream that starts with FF is not empty.", header(0xFF000003, 2, 2) + AB_BODY),
    ):
        yield invalid(f"tree-bytes-{name}", purpose, "HUFFMAN-tree-bytes", stream, 0)


def no_tree() -> Iterator[Case]:
    for name, purpose, size, rest in (
        ("size-1", "No leaves do not mean empty data when the size is 1.", 1, b""),
        ("with-codes", "Code bits cannot be read without a tree.", 1, b"\0"),
        ("size-65536", "A size whose low 16 bits are 0 still needs a tree.", 1 << 16, b""),
        ("size-top-bit", "A size that is negative if signed still needs a tree.", 1 << 31, b""),
    ):
        yield invalid(f"no-tree-{name}", purpose, "HUFFMAN-no-tree", header(0, 0, size) + rest, 64)


def cut_trees() -> Iterator[Case]:
    five = balanced(b"abcde")
    rows: list[tuple[str, str, Tree, int, int, int]] = [
        ("absent", "The stream ends after the header, and size 0 does not excuse it.", AB, 0, 0, 0),
        ("only-leaf", "A lone leaf lacks its last bit, which must not be taken as 0.", b"b", 3, 1, 1),
        ("in-leaf", "Zeros would complete the second leaf and the join.", (b"a", b"d"), 0, 2, 10),
        ("before-leaf", "The stream ends between two leaves.", comb(b"abcdefghi", b"\1" * 8), 0, 9, 72),
        ("before-root", "Only the root's join is missing, and size 0 does not excuse it.", five, 0, 6, 48),
        ("with-data", "The root's join and the codes are missing, and zeros would give both.", five, 1, 6, 48),
    ]
    for name, purpose, tree, size, kept, bit in rows:
        stream = front(tree, size)[: 12 + kept]
        yield invalid(f"cut-tree-{name}", purpose, "HUFFMAN-tree-truncated", stream, TREE_START + bit)


def shapes() -> Iterator[Case]:
    # In the nodes a dot is a join. The last number is the index of the node at fault.
    for name, purpose, nodes, leaves, size, fault in (
        ("only-a-join", "The one node of a tree of one leaf is a join.", ".", 1, 1, 0),
        ("pre-order", "A join comes first, with nothing on the stack.", ".ab", 2, 2, 0),
        ("in-order", "A join has only one node to take.", "a.b", 2, 2, 1),
        ("join-after-root", "A join comes too early, though the counts are right.", "ab..c", 3, 2, 3),
        ("too-few-leaves", "A spare join at the end must not be skipped.", "ab...", 3, 2, 3),
        ("early-join-size-0", "The tree is checked though there is no data.", "a.b", 2, 0, 1),
        ("no-join", "Three leaves stand where two and a join should.", "abc", 2, 2, 2),
        ("leaf-for-root", "A leaf in place of the root leaves three nodes.", "ab.cd", 3, 2, 4),
        ("two-left-over", "A whole tree is on top of the stack, with leaves below it.", "abcd.", 3, 2, 3),
        ("extra-leaf-size-0", "The stack is checked though there is no data.", "abc", 2, 0, 2),
    ):
        tokens = [JOIN if node == "." else ord(node) for node in nodes]
        tree_bytes = tree_bytes_for(leaves)
        body = node_bits(tokens).tobytes().ljust(tree_bytes, b"\0") + b"\x40" * bool(size)
        at = TREE_START + len(node_bits(tokens[:fault]))
        yield invalid(f"shape-{name}", purpose, "HUFFMAN-tree-shape", header(tree_bytes, leaves, size) + body, at)
    purpose = "A tree of 511 leaves and no join overflows a stack of 256."
    stream = header(320, 256, 1) + node_bits((ALL_BYTES * 2)[:511]).tobytes() + b"\0"
    yield invalid("shape-511-leaves", purpose, "HUFFMAN-tree-shape", stream, TREE_START + 9 * 256)


def repeated_leaves() -> Iterator[Case]:
    for name, purpose, leaves, data in (
        ("siblings", "Both leaves of a tree have one byte.", b"aa", b"a"),
        ("far-apart", "The first leaf comes again as the last.", b"abcda", b"abcd"),
        ("unused", "A repeat is a fault though the data never uses it.", b"abb", b"a"),
        ("size-0", "A repeat is a fault though there is no data.", b"aa", b""),
        ("00", "A repeat of 00 is missed where 0 means unseen.", b"\0a\0", b"a"),
        ("ff", "A repeat of FF is missed where bytes are signed.", b"\xffa\xff", b"a"),
        ("of-256", "A repeat in a full tree takes the place of FF.", ALL_BYTES[:255] + b"\x80", b"a"),
    ):
        # A comb to the right has all its leaves before its joins.
        stream = write(comb(leaves[::-1], b"\1" * 255), data)
        yield invalid(
            f"repeated-leaf-{name}", purpose, "HUFFMAN-repeated-leaf", stream, TREE_START + 9 * len(leaves) - 8
        )


def cut_codes() -> Iterator[Case]:
    deep = comb(bytes(range(41)), bytes(40))
    rows: list[tuple[str, str, Tree, int, bytes, int]] = [
        ("absent", "No code follows the tree, whose padding is not codes.", AB, 1, b"", 0),
        ("one-short", "Eight bits give eight of nine bytes.", AB, 9, b"\x55", 8),
        ("inside-last-code", "The last code has one of its two bits.", ABC, 5, b"\x5d", 7),
        ("after-padding", "The padding gives some more bytes, but not enough.", ABC, 7, b"\xb0", 8),
        ("fewer-codes-than-bits", "There is a bit for each byte, but not a code.", balanced(b"abcd"), 5, b"\x1b", 8),
        ("inside-long-code", "A code of 40 zeros lacks its last byte.", deep, 1, bytes(4), 0),
        ("after-64-kib", "The last byte of over 64 KiB of data has no code.", AB, 65545, b"\x5a" * 8193, 65544),
        ("size-plus-65536", "The codes would do if the size were cut to 16 bits.", AB, 0x10008, b"\x55", 8),
        ("size-first-byte", "The codes would do if the size lost its first byte.", AB, 0x1000008, b"\x55", 8),
        ("size-top-bit", "A size that is negative if signed does not mean no data.", AB, 0x80000000, b"", 0),
        ("size-greatest", "A size of all ones is not -1 or unknown, and is not allocated.", AB, 0xFFFFFFFF, b"\x55", 8),
    ]
    for name, purpose, tree, size, codes, bit in rows:
        start = front(tree, size)
        yield invalid(f"cut-codes-{name}", purpose, "HUFFMAN-codes-truncated", start + codes, 8 * len(start) + bit)
