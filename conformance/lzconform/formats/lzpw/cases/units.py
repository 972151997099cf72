"""The parameters that change literals: unit and alphabet."""

from collections.abc import Iterator

from bitarray import bitarray

from lzconform.formats.lzpw.builder import Setup, code
from lzconform.formats.lzpw.cases.build import broken, encodes, raw
from lzconform.formats.noise import noise
from lzconform.vectors.case import Case, unencodable, valid

UTF8, ACGT = Setup(unit="utf8"), Setup(alphabet="ACGT")
WIDE_LETTERS = "aé€𝄞z"

MALFORMED = {
    "continuation-first": ("80", "starts with a continuation byte"),
    "overlong-2": ("c1 bf", "is the last overlong form of two bytes"),
    "overlong-3": ("e0 9f bf", "is the last overlong form of three bytes"),
    "overlong-4": ("f0 8f bf bf", "is the last overlong form of four bytes"),
    "first-surrogate": ("ed a0 80", "is U+D800"),
    "last-surrogate": ("ed bf bf", "is U+DFFF"),
    "above-10ffff": ("f4 90 80 80", "is U+110000"),
    "first-byte-f5": ("f5 80 80 80", "starts with the byte after the last that can"),
    "first-byte-f8": ("f8 90 80 80", "passes for U+10000 if its first byte is masked"),
    "second-byte-7f": ("c3 7f", "has a second byte just below the range"),
    "third-byte-c0": ("e2 82 c0", "has a third byte just above the range"),
    "fourth-byte-ascii": ("f0 9d 84 41", "has a fourth byte that is no continuation"),
}


def examples() -> Iterator[Case]:
    for name, stream, text, setup in [("utf8", "f0 ea 7c", "ééé", UTF8), ("alphabet", "38 f6", "GATAT", ACGT)]:
        purpose, cites = f"The spec's example of LZPW-{name}.", f"LZPW-{name}"
        yield valid(
            f"example-{name}", purpose, cites, bytes.fromhex(stream), text.encode(), True, parameters=setup.parameters
        )


def code_points() -> Iterator[Case]:
    for name, purpose, text in [
        (
            "range-edges",
            "The first and last code point of each length and beside the surrogates are literals.",
            "\0\x7f\x80\u07ff\u0800\ud7ff\ue000\ufffd\uffff\U00010000\U0010ffff",
        ),
        (
            "symbols-grow-by-code-points",
            "Each symbol ends with a whole code point, of each length.",
            "xa.xé.x€.x𝄞." * 3,
        ),
        (
            "pending-by-code-points",
            "A pending symbol ends with a whole first code point, not a UTF-16 unit.",
            "𝄞é" * 4 + "€" * 3 + "ßa" * 4,
        ),
        (
            "keys-hold-code-points",
            "Code points that share leading bytes or low bits are different units.",
            "aéaèa\u01e9a\U000100e9a\U000100e9",
        ),
        ("byte-order-mark", "A byte-order mark at the start is kept.", "\ufeffa\ufeffa"),
    ]:
        yield encodes(f"utf8-{name}", purpose, "LZPW-utf8", text.encode(), UTF8)
    for name, (spelling, why) in MALFORMED.items():
        yield broken(
            f"utf8-{name}", f"A literal {why}.", "LZPW-utf8-literal", code(1), raw(bytes.fromhex(spelling)), UTF8
        )
    purpose = "The stream stops inside the last byte of a code point, where zeros would complete it."
    yield broken("utf8-cut-in-literal", purpose, "LZPW-truncated", code(1), raw(b"\xe2\x82") + bitarray("100000"), UTF8)
    purpose = "The stream stops inside the first byte of a code point."
    yield broken("utf8-cut-in-first-byte", purpose, "LZPW-truncated", code(1), bitarray("011000"), UTF8)
    for first in "c1", "f5":
        purpose = f"No code point starts with {first}, so that last byte is at fault and no more are awaited."
        yield broken(f"utf8-lone-{first}", purpose, "LZPW-utf8-literal", code(1), raw(bytes.fromhex(first)), UTF8)


def alphabets() -> Iterator[Case]:
    for size, bits in [(2, 1), (3, 2), (5, 3), (256, 8)]:
        members = bytes(range(255, 255 - size, -1))
        plain = bytes([members[-1], members[0], members[size // 2]]) * 3
        purpose = f"An alphabet of {size} bytes, given in hex and in falling order, has {bits}-bit literals."
        yield encodes(f"alphabet-of-{size}", purpose, "LZPW-alphabet", plain, Setup(alphabet="hex:" + members.hex()))
    purpose = "A whole stream lies in one byte, and its last literal is zero bits that are not padding."
    yield encodes("alphabet-zero-literal-last", purpose, "LZPW-alphabet LZPW-end", b"CA", ACGT)
    purpose = "An alphabet can hold a zero byte and a line feed."
    yield encodes("alphabet-with-zero-byte", purpose, "LZPW-alphabet", b"\n\0a\n\0", Setup(alphabet="hex:61000a"))
    purpose = "Without unit=utf8 an alphabet in text is cut into bytes."
    yield encodes("alphabet-text-as-bytes", purpose, "LZPW-alphabet", "éaéa".encode(), Setup(alphabet="aé"))
    members_257 = "".join(map(chr, range(0x100, 0x201)))
    purpose = "An alphabet of 257 code points has 9-bit literals."
    plain = "\u0200\u0100\u01ff\u0200\u0100".encode()
    yield encodes(
        "alphabet-of-257", purpose, "LZPW-alphabet LZPW-utf8", plain, Setup(unit="utf8", alphabet=members_257)
    )
    plain = "".join(WIDE_LETTERS[byte % 5] for byte in noise("wide letters", 300)).encode()
    cites = "LZPW-alphabet LZPW-utf8 LZPW-prune LZPW-promote-family"
    yield encodes(
        "all-parameters", "All four parameters work together.", cites, plain, Setup("family", 20, "utf8", WIDE_LETTERS)
    )


def bad_indexes() -> Iterator[Case]:
    purpose = "The index equals the size of the alphabet."
    yield broken(
        "alphabet-index-at-size", purpose, "LZPW-alphabet-index", code(1), bitarray("11"), Setup(alphabet="abc")
    )
    purpose = "The index is past the alphabet's code points, though not past its bytes."
    setup = Setup(unit="utf8", alphabet=WIDE_LETTERS)
    yield broken("alphabet-index-past-code-points", purpose, "LZPW-alphabet-index", code(1), bitarray("111"), setup)
    purpose = "The stream stops inside a short literal."
    yield broken(
        "alphabet-cut-in-literal",
        purpose,
        "LZPW-truncated",
        code(2) + bitarray("001"),
        bitarray("00"),
        Setup(alphabet="abcde"),
    )


def no_encoding() -> Iterator[Case]:
    for name, purpose, plain, setup in [
        ("outside-alphabet", "The last byte of the data is not in the alphabet.", b"GATGATa", ACGT),
        ("zero-outside-alphabet", "A zero byte is not in the alphabet, though strchr finds it.", b"A\0C", ACGT),
        (
            "code-point-outside-alphabet",
            "The alphabet has this code point's bytes, but not it.",
            "è".encode(),
            Setup(unit="utf8", alphabet="é¨"),
        ),
        ("utf8-stray-continuation", "A stray continuation byte is not replaced or passed on.", b"a\x80b", UTF8),
        ("utf8-cut-short", "The data stops inside a code point.", b"a\xe2\x82", UTF8),
        ("utf8-overlong", "The data has the overlong zero of Java's modified UTF-8.", b"a\xc0\x80", UTF8),
        ("utf8-surrogates", "The data spells a surrogate pair as two code points.", b"\xed\xa0\xb4\xed\xb4\x9e", UTF8),
        ("utf8-above-10ffff", "The data has U+110000.", b"\xf4\x90\x80\x80", UTF8),
    ]:
        yield unencodable(f"unencodable-{name}", purpose, "LZPW-encode-units", plain, parameters=setup.parameters)


def cases() -> Iterator[Case]:
    for group in (examples, code_points, alphabets, bad_indexes, no_encoding):
        yield from group()
