"""Valid streams: headers, shapes of tree, lengths of code and endings."""

from collections.abc import Iterator

from lzconform.formats.awkward import HAZARDS
from lzconform.formats.huffman.cases.build import AB, ABC, canonical, coded, write
from lzconform.formats.huffman.trees import ALL_BYTES, SHUFFLED, Tree, balanced, comb
from lzconform.formats.noise import noise
from lzconform.vectors.case import Case, valid

ANY_TREE = "HUFFMAN-any-tree HUFFMAN-code"


def cases() -> Iterator[Case]:
    for topic in examples, one_leaf, sizes, leaf_counts, shapes, depths, endings, awkward_bytes:
        yield from topic()


def examples() -> Iterator[Case]:
    purpose = "The spec's worked example has ties, and padding that spells codes."
    cites = "HUFFMAN-header HUFFMAN-tree HUFFMAN-code HUFFMAN-size HUFFMAN-encode-tie COMMON-bit-order"
    stream = bytes.fromhex("00000007 00000005 0000000e b0d9240b12dc00 ada6b860")
    yield valid("spec-banana-bandana", purpose, cites, stream, b"banana bandana", canonical=True)
    purpose = "The spec's example of one leaf has no code bits."
    stream = bytes.fromhex("00000002 00000001 00000003 b080")
    yield valid("spec-three-a", purpose, "HUFFMAN-one-leaf", stream, b"aaa", canonical=True)
    purpose = "Empty data is a header of zeros, not an empty stream or an error."
    yield valid("empty", purpose, "HUFFMAN-empty", bytes(12), b"", canonical=True)


def one_leaf() -> Iterator[Case]:
    for name, purpose, data in (
        ("once", "One byte of data needs no code bit.", b"x"),
        ("00", "A lone leaf of 00 is not a missing tree, and its zero byte is written.", bytes(5)),
        ("ff", "A lone leaf of FF is not the end of the file.", b"\xff" * 5),
        ("past-padding", "More bytes are given than the stream has bits.", b"x" * 113),
        ("64-kib", "A lone leaf fills buffers of up to 64 KiB exactly, with nothing left over.", b"y" * 65536),
    ):
        yield canonical(f"one-leaf-{name}", purpose, "HUFFMAN-one-leaf", data, data[:1])
    yield coded("one-leaf-size-0", "A lone leaf is given no times.", "HUFFMAN-any-tree HUFFMAN-one-leaf", b"", b"x")


def sizes() -> Iterator[Case]:
    for size, purpose in {
        0x0A: "The header holds 0A, which text mode would change.",
        0x1A: "The header holds 1A, which text mode would stop at.",
        0x80: "The low byte of the size is not signed.",
        0xFF: "The header holds FF, which is not the end of the file.",
        0x100: "The size needs a second byte, and its low byte is 0.",
        0x0D0A: "The header holds 0D 0A, which text mode would merge.",
        0x8000: "The size does not fit a signed 16-bit number.",
        0x10000: "The size needs a third byte, and its low 16 bits are 0.",
    }.items():
        yield canonical(f"size-{size}", purpose, "HUFFMAN-header HUFFMAN-size", b"b" * (size - 2) + b"ab", AB)


def leaf_counts() -> Iterator[Case]:
    for leaves, purpose in {
        2: "The least tree with a join has 5 bits of padding.",
        3: "A tree of three leaves has 3 bits of padding.",
        4: "A tree of four leaves has 1 bit of padding, and no spare byte.",
        5: "The last byte of a tree of five leaves holds only the root's join.",
        128: "A count of 128 leaves is not negative, and gives 255 nodes.",
        129: "A tree of 257 nodes cannot number them in a byte.",
        205: "The tree takes 257 bytes, which one byte cannot count.",
        255: "A tree lacks just one byte value.",
        256: "A count of 256 leaves does not fit a byte, and is allowed.",
    }.items():
        yield canonical(f"leaves-{leaves}", purpose, "HUFFMAN-tree HUFFMAN-header", SHUFFLED[:leaves])


def shapes() -> Iterator[Case]:
    rows: list[tuple[str, str, bytes, Tree]] = [
        ("left-is-0", "Bit 0 goes to the node that was pushed first.", b"aab", AB),
        ("deep-on-left", "A join can be the left child of the root.", b"abc", ((b"a", b"b"), b"c")),
        ("deep-on-right", "Two joins in a row take the right nodes from the stack.", b"abc", ABC),
        ("not-optimal", "The commonest byte may have the longest code.", b"ccccccab", ABC),
        (
            "not-sorted",
            "Codes come from the tree, not from sorted lengths.",
            b"abcde",
            ((b"d", (b"e", b"a")), (b"c", b"b")),
        ),
        ("unused-leaves", "There may be more leaves than bytes of data.", b"c", balanced(b"abcdefgh")),
        ("one-leaf-used", "Data of one byte value still has codes under two leaves.", b"bbb", AB),
        ("size-0", "A tree may be followed by no codes at all.", b"", ABC),
        ("size-0-with-256-leaves", "The greatest tree ends the stream.", b"", balanced(ALL_BYTES)),
        ("identity", "Codes of 8 bits are read from the top of each byte.", b"\x01\x80\xfe", balanced(ALL_BYTES)),
    ]
    for name, purpose, data, tree in rows:
        yield coded(f"tree-{name}", purpose, ANY_TREE, data, tree)


def depths() -> Iterator[Case]:
    for depth in 8, 9, 16, 17, 25, 32, 33, 54, 64, 65, 128:
        leaves = SHUFFLED[: depth + 1]
        # The long codes start with a 1, which a register that is too narrow loses.
        tree = comb(leaves, noise("turns", depth - 1) + b"\1")
        data = leaves[:3] + leaves[-1:] + leaves[:2]
        purpose = f"Codes of {depth} bits that differ only in the last are told apart."
        yield coded(f"depth-{depth}", purpose, ANY_TREE, data, tree)
    data = SHUFFLED[:3] + SHUFFLED[-2:]
    purpose = "A code of 255 zeros differs from its shorter neighbours only in length."
    yield coded("depth-255-left", purpose, ANY_TREE, data, comb(SHUFFLED, bytes(255)))
    purpose = "All 256 leaves are on the stack before the first join, and a code has 255 ones."
    yield coded("depth-255-right", purpose, ANY_TREE, data, comb(SHUFFLED, b"\1" * 255))
    purpose = "A code of every length from 1 to 255 is used."
    yield coded("depth-255-every-length", purpose, ANY_TREE, SHUFFLED, comb(SHUFFLED, noise("turns", 255)))
    purpose = "A code of 31 bits starts at each of the 8 bit alignments, which overruns a 32-bit buffer."
    yield coded("depth-31-every-alignment", purpose, ANY_TREE, SHUFFLED[:2] * 4, comb(SHUFFLED, noise("turns", 31)))
    purpose = "A code of 63 bits starts at each of the 8 bit alignments, which overruns a 64-bit buffer."
    yield coded("depth-63-every-alignment", purpose, ANY_TREE, SHUFFLED[:2] * 4, comb(SHUFFLED, noise("turns", 63)))
    purpose = "A long code and the tree before it are cut across many reads."
    stream = write(comb(SHUFFLED, noise("turns", 40)), SHUFFLED[:8])
    yield valid("pieces-long-codes", purpose, ANY_TREE, stream, SHUFFLED[:8], pieces=True)


def endings() -> Iterator[Case]:
    for padding in range(8):
        purpose = f"Padding of width {padding} gives no data, though 0 is a code, and no more is written."
        data = b"a" + b"b" * (15 - padding)
        yield canonical(f"end-padding-{padding}", purpose, "HUFFMAN-size", data, AB)
    purpose = "Padding that stops partway down the tree is not a cut code."
    yield coded("end-padding-is-part-of-code", purpose, "HUFFMAN-size", b"abca", ((b"a", b"b"), b"c"))
    purpose = "The last code ends one bit into a new byte."
    yield coded("end-code-crosses-byte", purpose, "HUFFMAN-size HUFFMAN-code", b"abccc", ABC)
    purpose = "The last code is short, and a decoder that looks ahead by the longest must not run out."
    yield coded("end-short-code-in-deep-tree", purpose, "HUFFMAN-size", b"m" * 8, comb(b"abcdefghijklm", bytes(12)))
    purpose = "A last byte of codes that is all zeros is written and read."
    yield canonical("end-zero-byte-of-codes", purpose, "HUFFMAN-size", b"b" * 16 + b"a" * 8, AB)
    purpose = "A last byte that holds one zero bit of code is written and read."
    yield canonical("end-zero-bit-of-code", purpose, "HUFFMAN-size", b"b" * 8 + b"a", AB)


def awkward_bytes() -> Iterator[Case]:
    for name, (hazard, harm) in HAZARDS.items():
        if name != "00":
            data = b"b" * 16 + bytes(b"ab"[int(bit)] for byte in hazard for bit in f"{byte:08b}")
            purpose = f"The stream ends with codes that spell {hazard.hex(' ').upper()}, which {harm}."
            yield coded(f"stream-ends-with-{name}", purpose, "COMMON-binary COMMON-bit-order", data, AB)
    purpose = "Leaves of 00 and FF are not taken for joins, whichever value marks those."
    yield canonical("leaves-00-and-ff", purpose, "HUFFMAN-tree COMMON-binary", b"\0\xff\0a\xff\0")
    purpose = "Leaves that differ only in their top bit are not a repeated leaf."
    yield canonical("leaves-differ-in-top-bit", purpose, "HUFFMAN-tree", b"\x01\x81\x7f\xff\x00\x80")
