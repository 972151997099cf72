"""A zero byte after a stream, where it is no fault or an unexpected one. The bytes are written out from the spec."""

from collections.abc import Iterator

from lzconform.vectors.case import Case, invalid, valid


def cases() -> Iterator[Case]:
    cites, prose = "LZ77-next LZ77-truncated", {"layout": "prose"}
    purpose = "A zero byte after a last match with no padding is its next byte, not a cut literal."
    yield valid("zero-byte-completes-match", purpose, cites, bytes.fromhex("30988c66432998cf300700"), b"abcdefgabc\0")
    purpose = "A zero byte after a last match and its padding gives one next byte, and no literal."
    yield valid("zero-byte-completes-padded-match", purpose, cites, bytes.fromhex("30d4004000"), b"aaaaaa\0")
    purpose = "In the prose layout too, a zero byte after a last match is its next byte."
    stream = bytes.fromhex("b084014000")
    yield valid(
        "prose-zero-byte-completes-match", purpose, f"{cites} LZ77-prose", stream, b"aaaaaa\0", parameters=prose
    )
    purpose = "Padding and a zero byte are a cut match, where the default layout has a literal."
    stream = bytes.fromhex("b08000")
    yield invalid("prose-zero-byte-after-padding", purpose, "LZ77-truncated LZ77-prose", stream, 14, parameters=prose)
