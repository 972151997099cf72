"""Data that trips encoders. Each tie-break has a short input on which only that rule decides."""

from collections.abc import Iterator

from lzconform.formats.lzd.builder import DEFAULT, Entry, History, Pair, Setup, Token
from lzconform.formats.lzd.cases.build import counting, encodes
from lzconform.formats.lzd.cases.canonical import canonical_tokens
from lzconform.formats.noise import noise
from lzconform.vectors.case import Case, encoded_by_reference

FILLER_SIZE = 173313
"""The bytes of noise that the canonical encoder turns into exactly 65535 tokens in `history_limit`."""


def longest() -> Iterator[Case]:
    for name, purpose, plain in [
        ("not-longest-base", "A one-byte base beats a longer one, because its addition is longer.", b"bbabbbbba"),
        ("shortened-pair", "A pair is cut short so that the addition covers more.", b"cdcabbdcddcabdc"),
        ("shorter-history-base", "The shorter of two history entries makes the longer token.", b"cabbaacabacabaac"),
        ("two-bytes-are-no-pair", "A match of two bytes is too short for a pair.", b"abcdbcx"),
        ("no-overlap", "A pair stops at the window's end, where LZ77 would run on.", b"abcd" + b"bcd" * 9),
        ("addition-not-from-base", "An addition cannot copy from its own base.", b"abcdefbcdxdxdxd"),
        ("stops-at-data-end", "A match must not run on into zeros past the end of the data.", b"abcd\0\0\0\0xyabcd"),
        ("history-past-data-end", "A history entry that is longer than the data left does not match.", b"a\0xya"),
        ("compares-past-zero", "Sources that agree up to a zero byte can still differ.", b"a\0bca\0dea\0bfa\0de"),
        ("leading-zeros", "Zeros at the start are copied from before the message.", bytes(9) + b"x"),
        ("across-message-start", "A pair starts in the zeros and ends in the message.", b"abcd\0\0\0abc"),
        (
            "zeros-behind-message",
            "The only zeros lie behind the message, so the offset is its length.",
            b"abcd" + bytes(5),
        ),
        ("run-of-zeros", "Both parts of the first token are the longest pair, and no length wraps.", bytes(1200)),
        ("run", "Pairs cannot overlap, so a run grows token by token until history takes over.", b"x" * 3000),
    ]:
        yield encodes(f"encode-{name}", purpose, "LZD-encode-longest LZD-encode-sources", plain)


def preferences() -> Iterator[Case]:
    late_end = b"aabaacaaaaacaaabbabaaaacaaaaacbbabaaaabbabbababaaacbbababcacaaabbbaaaacbabbaabaabaaaaaaaababaac"
    for name, purpose, cites, plain in [
        (
            "nearest-not-cheapest",
            "The nearest pair is taken though a farther one has fewer bits.",
            "sources",
            b"dddcbddcabbcdddcddc",
        ),
        ("bits-before-base", "Fewer bits beat a longer base.", "fewest-bits", b"bbaaaaabba"),
        ("bits-from-present-tables", "Bits are counted from ranks, not from values.", "fewest-bits", b"bbaabbbaa"),
        (
            "bits-within-token",
            "The tables move within a candidate while its bits are counted.",
            "fewest-bits",
            b"bbbabbbbabbabbab",
        ),
        (
            "addition-beats-lone-base",
            "A base that covers the rest loses to a cheaper whole token.",
            "fewest-bits",
            b"aeeaeeecfeea",
        ),
        ("end-is-not-counted", "The base 00 after a whole token is not held against it.", "fewest-bits", late_end),
        ("tie-longest-base", "Among equal costs the longest base wins.", "tie", b"abbaaba"),
        ("tie-lone-base", "Among equal costs a lone base is the longest.", "tie", b"bdbd"),
        ("tie-base-before-identifier", "The base's length decides before its identifier.", "tie", b"b" + b"c" * 19),
        ("tie-base-pair-first", "A pair beats a history entry of equal cost as base.", "tie", b"abbabbadbdebabcbab"),
        (
            "tie-addition-pair-first",
            "A pair beats a history entry of equal cost as addition.",
            "tie",
            b"ccccecfbfeafccedcce",
        ),
    ]:
        yield encodes(f"encode-{name}", purpose, f"LZD-encode-{cites}", plain)


def lengths() -> Iterator[Case]:
    word = counting(600)
    purpose = "A match of 259 bytes is one too long for a pair, whose length would wrap to 0."
    yield encodes("encode-match-of-259", purpose, "LZD-encode-sources", word[:262] + word[1:260])
    purpose = "A match of 600 bytes gives a base and an addition of 258 each."
    yield encodes(
        "encode-match-of-600", purpose, "LZD-encode-sources", word * 2, has=Token(Pair(342, 255), Pair(84, 255))
    )
    purpose = "With length=2 one pair covers a match of 600 bytes."
    yield encodes(
        "encode-match-of-600-length-2", purpose, "LZD-encode-sources", word * 2, Setup(length=2), Pair(0, 597)
    )


def followed(word: bytes, gap: int, setup: Setup) -> bytes:
    """A word and `gap` more bytes, after which a token starts."""
    tries = (word + b"." * (gap - size) + b"ABCDEF"[:size] for size in range(2, 7))
    return next(each for each in tries if canonical_tokens(each, setup)[-1].addition)


def offsets() -> Iterator[Case]:
    word = counting(20)
    for setup in (DEFAULT, Setup(offset=1)):
        limit = 256**setup.offset
        for gap, size, pair, what in [
            (limit - 17, 19, Pair(limit - 17, 16), "A pair's offset and length add up to the most that fits."),
            (limit - 16, 19, Pair(limit - 16, 15), "A match's offset fits, but not with all of its length added."),
            (limit - 1, 3, Pair(limit - 1, 0), "The shortest pair has the greatest offset."),
            (limit, 3, None, "The shortest match is one byte out of reach, and its offset would wrap to 0."),
        ]:
            plain = followed(word, gap, setup) + word[-size:] + b"!"
            purpose = f"With offset={setup.offset} {what[0].lower()}{what[1:]}"
            yield encodes(f"encode-match-of-{size}-at-offset-{gap}", purpose, "LZD-encode-sources", plain, setup, pair)
    narrow = Setup(offset=1)
    purpose = "The only zeros are those before the message, and just five of them are still in reach."
    plain = followed(word, 233, narrow) + bytes(11)
    yield encodes("encode-zeros-leave-reach", purpose, "LZD-encode-sources", plain, narrow, Pair(253, 2))
    purpose = "With offset=1 a pair stops at 258 bytes, though length=2 could say more."
    plain, setup = bytes(600), Setup(offset=1, length=2)
    yield encodes("encode-offset-bounds-length", purpose, "LZD-encode-sources", plain, setup, Pair(0, 255))
    plain = counting(200) + b"." * 65500
    purpose = "A long match straddles the edge of the window, wherever an encoder's tokens happen to start."
    yield encodes("encode-window-slides", purpose, "LZD-encode-sources", plain + counting(200)[1:] * 2)


def crowded_searches() -> Iterator[Case]:
    """Many nearer places start as the wanted bytes do, which sends an indexed search down its slow path."""
    cites = "LZD-encode-sources"
    purpose = "A run comes back shorter, and its source lies behind places that match only its first bytes."
    yield encodes("encode-crowded-run", purpose, cites, b"X" * 12 + b"y" + b"X" * 5)
    word = b"aaaaaab"
    purpose = "Behind many near misses the only whole match is out of reach."
    yield encodes("encode-crowded-out-of-reach", purpose, cites, word + b"a" * 251 + b"xy" + word, Setup(offset=1))
    plain = (b"x" + bytes(257)) * 3 + b"abc" + bytes(258)
    purpose = "Behind many near misses the only whole match is the longest pair, all in the zeros before the message."
    yield encodes("encode-crowded-zeros", purpose, cites, plain)


def history_limit() -> Iterator[Case]:
    # Each word is one token, and the window is too short to hold the first ones as pairs.
    narrow, words = Setup(offset=1, history=1), counting(514)
    purpose = "History entry 255 is used, and entry 256, which would wrap to 0, is not."
    plain = words + words[2:4] + words[0:2] + b"!"
    yield encodes(
        "encode-history-255-not-256", purpose, "LZD-encode-sources", plain, narrow, Token(History(255), Entry(97))
    )
    purpose = "A token equal to an entry that is out of reach takes its place in the encoder's index."
    plain = words + words[0:2] + b"!!" + words[0:2] * 2
    yield encodes(
        "encode-history-made-again", purpose, "LZD-encode-sources", plain, narrow, Token(History(1), History(1))
    )

    filler = noise("history", FILLER_SIZE + 3000).translate(bytes(range(252)) + bytes(range(4)))
    plain = b"\xfc\xfd\xfe\xff" + filler[:FILLER_SIZE] + b"\xfe\xff\xfc\xfd" + filler[FILLER_SIZE:]
    purpose = "After 65537 tokens history entry 65535 is used and entry 65536 is not, and both rings go on wrapping."
    yield encoded_by_reference("history-past-65536", purpose, "LZD-encode-sources LZD-history", plain)


def mixed_data() -> Iterator[Case]:
    plain = bytes(b"ab"[byte & 1] for byte in noise("two letters", 1200))
    purpose = "Every token has many sources and many ties."
    yield encodes("encode-two-letter-noise", purpose, "LZD-encode-fewest-bits LZD-encode-tie", plain)
    words = [noise(f"word {index}", 1 + index % 7) for index in range(32)]
    plain = b"".join(words[byte % 32] for byte in noise("words", 400))
    purpose = "Words of any bytes recur, so all kinds of part mix and the stream holds every awkward byte."
    yield encodes("encode-binary-words", purpose, "LZD-encode-longest COMMON-binary", plain)


def cases() -> Iterator[Case]:
    for group in (longest, preferences, lengths, offsets, crowded_searches, history_limit, mixed_data):
        yield from group()
