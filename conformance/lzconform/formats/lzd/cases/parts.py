"""What tokens mean: pairs, the window and the history."""

from collections.abc import Iterator
from itertools import product

from lzconform.formats.awkward import HAZARDS, awkward_cases
from lzconform.formats.lzd.builder import Entry, History, Pair, Part, Setup, Token
from lzconform.formats.lzd.cases.build import counting, decodes, encodes, run, stream_of, text
from lzconform.formats.lzd.cases.canonical import canonical_tokens
from lzconform.vectors.case import Case, invalid, valid

DESCRIPTION = "the original LZD description"
BANG = Entry(ord("!"))
SIX = text(b"abcdef")


def examples() -> Iterator[Case]:
    hello, narrow = b"Hello, world!" * 3, Setup(offset=1, history=1).parameters
    stream = bytes.fromhex("fd a7 11 fe 30 3f 8d e7 3f 23 c8 fd f1 ff 87 8a ee 54 4b 60 00")
    purpose = "The description's example, as its bit listing and token listing give it."
    cites = "LZD-token LZD-rank COMMON-bit-order"
    yield valid("hello-world", purpose, cites, stream, hello, True, parameters=narrow, origin=DESCRIPTION)
    purpose = "The description's hex has 2f for 3f as its ninth byte, and so asks for history entry 37 of 3."
    printed = stream[:8] + b"\x2f" + stream[9:]
    yield invalid(
        "hello-world-as-printed", purpose, "LZD-history-index", printed, 70, parameters=narrow, origin=DESCRIPTION
    )
    purpose = "The description's data at the default widths, which are not those of its example."
    yield encodes("hello-world-default-widths", purpose, "LZD-number", hello)
    yield valid(
        "one-byte", "The spec's example of a base with no addition.", "LZD-end-after-base", b"\xcd\x68", b"A", True
    )
    yield valid(
        "empty", "Empty data is one zero byte, not an empty stream.", "LZD-end LZD-encode-end", b"\0", b"", True
    )


def kinds() -> Iterator[Case]:
    bases: dict[str, tuple[Part, bytes]] = {
        "pair": (Pair(1, 1), b"bcde"),
        "history": (History(2), b"ab"),
        "entry": (Entry(120), b"x"),
    }
    additions: dict[str, tuple[Part, bytes]] = {
        "pair": (Pair(3, 0), b"abc"),
        "history": (History(1), b"cd"),
        "entry": (BANG, b"!"),
    }
    for first, second in product(bases, additions):
        (base, start), (addition, end) = bases[first], additions[second]
        purpose = f"A token of kinds {first} and {second} gives both parts in order, and makes one history entry."
        tokens = [*SIX, Token(base, addition), Token(History(0))]
        cites = f"LZD-token LZD-{first} LZD-history"
        yield decodes(f"token-{first}-{second}", purpose, cites, tokens, b"abcdef" + (start + end) * 2)


def pairs() -> Iterator[Case]:
    for name, purpose, cites, token, plain in [
        (
            "pair-offset-is-gap",
            "The offset is the gap after the copied bytes, not the distance to their start.",
            "LZD-pair",
            Token(Pair(2, 0)),
            b"bcd",
        ),
        (
            "pair-whole-window",
            "A pair starts at the very first byte of the message.",
            "LZD-pair",
            Token(Pair(0, 3)),
            b"abcdef",
        ),
        (
            "zeros-one-byte",
            "A pair starts one byte before the message.",
            "LZD-window-zeros",
            Token(Pair(3, 1)),
            b"\0abc",
        ),
        (
            "zeros-up-to-message",
            "A pair ends just before the message.",
            "LZD-window-zeros",
            Token(Pair(6, 0)),
            bytes(3),
        ),
        (
            "zeros-short-of-message",
            "A pair ends at index -1, which a slice counts from the other end.",
            "LZD-window-zeros",
            Token(Pair(7, 0)),
            bytes(3),
        ),
        (
            "zeros-and-whole-window",
            "A pair is longer than all output so far.",
            "LZD-window-zeros",
            Token(Pair(0, 7)),
            b"\0\0\0\0abcdef",
        ),
        (
            "zeros-not-ring",
            "A pair just over 64 KiB back reads zeros, not the message in a ring.",
            "LZD-window-zeros",
            Token(Pair(65535, 4)),
            bytes(7),
        ),
        (
            "addition-pair-ignores-base",
            "An addition's offset counts from before its base.",
            "LZD-token-update",
            Token(BANG, Pair(0, 0)),
            b"!def",
        ),
        (
            "addition-history-ignores-base",
            "An addition's index 0 is the token before, not its base.",
            "LZD-token-update",
            Token(History(2), History(0)),
            b"abef",
        ),
        (
            "addition-zeros-ignore-base",
            "The base does not shift the zeros that an addition reads.",
            "LZD-token-update LZD-window-zeros",
            Token(Pair(0, 1), Pair(4, 1)),
            b"cdef\0\0ab",
        ),
    ]:
        yield decodes(name, purpose, cites, [*SIX, token], b"abcdef" + plain)
    purpose = "The first token reads the farthest zeros, 65793 bytes back, and an addition pair with no window."
    yield decodes("zeros-farthest", purpose, "LZD-window-zeros", [Token(Pair(65535, 255), Pair(0, 0))], bytes(261))
    purpose = "Zeros and history entries that were output are in the window like any other bytes."
    tokens = [*text(b"ab"), Token(Pair(9, 0), History(0)), Token(Pair(1, 2))]
    yield decodes("window-holds-copies", purpose, "LZD-pair", tokens, b"ab\0\0\0abb\0\0\0a")


def far_window() -> Iterator[Case]:
    marker = text(counting(300))
    tokens = [*marker, *run(65535), Token(Pair(65535, 255), Pair(65535, 0)), Token(Pair(32768, 0), BANG)]
    purpose = "The greatest offset and length reach 65793 bytes back, past a ring of 64 KiB."
    yield decodes("window-farthest", purpose, "LZD-pair LZD-number", tokens)
    tokens = [*run(65386), *marker, Token(Pair(140, 17), Pair(21, 255)), Token(Pair(300, 255))]
    yield decodes("window-across-64k", "Pairs straddle output position 65536, where a ring wraps.", "LZD-pair", tokens)


def history() -> Iterator[Case]:
    for name, purpose, tokens, plain in [
        ("oldest", "The greatest valid index is the first token.", [Token(History(2))], b"ab"),
        (
            "keeps-equal-entries",
            "A token equal to the newest entry still adds one.",
            [*text(b"ef"), Token(History(2))],
            b"efcd",
        ),
        (
            "keeps-older-equal-entry",
            "A token equal to an older entry does not replace it.",
            [*text(b"cd"), Token(History(2), History(3))],
            b"cdcdab",
        ),
        (
            "use-does-not-move",
            "An entry that was used keeps its place.",
            [Token(History(2), BANG), Token(History(1), History(3))],
            b"ab!efab",
        ),
        (
            "nested",
            "An entry made of entries made of entries is spelled in order.",
            [Token(History(0), History(2)), Token(History(2), History(0)), Token(History(0), History(1))],
            b"efab" + b"cdefab" + b"cdefabefab",
        ),
        (
            "holds-zeros",
            "An entry holds the zeros that its pair read, and is no C string.",
            [Token(Pair(5, 0), BANG), Token(History(0))],
            b"\0\0a!" * 2,
        ),
    ]:
        yield decodes(f"history-{name}", purpose, "LZD-history", [*SIX, *tokens], b"abcdef" + plain)
    tokens = [*text(counting(260)), Token(Pair(0, 255), Pair(2, 255)), Token(History(0), BANG)]
    yield decodes(
        "history-entry-of-516", "Two longest pairs make an entry too long for 8 or 9 bits.", "LZD-history", tokens
    )
    tokens = [*text(counting(8200)), Token(History(4095), History(4096)), Token(History(4100))]
    yield decodes("history-past-4096", "The history is no ring or table of 4096 entries.", "LZD-history", tokens)


def awkward_bytes() -> Iterator[Case]:
    yield from awkward_cases(lambda data: stream_of(canonical_tokens(data)))
    for name, (hazard, harm) in HAZARDS.items():
        word = hazard + b"xy" + hazard
        purpose = f"Pairs and history entries start and end with {hazard.hex(' ').upper()}, which {harm}."
        plain = word + word + b"z" + (word + b"z") * 2 + hazard + b"x"
        yield encodes(f"copies-hold-{name}", purpose, "COMMON-binary LZD-pair LZD-history", plain)


def cases() -> Iterator[Case]:
    for group in (examples, kinds, pairs, far_window, history, awkward_bytes):
        yield from group()
