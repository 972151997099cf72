"""The table at default parameters, as decoders and encoders keep it."""

from collections.abc import Iterator, Sequence

from lzconform.formats.awkward import HAZARDS, awkward_cases
from lzconform.formats.lzpw.builder import Token
from lzconform.formats.lzpw.cases.build import bits_of, canonical_tokens, decodes, encodes, literals, ranks
from lzconform.formats.noise import noise
from lzconform.vectors.case import Case, encoded_by_reference, valid


def examples() -> Iterator[Case]:
    yield valid("empty", "Empty data is an empty stream, with no padding byte.", "LZPW-end", b"", b"", True)
    yield valid("example-aaa", "The spec's example of a pending symbol.", "LZPW-pending", b"\xd8\x7c", b"aaa", True)
    stream = bytes.fromhex("6c 2c 4f 3d 88")
    cites = "LZPW-blocks LZPW-promote COMMON-bit-order"
    yield valid("example-abababab", "The spec's worked example.", cites, stream, b"abababab", True)


def promotion() -> Iterator[Case]:
    for name, purpose, used, plain in [
        ("to-front", "A used symbol is at rank 1 next, not where it was or one place up.", (3, 1), b"cdcd"),
        ("shifts-others", "Symbols before the used one move back; none swaps with it.", (3, 2), b"cdab"),
        ("fills-gap", "The used symbol's old rank goes to the symbol just before it.", (3, 3), b"cdbc"),
        ("leaves-later-ranks", "Symbols behind the used one keep their ranks.", (2, 3), b"bccd"),
        ("ignores-frequency", "The latest use decides, not the number of uses.", (2, 1, 1, 3, 1), b"bcbcbccdcd"),
        ("leaves-children", "A child stays behind when its parent moves.", (1, 3, 2, 2), b"abcdabcd"),
        ("leaves-parent", "A parent stays behind when its child moves.", (1, 3, 6, 2), b"abcdabccd"),
        ("pending-symbol", "A pending symbol moves like any other, and keeps its last unit.", (5, 2, 2), b"eeabee"),
    ]:
        yield decodes(
            f"promote-{name}", purpose, "LZPW-promote LZPW-symbol", [*b"abcde", *ranks(*used)], b"abcde" + plain
        )


def appending() -> Iterator[Case]:
    for name, purpose, tokens, plain in [
        ("at-end", "A new symbol has the last rank, not the first.", [*b"abcd", *ranks(1)], b"abcdab"),
        ("across-literal-block-end", "A block's last literal makes a symbol.", [*b"abc", *ranks(1, 3)], b"abcabca"),
        (
            "across-symbol-block-end",
            "A block's last symbol makes a symbol with the next literal.",
            [*b"ab", *ranks(1), *b"c", *ranks(3)],
            b"ababcabc",
        ),
        (
            "first-unit-only",
            "A symbol grows by one unit of the next phrase.",
            [*b"abcd", *ranks(1, 3, 5)],
            b"abcdabcdabc",
        ),
        ("equal-after-literal", "An equal symbol made of literals takes a rank.", [*b"ababc", *ranks(4)], b"ababcbc"),
        (
            "equal-is-usable",
            "The later of two equal symbols can be used.",
            [*b"ababc", *ranks(3, 2, 3)],
            b"ababcababba",
        ),
        (
            "equal-after-symbol",
            "An equal symbol made of symbols takes a rank.",
            [*b"ab", *ranks(1, 1, 1, 4)],
            b"ababab" + b"ababa",
        ),
    ]:
        yield decodes(f"append-{name}", purpose, "LZPW-append", tokens, plain)


def pending() -> Iterator[Case]:
    for name, purpose, tokens, plain in [
        ("after-literals", "The pending symbol doubles the last literal, not the first.", [*b"ab", *ranks(2)], b"abbb"),
        (
            "first-unit",
            "The pending symbol ends with the phrase's first unit, not its last.",
            [*b"ab", *ranks(1, 3)],
            b"abababa",
        ),
        ("twice", "One pending symbol follows another.", [*b"ab", *ranks(1, 3, 4)], b"abababaabaa"),
        (
            "not-for-second-newest",
            "The rank before the newest is a finished symbol.",
            [*b"abc", *ranks(1, 3, 4)],
            b"abcabcaabc",
        ),
        (
            "then-child",
            "A child of a symbol that was used while pending is whole.",
            [*b"a", *ranks(1), *b"b", *ranks(2)],
            b"aaabaab",
        ),
    ]:
        yield decodes(f"pending-{name}", purpose, "LZPW-pending", tokens, plain)


def long_phrases() -> Iterator[Case]:
    purpose = "Phrases grow to 260 bytes, past a length kept in a byte and a spelling buffer of 256."
    tokens = [*b"ab", *ranks(1, *range(3, 261)), *b"c", *ranks(261)]
    yield decodes("phrase-past-256", purpose, "LZPW-pending LZPW-symbol", tokens)
    purpose = "A symbol is used 70 kB after it was made, beyond a window of 64 KiB."
    yield decodes("symbol-older-than-64k", purpose, "LZPW-symbol", [*b"xya", *ranks(*range(3, 377), 375, 376)])


def encoder_traps() -> Iterator[Case]:
    for name, purpose, plain in [
        ("run-ends-in-shorter-symbol", "The data ends partway along a longer symbol.", b"aaaaa"),
        ("longest-not-front", "The longest symbol wins over a shorter one of better rank.", b"ababcxabc"),
        ("falls-back-to-prefix", "A longer symbol fails at its last byte, and its prefix is taken.", b"ababcxabd"),
        ("no-lookahead", "The longest symbol is taken though a literal would open a longer one.", b"bcbcdbcdeabxabcde"),
        ("rank-before-promotion", "A symbol's rank is written before it moves.", b"abcdcdbcab"),
        ("blocks-of-one", "Blocks of one item alternate; none is merged or dropped.", b"ababcabdabeabf"),
        ("zero-after-match", "A zero byte past the end of the data must not lengthen the last phrase.", b"abab\0xab"),
        ("zero-after-literal", "A zero byte past the end must not turn the last literal into a symbol.", b"a\0xa"),
        ("ff-after-match", "An EOF read as FF must not lengthen the last phrase.", b"abab\xffxab"),
        ("unfinished-symbol", "The pending symbol must not match as if its last unit were zero.", b"abab\0a\0\0"),
        (
            "leading-zeros",
            "Symbols that differ only in leading zeros are not one numeric key.",
            b"\0a\0ab\0abab\0\0ab\0\0a",
        ),
        ("inner-zeros", "Symbols that differ only after a zero byte are not one C string.", b"a\0a\0ba\0ca\0ca\0b"),
        (
            "high-bytes-in-keys",
            "A sign-extended byte must not wipe out the prefix in a key.",
            b"a\x80b\x80c\xffd\xffb\x80d\xff",
        ),
        ("top-bit-differs", "Bytes that differ only in the top bit are not confused.", b"aba\xe2\xe1b\xe1\xe2ab\xe1b"),
        (
            "bad-utf-8-keys",
            "Keys held as text would turn all these bytes into one character.",
            b"\x80\x81\x82\x83\xfe\xff\x82\x83",
        ),
        (
            "literal-equals-index",
            "A literal prefix is not confused with the symbol of that number.",
            b"ababc\0c\1c\2cabc\0c\1c",
        ),
        (
            "digits-in-keys",
            "Keys joined from decimal numbers confuse 1, 23 with 12, 3.",
            b"\x01\x17\x0c\x03\x0b\x01\x01\x0b1231,23",
        ),
        (
            "property-names",
            "Phrases spell names that a JavaScript object already has.",
            b"__proto__" * 12 + b"valueOf" * 9 + b"constructor" * 14,
        ),
    ]:
        yield encodes(f"encode-{name}", purpose, "LZPW-encode", plain)


def mixed_data() -> Iterator[Case]:
    plain = bytes(b"ab"[byte & 1] for byte in noise("two letters", 1500))
    yield encodes(
        "two-letter-noise", "Deep families of symbols are promoted over and over.", "LZPW-promote LZPW-encode", plain
    )
    plain = b"".join(b"ab" + bytes([value]) for value in range(256)) * 2
    yield encodes("symbol-with-256-children", "One symbol is extended by every byte value.", "LZPW-encode", plain)
    plain = bytes(byte & 0x8F for byte in noise("many blocks", 12000))
    purpose = "Thousands of promotions and short blocks find collisions in a hash table and slips in a rank tree."
    yield encoded_by_reference("mixed-blocks-12k", purpose, "LZPW-encode LZPW-promote", plain)


def awkward_bytes() -> Iterator[Case]:
    yield from awkward_cases(lambda data: bits_of(canonical_tokens(data)))
    for name, (hazard, harm) in HAZARDS.items():
        plain = hazard * 4 + b"x" + hazard + b"x" + hazard + b"y" + hazard * 3
        purpose = f"Symbols, one of them pending, start and end with {hazard.hex(' ').upper()}, which {harm}."
        yield encodes(f"symbols-hold-{name}", purpose, "COMMON-binary LZPW-symbol", plain)


def awkward_streams() -> Iterator[Case]:
    # The first byte is a count and the start of a literal. A count of 21 takes 8 bits, which aligns the literals.
    starts: dict[str, Sequence[Token]] = {"00": literals(55), "0a": literals(84), "80": literals(56)}
    starts |= {"0d-0a": b"B\x80cdefgh", "1a": b"ABCDE", "ff": b"\xfc"}
    for name, (hazard, harm) in HAZARDS.items():
        first, last = starts[name], bytes(range(100, 121 - len(hazard))) + hazard
        assert bits_of(first).tobytes().startswith(hazard) and bits_of(last).tobytes().endswith(hazard)
        shown = f"{hazard.hex(' ').upper()}, which {harm}"
        yield decodes(f"stream-starts-with-{name}", f"The stream starts with {shown}.", "COMMON-binary", first)
        yield decodes(f"stream-ends-with-{name}", f"The stream ends with {shown}.", "COMMON-binary", last)


def cases() -> Iterator[Case]:
    for group in (examples, promotion, appending, pending, long_phrases, encoder_traps, mixed_data, awkward_bytes):
        yield from group()
    yield from awkward_streams()
