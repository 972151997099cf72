"""Data for an encoder. What is long takes few tokens, but for some noise that makes the counts of tokens grow."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product

from lzconform.formats.backdrop import Backdrop, Recipes, exact_streams, given, island, letters, prose
from lzconform.formats.builder import Move
from lzconform.formats.families import (
    KIB,
    MIB,
    MULTIPLES,
    SIZES,
    around,
    boundaries,
    end_marks,
    floor,
    in_pieces,
    powers,
    sizes,
    sweep,
    trial,
)
from lzconform.formats.lzd.builder import DEFAULT, LzdBuilder, Setup
from lzconform.formats.lzd.sweeps.ages import mixed
from lzconform.formats.lzd.sweeps.parameters import LONG_ENTRIES, other_setups, with_words
from lzconform.formats.noise import noise
from lzconform.formats.script import Fill, Setting, Step
from lzconform.vectors.sweep import Sweep

REACH = 65538
"""LZD-encode-sources: how far back a pair of the canonical encoder can start."""
SOURCES, LONGEST = "LZD-encode-sources", "LZD-encode-longest"
RECIPES: Recipes = {
    256: ((163, 14), (163, 0), (163, 2)),
    512: ((332, 10), (332, 2), (332, 0)),
    1000: ((652, 7), (652, 0), (653, 0)),
    1024: ((668, 4), (667, 1), (667, 0)),
    2048: ((1350, 30), (1349, 0), (1349, 1)),
    4096: ((2716, 12), (2716, 0), (2717, 1)),
    8192: ((5485, 51), (5485, 2), (5485, 0)),
    10000: ((6707, 4), (6707, 0), (6708, 2)),
    16384: ((11039, 0), (11039, 1), (11040, 3)),
    32768: ((22299, 5), (22299, 2), (22299, 0)),
    65536: ((45052, 10), (45052, 0), (45052, 1)),
    100000: ((69169, 1), (69170, 0), (69171, 0)),
    131072: ((91048, 25), (91047, 0), (91048, 0)),
}


def encoder(setup: Setup = DEFAULT, name: str = "", cites: str = "") -> Setting:
    # Two of the longest pairs are one period, so that history entries soon double.
    return Setting(partial(Backdrop, 516), name, cites, setup.parameters, ("encode",), gap=128, first=256)


ENCODER = encoder()


def _repeated(builder: Backdrop) -> bytes:
    word = builder.fresh(30)
    return word + word[3:23]


def _tokens_again(builder: Backdrop) -> bytes:
    word = builder.fresh(20)
    return word + b"".join(word[at : at + 2] for at in (16, 3, 12, 7, 8, 11, 4, 15))


FRESH = island("new-bytes", "bytes that match nothing", LONGEST, 6, lambda builder: builder.fresh(6))
ODD = island("more-new-bytes", "one more byte that matches nothing", LONGEST, 7, lambda builder: builder.fresh(7))
MATCH = island("match", "a match whose source goes on", LONGEST, 20, _repeated, 30)
SOURCE = island("source", "the source of a later match", SOURCES, 20, _repeated, 3)
AGAIN = island("history", "bytes that earlier tokens gave", SOURCES, 16, _tokens_again, 20)
RUN = island("long-match", "a match of all that the filler allows", LONGEST, 0, lambda _: b"")
BEFORE_ZEROS = island(
    "match-before-zeros",
    "a match whose source goes on with zeros",
    LONGEST,
    8,
    lambda b: b.fresh(8) + bytes(9) + b.fresh(8),
    17,
)


def ends() -> Iterator[Sweep]:
    cites = f"LZD-encode-end {LONGEST}"
    main, *others = [replace(move, cites=cites) for move in (RUN, FRESH, ODD, MATCH, BEFORE_ZEROS)]
    yield from sizes(ENCODER, "data", [*SIZES, *MULTIPLES], [main])
    yield from sizes(
        ENCODER, "data", sorted({*powers(2, 128 * KIB, least=512), 64 * KIB + 1, 10**4, 10**5, MIB}), others
    )
    yield from floor(ENCODER, "data", others[0], ())
    yield from exact_streams(ENCODER, "LZD-encode-end", partial(noise, "stream"), RECIPES)


def echo(distance: int) -> Move:
    def write(builder: Backdrop) -> None:
        stage(builder, builder.size + distance)

    def stage(builder: Backdrop, at: int) -> None:
        builder.fill("data", at - distance)
        builder.write(word := builder.fresh(24))
        builder.fill("data", at)
        builder.write(word)

    return Move(
        f"echo-{distance}", f"a word that also stood {distance:,} bytes before", SOURCES, write, size=24, stage=stage
    )


def places() -> Iterator[Sweep]:
    for move, depths in [
        (FRESH, (0, 1, 2, 3)),
        (MATCH, (0, 1, 2, 3, 10, 19, 20)),
        (SOURCE, (0, 1, 2, 10, 19, 20)),
        (AGAIN, (1, 2, 3, 4)),
    ]:
        yield from boundaries(replace(ENCODER, first=KIB, gap=8 * KIB), "data", move, 128 * KIB, 2, depths)
        yield from boundaries(replace(ENCODER, first=1000, gap=20_000), "data", move, 100_000, 10, depths[1:3])
        far = replace(ENCODER, name="late", first=256 * KIB, gap=MIB)
        yield from boundaries(far, "data", move, MIB, 2, depths[2:3])
    for distance in (REACH, REACH + 1):
        yield from boundaries(
            replace(ENCODER, first=128 * KIB, gap=REACH + 99), "data", echo(distance), 512 * KIB, 2, (0, 2, 12, 24)
        )
    yield from end_marks(replace(ENCODER, first=KIB, gap=8 * KIB), "data", Backdrop.write)
    for shift in range(16):
        purpose = f"Tokens of all kinds make a long stream, after {shift} more bytes that match nothing."
        steps = [given(noise, "shift", shift), given(letters, 80_000, 20 + shift)]
        yield sweep(ENCODER, "boundary", f"tokens-{shift}", purpose, f"LZD-rank {LONGEST}", 85_000, steps)
    for size in (5_000, 200_000):
        yield in_pieces(ENCODER, size, LONGEST)


def marked(distance: int, builder: Backdrop) -> None:
    """A block with a new word every so often, then that block again and again."""
    for at in range(0, distance - 20, max(distance // 40, 300)):
        builder.fill("data", at)
        builder.write(builder.fresh(9))
    builder.fill("data", distance)
    builder.write(builder.data * 2)


def crowd(count: int, builder: Backdrop) -> None:
    """A word, then so many places that start as it does, then the word."""
    word, ends = builder.fresh(12), noise("crowd", 3 * count)
    builder.write(word + b"".join(word[:4] + ends[at : at + 3] for at in range(0, len(ends), 3)) + word)


def at_the_limit(size: int, limit: int, builder: Backdrop) -> None:
    """Words that come again at every offset near a limit, after 0 to 3 new bytes, so as either part of a token."""
    echoes = []
    for number, (more, lead) in enumerate(product(range(-6, 12), range(4))):
        builder.fill("data", 900 * number)
        echoes.append(
            (builder.size + size + limit + more - lead, builder.fresh(size + lead)[size:], builder.fresh(size))
        )
        builder.write(echoes[-1][2])
    for at, new, word in echoes:
        builder.fill("data", at)
        builder.write(new + word)


def there_and_back(size: int, builder: Backdrop) -> None:
    """Noise, and then its pairs of bytes from the last to the first, which asks for history of every age in turn."""
    data = noise(f"there {size}", size)
    builder.write(data + b"".join(data[at - 2 : at] for at in range(size, 0, -2)))


def limits() -> Iterator[Sweep]:
    """An encoder parses as it likes, so one word at one distance need not give the number that is one too great."""
    for size in (3, 8, 24, 258):
        purpose = f"Matches of {size} bytes end at every offset near the greatest, as bases and as additions."
        steps: list[Step] = [partial(at_the_limit, size, 0xFFFF), FRESH]
        yield sweep(ENCODER, "extreme", f"offsets-of-{size}", purpose, f"{SOURCES} LZD-pair", 131_000, steps)
    for size in (150_000, 150_002):
        purpose = "Tokens come again at every history index up to the greatest, and past it."
        steps = [partial(there_and_back, size)]
        yield sweep(ENCODER, "age", f"there-and-back-{size}", purpose, f"{SOURCES} LZD-history", 2 * size, steps)
    for size in (128_000, 140_000):  # An encoder may keep no entry as short as those of noise.
        purpose = f"Long tokens come again after {size:,} bytes of noise, near the greatest history index or past it."
        steps = [given(prose, 30_000), given(noise, "between", size), given(prose, 30_000)]
        yield sweep(ENCODER, "age", f"tokens-after-{size}", purpose, f"{SOURCES} LZD-history", size + 60_000, steps)


def ages() -> Iterator[Sweep]:
    """An index that keeps positions in too few bits takes an old word for one that is just a few bytes back."""
    steps: list[Step]
    stale = [size + 40 for size in powers(2, 2 * MIB, least=4 * KIB)]
    for distance in sorted(
        {*around(powers(2, 64 * KIB, least=256)), *around([REACH, 65793, REACH + 21]), *stale, 16 * MIB + 40}
    ):
        move = echo(distance)
        purpose, steps = f"The only match for a word is {distance:,} bytes back.", [Fill("data", 100), move, FRESH]
        yield trial(ENCODER, "age", move.name, purpose, SOURCES, distance + 130, *steps)
    for distance in (4 * KIB, 32 * KIB, 64 * KIB, REACH, REACH + 1, 65793, 128 * KIB):
        purpose = f"The data repeats after {distance:,} bytes, so match after match lies just that far back."
        yield sweep(ENCODER, "age", f"period-{distance}", purpose, SOURCES, 3 * distance, [partial(marked, distance)])
    for size in (4 * KIB, 32 * KIB, 0xFFFF - 258, 0xFFFF - 20, *around([64 * KIB]), REACH, 65793, 128 * KIB, MIB):
        purpose = f"The first zeros come after {size:,} bytes, and then the start of the message follows them."
        steps = [FRESH, Fill("data", size), lambda builder: builder.write(bytes(300) + builder.data[:9])]
        yield sweep(ENCODER, "age", f"zeros-after-{size}", purpose, f"{SOURCES} LZD-window-zeros", size + 309, steps)
    for count in (20, 70, 300, 1100, 4200, 9000):
        purpose = f"The longest match lies behind {count:,} nearer places that start as it does."
        yield sweep(ENCODER, "extreme", f"crowd-of-{count}", purpose, LONGEST, 7 * count, [partial(crowd, count)])
    for size in (70_000, 3 * MIB):
        purpose = f"One byte is repeated {size:,} times, so history entries double in length."
        for byte in b"\0\xff":
            step = given(bytes([byte]).ljust, size, bytes([byte]))
            yield sweep(ENCODER, "extreme", f"run-of-{size}-{byte:02x}", purpose, LONGEST, size, [step])


def _with_entries(setup: Setup, builder: Backdrop) -> None:
    """Entries from all over the dictionary, the last ones among them."""
    entries = setup.entries
    indexes = [draw % len(entries) for draw in builder.noises(300)] + [*range(-len(LONG_ENTRIES), 0)]
    builder.write(b"".join(entries[index] for index in indexes))


def volume() -> Iterator[Sweep]:
    cites = f"{LONGEST} {SOURCES} LZD-encode-fewest-bits LZD-encode-tie"
    kinds: list[tuple[str, str, int, Step]] = [
        ("prose", "words, common and rare", 20_000, given(prose, 20_000)),
        ("prose", "words, common and rare", 300_000, given(prose, 300_000)),
        ("noise", "noise, in which history entries of every age match", 220_000, given(noise, "tokens", 220_000)),
        ("two-letters", "two letters, with many ties", 10_000, given(letters, 10_000, 2)),
        ("four-letters", "four letters, with many ties", 70_000, given(letters, 70_000, 4)),
        (
            "many-letters",
            "forty letters, with matches of three bytes at every offset",
            140_000,
            given(letters, 140_000, 40),
        ),
    ]
    for name, what, size, step in kinds:
        yield sweep(ENCODER, "age", f"{name}-{size}", f"{size:,} bytes of {what}.", cites, size, [step])
    # An encoder that scans the whole history for each token would run out of time on this at the default width.
    purpose, narrow = "Noise takes more than 2^17 tokens.", encoder(Setup(history=1), "history-1", "LZD-number")
    yield sweep(narrow, "age", "noise-400000", purpose, cites, 600_000, [given(noise, "tokens", 400_000)])
    for start in (60_000, MIB - 5000):
        purpose = f"Words, common and rare, follow {start:,} bytes of filler."
        steps: list[Step] = [Fill("data", start), given(prose, 10_000)]
        yield sweep(ENCODER, "age", f"prose-after-{start}", purpose, cites, start + 10_000, steps)
    for name, setup, more in other_setups():
        setting = encoder(setup, name, more)
        again = 74_000 if setup.offset > 1 else 8_000
        purpose = f"Words, common and rare, come back after {again:,} bytes."
        steps = [given(prose, 4000), Fill("data", again), given(prose, 5000)]
        yield sweep(setting, "age", "prose", purpose, cites, again + 5000, steps)
    for width, distance in [
        *((1, each) for each in around([258, 513])),
        (3, REACH + 1),
        (3, MIB + 40),
        (4, 2 * MIB + 40),
    ]:
        setting, move = encoder(Setup(offset=width), f"offset-{width}", "LZD-number"), echo(distance)
        purpose, steps = f"The only match for a word is {distance:,} bytes back.", [Fill("data", 1000), move, FRESH]
        yield sweep(setting, "age", move.name, purpose, SOURCES, distance + 1030, steps)
    for name, setup in [
        ("dictionary", with_words(4200)),
        ("long-entries", with_words(4200, True)),
        ("dictionary-of-70256", with_words(70_000)),
    ]:
        setting, size = encoder(setup, name, "LZD-entry"), 220_000 if name != "dictionary" else 1000
        purpose = "The data is entries from all over the dictionary."
        yield sweep(setting, "extreme", "entries", purpose, SOURCES, size, [partial(_with_entries, setup)])


def copies() -> Iterator[Sweep]:
    """Data that random tokens gave. Its matches have every length, so all numbers take long codes in one token."""
    tries = [
        ("", DEFAULT, "", "pppe", 1000, 258),
        ("", DEFAULT, "", "phe", 4000, 40),
        ("", DEFAULT, "", "pphhhhe", 1200, 1000),
    ]
    tries += [(name, setup, cites, "pphe", 150, 258) for name, setup, cites in other_setups()]
    for name, setup, cites, kinds, count, longest in tries:
        setting, size = (
            replace(encoder(setup, name, cites), start=partial(LzdBuilder, setup)),
            count * min(longest, 250) * 3 // 4,
        )
        purpose = f"The data is {2 * count:,} copies of up to {longest:,} bytes each, from near and far."
        steps = Fill("data", 1500), partial(mixed, kinds, count, longest)
        yield sweep(setting, "extreme", f"copies-of-{longest}", purpose, f"{LONGEST} LZD-rank", size, steps)


def sweeps() -> Iterator[Sweep]:
    for group in (ends, places, limits, ages, volume, copies):
        yield from group()
