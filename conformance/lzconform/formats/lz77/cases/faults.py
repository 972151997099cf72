"""Invalid streams and those of class either, in the default layout."""

from collections.abc import Iterator

from bitarray import bitarray

from lzconform.formats.lz77.builder import Match, Part
from lzconform.formats.lz77.cases.build import run, write
from lzconform.vectors.case import Case, either, invalid

LETTERS = b"abcdefgh"
TO_OFFSET = 5
"""Bits from the start of a match to its offset."""


def cases() -> Iterator[Case]:
    for topic in zero_offsets, far_offsets, cut_literals, cut_offsets, bad_padding, short_matches:
        yield from topic()


def bad_offset(name: str, purpose: str, cites: str, before: list[Part], *bad: Match) -> Case:
    return invalid(name, purpose, cites, write([*before, *bad]), len(write(before)) + TO_OFFSET)


def zero_offsets() -> Iterator[Case]:
    rows: list[tuple[str, str, list[Part], Match]] = [
        ("with-next", "Offset 0 is not the last byte, or a byte not yet written.", [b"abc"], Match(3, 0, b"!")),
        ("last-match", "Offset 0 is checked in a match with no next byte.", [b"abc"], Match(3, 0)),
        ("length-0", "Offset 0 is invalid though nothing is copied.", [b"abc"], Match(0, 0, b"!")),
        ("length-0-last", "A match of all zeros is no end mark.", [b"abc"], Match(0, 0)),
        ("first-token", "The textbook triple (0, 0, byte) is not a literal.", [], Match(0, 0, b"a")),
        ("full-window", "Offset 0 does not stand for 4096 once the window is full.", run(258), Match(3, 0, b"!")),
    ]
    for name, purpose, before, bad in rows:
        yield bad_offset(f"offset-zero-{name}", purpose, "LZ77-offset-zero", before, bad)
    purpose = "A fault after 64 KiB of good output still fails the stream."
    yield bad_offset("offset-zero-after-64-kib", purpose, "LZ77-offset-zero", run(4100), Match(3, 0, b"!"))


def far_offsets() -> Iterator[Case]:
    rows: list[tuple[str, str, list[Part], Match]] = [
        ("by-one", "An offset reaches one byte before the output.", [b"abc"], Match(3, 4, b"!")),
        ("first-token", "A first match has no window of zeros to copy.", [], Match(3, 1, b"!")),
        ("last-match", "The offset is checked in a match with no next byte.", [b"abc"], Match(3, 4)),
        ("length-0", "The offset is checked though nothing is copied.", [b"abc"], Match(0, 4, b"!")),
        ("whole-source", "A source wholly before the output is no slice from its end.", [LETTERS], Match(3, 14, b"!")),
        ("after-match", "The output's length is exact after a match.", [b"a", Match(3, 1, b"b")], Match(3, 6, b"!")),
        ("low-byte-fits", "All 12 bits of an offset are checked, not 8.", [b"abc"], Match(3, 0x103, b"!")),
        ("top-bit", "An offset with its top bit set is not negative or masked.", [b"abc"], Match(3, 0x803, b"!")),
        ("window-almost-full", "Offset 4095 is too far for 4094 bytes.", [*run(256), b"x" * 13], Match(3, 4095, b"!")),
    ]
    for name, purpose, before, bad in rows:
        yield bad_offset(f"offset-too-far-{name}", purpose, "LZ77-offset-range", before, bad)
    purpose = "Good tokens after a bad offset do not clear the fault."
    after = Match(3, 1, b"z")
    yield bad_offset("offset-too-far-mid-stream", purpose, "LZ77-offset-range", [b"ab"], Match(3, 3, b"!"), after)
    for first, rest in (0x80, "1 0000 000000000001"), (0xFF, "1 1111 111000000000"):
        purpose = f"A stream that starts with {first:02X} opens with a match, and is not empty."
        yield invalid(f"stream-starts-with-{first:02x}", purpose, "LZ77-offset-range", bitarray(rest), TO_OFFSET)


def cut_literals() -> Iterator[Case]:
    cites = "LZ77-truncated"
    yield invalid("cut-literal-only", "One byte holds a flag and only 7 bits of a literal.", cites, b"\x30", 1)
    yield invalid("spare-zero-byte-alone", "One zero byte is a cut literal, not empty data.", cites, b"\0", 1)
    purpose = "Exactly 8 bits remain, which begin a literal and are not padding."
    yield invalid("cut-literal-after-literals", purpose, cites, write([LETTERS + b"x"])[:80], 73)
    purpose = "Eight zero bits after the last token are too many for padding."
    yield invalid("spare-zero-byte", purpose, cites, write([LETTERS]).tobytes() + b"\0", 73)
    purpose = "A spare zero byte after a match with its next byte is a cut literal."
    stream = write([LETTERS[:7], Match(3, 1, b"!")]).tobytes()
    yield invalid("spare-zero-byte-after-match", purpose, cites, stream + b"\0", 89)
    purpose = "A spare FF is a cut match, not the end of the file."
    yield invalid("spare-ff-byte", purpose, cites, write([LETTERS]).tobytes() + b"\xff", 72 + TO_OFFSET)


def cut_offsets() -> Iterator[Case]:
    for missing in 1, 2, 4, 8, 9:
        # The output is long enough for the offset to be good, whether zeros or ones fill it up.
        before = run(72 + (missing - 1) % 8)
        stream = write([*before, Match(3, 1 << missing)])[:-missing]
        purpose = f"The stream ends with {12 - missing} of an offset's 12 bits, and the rest must not be made up."
        at = len(write(before)) + TO_OFFSET
        yield invalid(f"cut-offset-after-{12 - missing}-bits", purpose, "LZ77-truncated", stream, at)


def bad_padding() -> Iterator[Case]:
    def case(name: str, purpose: str, parts: list[Part], padding: str) -> Case:
        return invalid(name, purpose, "LZ77-padding", write(parts) + bitarray(padding), len(write(parts)))

    for width in 1, 2, 4, 7:
        purpose = f"The last bit of padding of width {width} is 1."
        yield case(f"padding-{width}-last-bit-set", purpose, [LETTERS[: 8 - width]], "1".zfill(width))
    yield case("padding-first-bit-set", "The first bit of the padding is checked too.", [b"a"], "1000000")
    yield case("padding-middle-bit-set", "The inner bits of the padding are checked too.", [b"a"], "0001000")
    yield case("padding-after-next", "Padding is checked after a next byte.", [b"a", Match(3, 1, b"!")], "000001")
    yield case("padding-after-last-match", "Padding is checked after a last match.", [b"a", Match(3, 1)], "000001")
    purpose = "Seven bits of a next byte are bad padding, not a byte to complete."
    yield case("cut-next-after-7-bits", purpose, [LETTERS, Match(3, 1)], "0110000")
    purpose = "One bit of a next byte is bad padding, and is not skipped."
    yield case("cut-next-after-1-bit", purpose, [LETTERS[:6], Match(3, 1)], "1")
    purpose = "A stream cut after a match's flag and length ends in bad padding."
    yield case("cut-match-after-length", purpose, [b"abc"], "10011")


def short_matches() -> Iterator[Case]:
    cites = "LZ77-short-match"
    for length, copied in enumerate((b"", b"a", b"ab")):
        purpose = f"A match of length {length} copies just that, and its next byte follows."
        stream = write([b"abc", Match(length, 3, b"!"), b"z"])
        yield either(f"short-match-{length}", purpose, cites, stream, b"abc" + copied + b"!z", 28)
        purpose = f"A last match of length {length} copies just that."
        yield either(
            f"short-match-{length}-last", purpose, cites, write([b"abc", Match(length, 3)]), b"abc" + copied, 28
        )
    purpose = "A match of length 2 can overlap its own output."
    yield either(
        "short-match-overlaps", purpose, f"{cites} LZ77-overlap", write([b"a", Match(2, 1, b"!")]), b"aaa!", 10
    )
