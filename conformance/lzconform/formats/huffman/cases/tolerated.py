"""Streams of class either."""

from collections.abc import Iterator

from lzconform.formats.huffman.builder import TREE_START
from lzconform.formats.huffman.cases.build import AB, front, write
from lzconform.formats.huffman.trees import balanced
from lzconform.vectors.case import Case, either

PADDING = "HUFFMAN-padding"
TRAILING = "HUFFMAN-trailing-bytes"


def cases() -> Iterator[Case]:
    for topic in padding, trailing_bytes:
        yield from topic()


def with_ones(stream: bytes, bit: int) -> bytes:
    """Set the bits from a position to the end of its byte."""
    changed = bytearray(stream)
    changed[bit // 8] |= 0xFF >> bit % 8
    return bytes(changed)


def padding() -> Iterator[Case]:
    for leaves in range(1, 5):
        data, end = b"abcd"[:leaves], TREE_START + 10 * leaves - 1
        purpose = f"Ones in the tree's padding of width {-end % 8} are neither a leaf nor codes."
        stream = with_ones(write(balanced(data), data), end)
        yield either(f"tree-padding-{-end % 8}-ones", purpose, PADDING, stream, data, end)
    for width in 1, 4, 7:
        data = b"abababa"[: 8 - width]
        end = 8 * len(front(AB, 0)) + len(data)
        purpose = f"Ones in the last padding, of width {width}, give no data."
        stream = with_ones(write(AB, data), end)
        yield either(f"code-padding-{width}-ones", purpose, f"{PADDING} HUFFMAN-size", stream, data, end)


def trailing_bytes() -> Iterator[Case]:
    whole = write(AB, b"ab")
    for name, purpose, stream, data, extra in (
        ("zero", "A spare zero byte gives no data.", whole, b"ab", b"\0"),
        (
            "after-full-byte",
            "A spare byte after codes with no padding is ignored.",
            write(AB, b"ab" * 4),
            b"ab" * 4,
            b"\xff",
        ),
        ("second-stream", "A second stream after the first is not decoded.", whole, b"ab", whole),
        ("after-empty", "A byte after the empty header gives no data.", bytes(12), b"", b"\xb0"),
        ("after-one-leaf", "Bits after a lone leaf are not codes of one bit.", write(b"a", b"aaa"), b"aaa", b"\xa0"),
        ("after-size-0", "Codes after a tree give nothing when the size is 0.", write(AB, b""), b"", b"\x40"),
    ):
        yield either(f"trailing-{name}", purpose, TRAILING, stream + extra, data, 8 * len(stream))
