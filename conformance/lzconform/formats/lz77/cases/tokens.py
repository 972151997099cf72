"""Valid streams in the default layout: fields, copies and endings."""

from collections.abc import Iterator

from lzconform.formats.awkward import HAZARDS
from lzconform.formats.lz77.builder import Match, Part, filler
from lzconform.formats.lz77.cases.build import canonical, meaning, run, write
from lzconform.formats.noise import noise
from lzconform.vectors.case import Case, valid

LETTERS = b"abcdefghijklmnop"


def cases() -> Iterator[Case]:
    for topic in examples, lengths, offsets, overlaps, endings, zero_endings, awkward_bytes, unusual, late_state:
        yield from topic()


def examples() -> Iterator[Case]:
    purpose = "The spec's worked example has every kind of field."
    cites = "LZ77-token COMMON-bit-order LZ77-literal LZ77-overlap LZ77-next"
    yield valid("spec-abababac", purpose, cites, bytes.fromhex("3098aa004c60"), b"abababac", canonical=True)
    purpose = "The spec's example of a match that has no next byte."
    yield valid("spec-six-a", purpose, "LZ77-last-match", bytes.fromhex("30d40040"), b"aaaaaa", canonical=True)
    purpose = "The spec's example of a valid stream that is not canonical."
    yield valid("spec-six-a-by-author", purpose, "LZ77-overlap", bytes.fromhex("30984c330010"), b"aaaaaa")
    yield valid("empty", "Empty data has no padding byte, and no error.", "LZ77-end", b"", b"", canonical=True)


def lengths() -> Iterator[Case]:
    for length in 3, 8, 14, 15:
        purpose = f"A length of {length} is stored as it is, with no bias and no escape."
        parts: list[Part] = [LETTERS, Match(length, 16, b"!")]
        yield canonical(f"length-{length}", purpose, "LZ77-token LZ77-copy", parts, LETTERS + LETTERS[:length] + b"!")


def offsets() -> Iterator[Case]:
    for offset, purpose in {
        16: "An offset needs more than 4 bits.",
        128: "An offset's low byte is not signed.",
        255: "An offset's low byte is all ones.",
        256: "An offset needs more than 8 bits, and a low byte of 0 is not offset 0.",
        2048: "The top bit of an offset is not a sign.",
        4095: "The greatest offset is in the window, and is no end mark.",
    }.items():
        before = b"<abc" + filler(offset - 3)
        yield canonical(f"offset-{offset}", purpose, "LZ77-copy", [before, Match(3, offset, b"!")], before + b"abc!")
    purpose = "An offset equal to the length of the output reaches its first byte."
    yield canonical("offset-to-first-byte", purpose, "LZ77-copy", [b"abcd", Match(3, 4, b"!")], b"abcdabc!")
    purpose = "The greatest offset is allowed as soon as the output is that long, here with the greatest length."
    before = filler(4095)
    parts: list[Part] = [before, Match(15, 4095, b"\xff")]
    yield canonical("match-of-all-one-bits", purpose, "LZ77-copy LZ77-token", parts, before + before[:15] + b"\xff")
    purpose = "Copied and next bytes count as output when an offset is checked."
    parts = [b"abc", Match(4, 3, b"x"), Match(8, 8, b"y")]
    yield canonical("offset-to-first-byte-after-match", purpose, "LZ77-copy", parts, b"abcabcax" * 2 + b"y")


def overlaps() -> Iterator[Case]:
    for name, purpose, period, length, copied in (
        ("offset-1-length-15", "The longest run repeats one byte 15 times.", b"a", 15, b"a" * 15),
        ("whole-periods", "A copy repeats its source exactly three times.", b"ab", 6, b"ababab"),
        ("part-of-a-period", "A copy ends partway through a repeat of its source.", b"abc", 11, b"abcabcabcab"),
        ("by-one-byte", "Only the last byte of a copy is its own output.", b"abcd", 5, b"abcda"),
        ("offset-7", "A copy made 8 bytes at a time reads too early.", LETTERS[:7], 15, b"abcdefgabcdefga"),
        ("just-avoided", "A copy whose length equals its offset ends with the last byte.", b"abcd", 4, b"abcd"),
    ):
        parts: list[Part] = [b"<" + period, Match(length, len(period), b"!")]
        cites = "LZ77-overlap" if length > len(period) else "LZ77-copy"
        yield canonical(f"overlap-{name}", purpose, cites, parts, b"<" + period + copied + b"!")


def endings() -> Iterator[Case]:
    for padding in range(8):
        # Every token is whole bytes and one bit, so the count of tokens sets the padding.
        purpose = f"Padding of width {padding} after a literal is no token, and no more is written."
        yield canonical(f"end-literal-padding-{padding}", purpose, "LZ77-end LZ77-literal", [LETTERS[: 8 - padding]])
        before = LETTERS[: (7 - padding) or 8]
        data = before + before[-1:] * 3
        purpose = f"A next byte is read when only padding of width {padding} follows it."
        parts: list[Part] = [before, Match(3, 1, b"!")]
        yield canonical(f"end-next-padding-{padding}", purpose, "LZ77-next LZ77-end", parts, data + b"!")
        purpose = f"The last match is copied, and padding of width {padding} is not its next byte."
        parts = [before, Match(3, 1)]
        yield canonical(f"end-match-padding-{padding}", purpose, "LZ77-last-match LZ77-end", parts, data)


def zero_endings() -> Iterator[Case]:
    for padding in 0, 7:
        purpose = f"A last literal of 00 with padding of width {padding} is all zero bits, but is data."
        parts: list[Part] = [LETTERS[: 7 - padding] + b"\0"]
        yield canonical(f"end-literal-00-padding-{padding}", purpose, "LZ77-literal LZ77-end", parts)
        purpose = f"A last next byte of 00 with padding of width {padding} is data, not a missing byte."
        parts = [LETTERS[: (7 - padding) or 8], Match(3, 1, b"\0")]
        yield canonical(f"end-next-00-padding-{padding}", purpose, "LZ77-next", parts)
    purpose = "Nine zero bytes are eight literals, not padding."
    yield valid("stream-of-nine-zero-bytes", purpose, "LZ77-literal LZ77-end", bytes(9), bytes(8))
    purpose = "The last match ends in a zero byte of offset, which is neither dropped nor a next byte."
    before = b"abc" + filler(260)
    yield canonical("end-offset-low-byte-00", purpose, "LZ77-last-match", [before, Match(3, 256)])


def awkward_bytes() -> Iterator[Case]:
    for name, (hazard, harm) in HAZARDS.items():
        shown = hazard.hex(" ").upper()
        purpose = f"A copy and a next byte carry {shown}, which {harm}."
        parts: list[Part] = [
            b"a" + hazard + b"b",
            Match(len(hazard) + 2, len(hazard) + 2, hazard[:1]),
            hazard[1:] + b"z",
        ]
        data = (b"a" + hazard + b"b") * 2 + hazard + b"z"
        yield canonical(f"copied-and-next-{name}", purpose, "LZ77-copy LZ77-next COMMON-binary", parts, data)
    # The eighth literal lies on a byte boundary, and the one before it is followed by a flag of 0.
    for name, last in {"0a": b"g\n", "1a": b"g\x1a", "80": b"g\x80", "ff": b"g\xff"}.items():
        purpose = f"The stream's last byte is {name.upper()}, which is not stripped or taken for the end."
        yield canonical(f"stream-ends-with-{name}", purpose, "COMMON-binary", [b"abcdef" + last])
    purpose = "The stream ends with 0D 0A, as an offset's low byte and a next byte."
    yield canonical("stream-ends-with-0d-0a", purpose, "COMMON-binary", [filler(15), Match(3, 13, b"\n")])
    for name, first in {"0a": b"\x14", "0d-0a": b"\x1a\x28", "1a": b"\x34"}.items():
        purpose = f"The stream starts with {name.replace('-', ' ').upper()}, which text mode would change or stop at."
        yield canonical(f"stream-starts-with-{name}", purpose, "COMMON-binary COMMON-bit-order", [first + b"z"])


def unusual() -> Iterator[Case]:
    purpose = "A decoder takes literals where a match was possible."
    yield valid("literals-instead-of-match", purpose, "LZ77-literal", write([b"aaaaaa"]), b"aaaaaa")
    purpose = "A decoder takes a match that is neither the longest nor the nearest."
    stream = write([b"abcd-abcd-", Match(3, 10, b"d")])
    yield valid("match-short-and-far", purpose, "LZ77-copy", stream, b"abcd-abcd-abcd")
    purpose = "Matches follow each other at all 8 bit alignments, with wide values in every field."
    parts: list[Part] = [filler(700), *(Match(15 - n, 0x2AA - 37 * n, bytes([0xFF - n])) for n in range(8))]
    yield valid("match-at-every-alignment", purpose, "COMMON-bit-order LZ77-token", write(parts), meaning(parts))
    purpose = "A next byte that has not arrived yet does not make a match the last."
    parts = [b"abc", *(Match(3 + n % 13, 1 + n % 3, bytes([0x41 + n])) for n in range(40))]
    yield valid("pieces-cut-inside-matches", purpose, "LZ77-next", write(parts), meaning(parts), pieces=True)


def late_state() -> Iterator[Case]:
    for name, purpose, size, length, offset in (
        ("source-crosses-4096", "A copy's source wraps round a ring of 4096 bytes.", 4110, 15, 20),
        ("target-crosses-4096", "A copy's target wraps round a ring of 4096 bytes.", 4090, 15, 100),
        ("overlap-crosses-4096", "An overlapping copy wraps round a ring of 4096 bytes.", 4094, 15, 3),
        ("offset-4095-after-wrap", "The oldest bytes of a ring are read as the copy replaces them.", 8190, 15, 4095),
    ):
        yield canonical(f"window-{name}", purpose, "LZ77-copy", [filler(size), Match(length, offset, b"!")])
    for power in 15, 16:
        purpose = f"A far copy just past 2^{power} bytes of output breaks a narrow position or a flushed buffer."
        parts: list[Part] = [*run(2**power // 16 - 1), filler(33), b"-", Match(15, 20, b"!"), Match(15, 45)]
        yield canonical(f"copy-across-{2**power}", purpose, "LZ77-copy", parts)
    purpose = "Matches of every length reach all over the window for more than 64 KiB of output."
    parts, draws = [noise("window", 4095)], noise("matches", 4 * 6400)
    for at in range(0, len(draws), 4):
        offset = int.from_bytes(draws[at + 1 : at + 3]) % 4095 + 1
        parts.append(Match(3 + draws[at] % 13, offset, draws[at + 3 : at + 4]))
    yield valid("window-wraps-many-times", purpose, "LZ77-copy LZ77-overlap", write(parts), meaning(parts))
    purpose = "A stream of exactly 4096 bytes ends with a last match, just as a read buffer runs out."
    yield canonical("stream-size-4096", purpose, "LZ77-last-match", [filler(3639), Match(3, 3)])
    purpose = "An overlapping copy meets the end of a ring of 4096 bytes at each step, by its source or its target."
    parts = [*run(256), LETTERS[:14]]
    for _ in range(19):  # The first copy starts at 4100. A turn is 4095 bytes, so each starts one earlier in the ring.
        parts += [LETTERS[:5], Match(15, 5, b"!"), *run(255)[1:254], b"-" * 26]
    yield valid("overlap-at-each-step-of-wrap", purpose, "LZ77-overlap", write(parts), meaning(parts))
