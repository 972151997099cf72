"""Data that trips encoders, in the default layout."""

from collections.abc import Iterator

from lzconform.formats.lz77.builder import Match, Part, filler
from lzconform.formats.lz77.cases.build import canonical, run
from lzconform.formats.noise import noise
from lzconform.vectors.case import Case, encoded_by_reference

LONGEST = "LZ77-encode-longest"
NEAREST = "LZ77-encode-nearest"


def cases() -> Iterator[Case]:
    for topic in least_lengths, greatest_lengths, edges_of_data, choices, ties, window_edge, long_inputs:
        yield from topic()


def least_lengths() -> Iterator[Case]:
    yield canonical("encode-repeat-of-2", "A repeat of two bytes is sent as literals.", LONGEST, [b"ab-ab+"])
    yield canonical("encode-repeat-of-2-at-end", "The end of the data allows no shorter match.", LONGEST, [b"abcab"])
    yield canonical("encode-run-of-3", "A run of three leaves only two bytes to copy.", LONGEST, [b"zzz"])
    purpose = "A last match of three is not cut to two to leave a next byte."
    yield canonical("encode-match-of-3-at-end", purpose, LONGEST, [b"abc", Match(3, 3)], b"abcabc")
    purpose = "Bytes that differ only in their top bit do not match."
    yield canonical("encode-top-bit-differs", purpose, LONGEST, [b"abc\xe1bca\xe2cab\xe3"])
    purpose = "Triples with the same sum, XOR or shifted hash are compared before they count as a match."
    yield canonical("encode-hash-collisions", purpose, LONGEST, [b"abc-cba-bac+acD,bCc;`bb"])


def greatest_lengths() -> Iterator[Case]:
    runs: dict[int, tuple[str, list[Part]]] = {
        16: ("The longest match ends with the data.", [Match(15, 1)]),
        17: ("A length of 16 does not fit its field, so the last byte is a next byte.", [Match(15, 1, b"a")]),
        19: ("Two bytes are left after the longest match, and are no match.", [Match(15, 1, b"a"), b"aa"]),
        20: ("Three bytes are left after the longest match, and are a match.", [Match(15, 1, b"a"), Match(3, 1)]),
    }
    for size, (purpose, parts) in runs.items():
        yield canonical(f"encode-run-of-{size}", purpose, LONGEST, [b"a", *parts], b"a" * size)
    purpose = "A repeat of 26 bytes that does not overlap is split at the greatest length."
    letters = b"abcdefghijklmnopqrstuvwxyz"
    yield canonical("encode-long-repeat", purpose, LONGEST, [letters, Match(15, 26, b"p"), Match(10, 26)], letters * 2)


def edges_of_data() -> Iterator[Case]:
    purpose = "There are no zeros before the data for a first match to copy."
    yield canonical("encode-leading-zeros", purpose, LONGEST, [b"\0", Match(4, 1, b"x")], bytes(5) + b"x")
    yield canonical("encode-unseen-zeros", "An unfilled window does not match 00.", LONGEST, [b"ab\0\0\0c"])
    yield canonical("encode-unseen-spaces", "An unfilled window does not match spaces.", LONGEST, [b"ab   c"])
    purpose = "A match stops at the end of the data, although zeros in a buffer would continue it."
    yield canonical("encode-zeros-past-end", purpose, LONGEST, [b"abc\0\0-", Match(3, 6)], b"abc\0\0-abc")
    purpose = "A zero past the end of the data does not make a repeat of two into a match."
    yield canonical("encode-zero-past-end-of-2", purpose, LONGEST, [b"ab\0-ab"])
    purpose = "A search that runs off the start of the data must not wrap round to its end."
    yield canonical("encode-no-negative-index", purpose, LONGEST, [b"c-abc+ab"])


def choices() -> Iterator[Case]:
    rows: list[tuple[str, str, list[Part]]] = [
        ("longer-is-farther", "A longer match beats a nearer one.", [b"abcd-", Match(3, 5, b"+"), Match(4, 9, b"!")]),
        ("longer-is-nearer", "A longer match beats the first one.", [b"abc-", Match(3, 4, b"d"), Match(4, 4, b"!")]),
        (
            "greedy",
            "A match is taken though a longer one starts a byte later.",
            [b"abc-bcdefg+", Match(3, 11, b"d"), Match(3, 8)],
        ),
        ("source-inside-copy", "Positions inside a copy are sources.", [b"abcd-", Match(4, 5, b"x"), Match(3, 3)]),
        ("source-at-next-byte", "A next byte's position is a source.", [b"abc", Match(3, 3, b"x"), b"yz", Match(3, 3)]),
        ("source-after-false-start", "A failed comparison skips no source.", [b"aaab-", Match(3, 4, b"!")]),
    ]
    for name, purpose, parts in rows:
        yield canonical(f"encode-{name}", purpose, LONGEST, parts)
    purpose = "The longest match lies behind 300 shorter ones, where a bounded search gives up."
    data = b"abcdef" + b"".join(b"abc" + bytes([0x80 + n % 100, n // 100]) for n in range(300)) + b"abcdef"
    yield encoded_by_reference("encode-longest-behind-many", purpose, LONGEST, data)


def ties() -> Iterator[Case]:
    fifteen = b"abcdefghijklmno"
    rows: list[tuple[str, str, list[Part]]] = [
        ("of-two", "Of two equal matches the nearer is taken.", [b"abc-", Match(3, 4, b"+"), Match(3, 4, b"!")]),
        (
            "behind-shorter",
            "The nearer of two equal matches is taken when a shorter one is nearer still.",
            [b"abcd-", Match(4, 5, b"+"), Match(3, 5, b"*"), Match(4, 9, b"!")],
        ),
        (
            "at-greatest-length",
            "Matches tie at 15 bytes, although the farther would go on.",
            [fifteen + b"p", Match(15, 16, b"-"), Match(15, 16, b"p")],
        ),
        ("at-end-of-data", "Matches tie where the data ends.", [b"abc\0", Match(3, 4, b"+"), Match(3, 4)]),
        ("in-a-period", "The least multiple of a period is taken.", [b"ab", Match(15, 2, b"b"), Match(6, 2)]),
    ]
    for name, purpose, parts in rows:
        yield canonical(f"encode-tie-{name}", purpose, NEAREST, parts)


def window_edge() -> Iterator[Case]:
    for distance in 4096, 4097:
        purpose = f"A repeat {distance} bytes back is out of reach, and its offset would wrap to {distance - 4096}."
        yield canonical(f"encode-repeat-{distance}-back", purpose, LONGEST, [b"abcd" + filler(distance - 4) + b"abcd"])
    purpose = "A short match in the window is taken, not a longer one just outside it."
    parts: list[Part] = [b"abcde", Match(3, 5, b"-"), filler(4087), Match(3, 4091, b"d"), b"e"]
    yield canonical("encode-longer-match-out-of-reach", purpose, LONGEST, parts)
    purpose = "A repeat 65541 bytes back looks 5 back to an encoder that keeps positions in 16 bits."
    parts = [b"wxyz", *run(4097), b"wxyz"]
    yield canonical("encode-repeat-65541-back", purpose, LONGEST, parts)


def long_inputs() -> Iterator[Case]:
    words = [noise(f"word {n}", 2 + n % 9) for n in range(256)]
    text = b" ".join(words[n] for n in noise("text", 10000))
    purpose = "Matches are still found, with the right offsets, as the window slides past 64 KiB."
    yield encoded_by_reference("encode-words-past-64-kib", purpose, f"{LONGEST} {NEAREST}", text)
    purpose = "Data of two letters has rival matches at every position."
    coins = bytes(b"ab"[byte & 1] for byte in noise("coins", 9000))
    yield encoded_by_reference("encode-two-letters", purpose, f"{NEAREST} {LONGEST}", coins)
    purpose = "Literals grow by an eighth to past 64 KiB, which outgrows a buffer of the data's size."
    yield canonical("encode-literals-past-64-kib", purpose, "LZ77-literal", [filler(66000)])
