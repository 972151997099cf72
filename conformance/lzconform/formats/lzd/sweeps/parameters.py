"""A decoder under other widths, a header and large dictionaries."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial

from lzconform.formats.families import KIB, MIB, around, boundaries, in_pieces, marks, powers, sizes, trial
from lzconform.formats.lzd.builder import (
    CATEGORIES,
    DEFAULT,
    HISTORY,
    OFFSET,
    PAIRS,
    SINGLES,
    Dictionary,
    Entry,
    History,
    LzdBuilder,
    Pair,
    Setup,
)
from lzconform.formats.lzd.sweeps import ages, moves
from lzconform.formats.lzd.sweeps.ages import mixed, use
from lzconform.formats.lzd.sweeps.moves import STREAM_ENDINGS, RankProbe, decoder
from lzconform.formats.noise import noise
from lzconform.formats.script import Fill
from lzconform.vectors.case import Attachment
from lzconform.vectors.sweep import Sweep

LONG_ENTRIES = around(powers(2, 64 * KIB, least=256)[::4])


@cache
def with_words(count: int, long: bool = False) -> Setup:
    """The single bytes, then so many entries of three bytes, then perhaps some very long ones."""
    name, words = f"{count}-words" + "-and-long" * long, noise("words", 3 * count)
    more = [noise(f"entry {size}", size) for size in LONG_ENTRIES if long]
    lines = [f"name {name}", "bytes", words.hex("\n", 3), *map(bytes.hex, more), ""]
    entries = [*SINGLES, *(words[at : at + 3] for at in range(0, len(words), 3)), *more]
    file = Attachment(f"{name}.dict", "\n".join(lines).encode())
    return Setup(diction=2 + (len(entries) > 1 << 16), dictionary=Dictionary(file, name.encode(), entries))


def other_setups() -> Iterator[tuple[str, Setup, str]]:
    """A name, the parameters, and what they add to the requirements."""
    for category, default in zip(CATEGORIES, DEFAULT.widths, strict=True):
        for width in sorted({1, 2, 3, 4} - {default}):
            yield f"{category}-{width}", DEFAULT.wider(category, width), "LZD-number"
    yield "widths-1", Setup(1, 1, 1, 1), "LZD-number"
    yield "widths-4", Setup(4, 4, 4, 4), "LZD-number"
    yield "offset-1-length-2", Setup(offset=1, length=2), "LZD-number"
    yield "header", Setup(header=True), "LZD-header"
    yield "header-widths", Setup(2, 3, 2, 1, True), "LZD-header"
    yield "dictionary", with_words(4200), "LZD-entry"


def at_offsets(top: int, builder: LzdBuilder) -> None:
    builder.fill("data", top + 300, PAIRS)
    for offset in around(marks(top)):
        use(builder, Pair(offset, 9))
    use(builder, Pair(builder.size - 5, 9))


def at_lengths(top: int, builder: LzdBuilder) -> None:
    builder.fill("data", 2000)
    for length in around(powers(2, top, least=256), 1):
        for size in {length, length - 3} if length < 70_000 else {length}:
            use(builder, Pair(builder.pick(0, 255), min(size, builder.greatest(2))))
    use(builder, History(0))


def far_and_long(builder: LzdBuilder) -> None:
    offset, length = builder.greatest(OFFSET), builder.greatest(2)
    for _ in range(8):
        builder.token(Pair(offset, length), Pair(offset, length))
        builder.fill("data", builder.size + length + 100, PAIRS)


def long_entries(builder: LzdBuilder) -> None:
    for index in range(len(builder.entries) - len(LONG_ENTRIES), len(builder.entries)):
        builder.token(Entry(index), Pair(0, 9))
        builder.token(Pair(20, 40), History(0))


def widths() -> Iterator[Sweep]:
    for name, setup, cites in other_setups():
        purpose = "Tokens of all kinds follow each other, from sources near and far."
        step = partial(mixed, "phe", 3000, 60)
        yield trial(decoder(setup, name), "boundary", "dense", purpose, cites, 100_000, step)
    for width, top in [(3, 128 * KIB), (3, 2 * MIB), (4, 16 * MIB)]:
        purpose = f"Pairs read real data at offsets around each round number up to {top:,}."
        setting = decoder(Setup(offset=width), f"offset-{width}")
        yield trial(
            setting, "age", f"window-to-{top}", purpose, "LZD-pair LZD-number", top + 2000, partial(at_offsets, top)
        )
    for width, top in [(2, 64 * KIB), (3, 256 * KIB), (4, MIB)]:
        purpose = f"Pairs have lengths around each power of two up to {top:,}."
        setting = decoder(Setup(length=width), f"length-{width}")
        yield trial(
            setting,
            "extreme",
            f"lengths-to-{top}",
            purpose,
            "LZD-pair LZD-number",
            7 * top + 400_000,
            partial(at_lengths, top),
        )
    for name, setup in [
        ("offset-1", Setup(offset=1)),
        ("length-2", Setup(length=2)),
        ("offset-1-length-2", Setup(offset=1, length=2)),
    ]:
        purpose = "Both parts have the greatest offset and length, before and after the window has filled."
        size = 24 * 256**setup.length
        yield trial(
            decoder(setup, name),
            "extreme",
            "farthest-pairs",
            purpose,
            "LZD-pair LZD-window-zeros",
            size,
            Fill("data", 600),
            far_and_long,
        )
    for width, top in [(1, 128 * KIB), (3, 128 * KIB), (4, MIB)]:
        setting = decoder(Setup(history=width), f"history-{width}")
        purpose = f"Entries are used at indexes around each round number that fits, after {top:,} tokens."
        yield trial(
            setting,
            "age",
            f"history-indexes-to-{top}",
            purpose,
            "LZD-history LZD-number",
            3 * top,
            partial(ages.at_indexes, top),
        )
        purpose = f"The oldest entries are used as the count of tokens passes each round number up to {top:,}."
        step = partial(ages.at_counts, top, lambda last: (last, last - 1))
        yield trial(setting, "age", f"history-oldest-to-{top}", purpose, "LZD-history LZD-number", 3 * top, step)


def places() -> Iterator[Sweep]:
    setup = Setup(offset=4, history=4)
    wide = decoder(setup, "wide", "LZD-number")
    yield from boundaries(wide, "stream", moves.longest_token(setup), 64 * KIB, 2, range(5, 115, 4))
    yield from boundaries(wide, "stream", RankProbe(HISTORY, False, "111").move(), 64 * KIB, 2, (0, 2, 7))
    headed = decoder(Setup(header=True), "header", "LZD-header")
    yield from sizes(headed, "stream", around([512, 4 * KIB, 64 * KIB]), STREAM_ENDINGS[:1])
    yield from boundaries(headed, "stream", RankProbe(OFFSET, False, "111").move(), 64 * KIB, 2, (0, 2, 7))
    yield in_pieces(headed, 5_000, "LZD-token")


def dictionaries() -> Iterator[Sweep]:
    for count in (65_280, 70_000):
        setup = replace(with_words(count), header=count == 70_000)
        setting = decoder(setup, f"dictionary-of-{count + 256}", "LZD-dictionary-file")
        purpose = "Entries are used at indexes around each round number, and at the last."
        indexes = [index for index in around([*marks(count + 256), count + 256]) if index < count + 256]
        steps = [partial(use, part=Entry(index)) for index in indexes]
        yield trial(setting, "age", "indexes", purpose, "LZD-entry", 7 * count, *steps)
    setting = decoder(with_words(4200, True), "long-entries", "LZD-dictionary-file")
    purpose = "Entries of around 256, 4,096 and 65,536 bytes go whole into the window and the history."
    yield trial(setting, "extreme", "copied", purpose, "LZD-entry", 430_000, long_entries)


def sweeps() -> Iterator[Sweep]:
    for group in (widths, places, dictionaries):
        yield from group()
