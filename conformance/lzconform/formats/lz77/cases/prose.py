"""The layout `prose`, where the flags and the fields of a match are the other way round."""

from collections.abc import Iterator

from bitarray import bitarray

from lzconform.formats.lz77.builder import Match, Part
from lzconform.formats.lz77.cases.build import canonical, write
from lzconform.formats.noise import noise
from lzconform.vectors.case import Case, either, encoded_by_reference, invalid, valid

PROSE = {"layout": "prose"}
LETTERS = b"abcdefghijklmnop"


def cases() -> Iterator[Case]:
    for topic in fields, encoding, faults:
        yield from topic()


def case(name: str, purpose: str, cites: str, parts: list[Part], data: bytes) -> Case:
    return canonical(f"prose-{name}", purpose, f"LZ77-prose {cites}", parts, data, "prose")


def fields() -> Iterator[Case]:
    purpose = "The spec's example of the layout prose."
    stream = bytes.fromhex("b0d88400ac60")
    yield valid("spec-prose-abababac", purpose, "LZ77-prose", stream, b"abababac", canonical=True, parameters=PROSE)
    yield case("empty", "Empty data is an empty stream in this layout too.", "LZ77-end", [], b"")
    yield case("padding-7", "Seven zero bits are padding, though 0 flags a match.", "LZ77-end", [b"\xff"], b"\xff")
    purpose = "A last match has no next byte, and here no padding."
    yield case("last-match", purpose, "LZ77-last-match", [LETTERS[:7], Match(3, 7)], b"abcdefgabc")
    yield case("next-00", "A last next byte of 00 is data.", "LZ77-next", [b"a", Match(3, 1, b"\0")], b"aaaa\0")
    purpose = "The greatest offset is 15."
    yield case("offset-15", purpose, "LZ77-copy", [LETTERS[:15], Match(3, 15, b"!")], LETTERS[:15] + b"abc!")
    for length, bits in (16, 4), (256, 8), (2048, 11):
        purpose = f"A length of {length} needs more than {bits} bits."
        data = (b"abc" * length)[: length + 3] + b"!"
        yield case(f"length-{length}", purpose, "LZ77-overlap", [b"abc", Match(length, 3, b"!")], data)
    purpose = "A few dozen bytes of the longest matches give more than 64 KiB."
    parts: list[Part] = [b"a", *[Match(4095, 1, b"a")] * 17]
    yield case("length-4095", purpose, "LZ77-overlap LZ77-encode-longest", parts, b"a" * (1 + 17 * 4096))


def encoding() -> Iterator[Case]:
    purpose = "A repeat 16 bytes back is out of reach."
    yield case("encode-repeat-16-back", purpose, "LZ77-encode-longest", [LETTERS * 2], LETTERS * 2)
    purpose = "Of two equal matches the nearer is taken, in this layout too."
    parts: list[Part] = [b"abc-", Match(3, 4, b"+"), Match(3, 4, b"!")]
    yield case("encode-tie", purpose, "LZ77-encode-nearest", parts, b"abc-abc+abc!")
    purpose = "The small window slides over data with rival matches everywhere."
    coins = bytes(b"ab"[byte & 1] for byte in noise("coins", 300))
    yield encoded_by_reference("prose-encode-two-letters", purpose, "LZ77-prose", coins, parameters=PROSE, pieces=True)


def faults() -> Iterator[Case]:
    def bits(*parts: Part) -> bitarray:
        return write(parts, "prose")

    eight = LETTERS[:8]
    for name, purpose, cites, stream, bit in (
        ("offset-zero", "Offset 0 does not stand for 16.", "offset-zero", bits(LETTERS, Match(3, 0, b"!")), 145),
        ("offset-too-far", "An offset reaches a byte too far.", "offset-range", bits(b"abc", Match(3, 4, b"!")), 28),
        ("cut-literal", "Exactly 8 bits remain of a literal.", "truncated", bits(eight, b"x")[:80], 73),
        ("cut-length", "A length lacks its last bit.", "truncated", bits(eight, Match(4, 1))[:88], 77),
        ("spare-zero-byte", "A spare zero byte is a cut match.", "truncated", bits(eight) + bitarray("0" * 8), 77),
        ("padding-bit-set", "A literal's flag in the padding is a fault.", "padding", bits(b"a") + bitarray("1"), 9),
    ):
        yield invalid(f"prose-{name}", purpose, f"LZ77-{cites} LZ77-prose", stream, bit, parameters=PROSE)
    purpose = "It is the length, not the first field, that makes a match short."
    stream = bits(b"abc", Match(2, 3, b"!"))
    yield either("prose-short-match", purpose, "LZ77-short-match LZ77-prose", stream, b"abcab!", 32, parameters=PROSE)
