"""The window, the history and the tables, used again at every age; and the longest and deepest entries."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product

from lzconform.formats.families import KIB, MIB, around, marks, powers, trial
from lzconform.formats.lzd.builder import (
    CATEGORIES,
    DICTION,
    HISTORY,
    LENGTH,
    OFFSET,
    PAIRS,
    Entry,
    History,
    LzdBuilder,
    Pair,
    Part,
    Token,
)
from lzconform.formats.lzd.sweeps.moves import DECODER, ROLES, in_role
from lzconform.formats.script import Fill, recall
from lzconform.vectors.sweep import FLOOR, Sweep

WINDOW = 65793


def use(builder: LzdBuilder, part: Part) -> None:
    builder.token(*in_role(builder, ROLES[builder.history.count % 2], part))


def at_counts(top: int, indexes: Callable[[int], Sequence[int]], builder: LzdBuilder) -> None:
    """Use the history in the tokens around each mark. `indexes` takes the greatest that is valid."""
    for mark in marks(top):
        builder.some_entries(mark - 3 - builder.history.count)
        while builder.history.count < mark + 4:
            greatest = min(builder.history.count - 1, builder.greatest(HISTORY))
            builder.token(*(History(min(index, greatest)) for index in indexes(greatest)))


def made_at_counts(top: int, builder: LzdBuilder) -> None:
    """Use the entries that were made around each mark: soon, and as they are about to leave the history."""
    ages = (8, min(builder.greatest(HISTORY), 0xFFFF))
    for due, age in sorted((mark - 2 + age + 1, age) for mark in marks(top) for age in ages):
        builder.some_entries(due - builder.history.count)
        for _ in range(4):
            use(builder, History(age))


def at_indexes(top: int, builder: LzdBuilder) -> None:
    builder.some_entries(top + 2)
    for index in around(marks(top)):
        use(builder, History(min(index, builder.greatest(HISTORY))))


def every_index(builder: LzdBuilder) -> None:
    builder.some_entries(70_000)
    for index in range(0, 1 << 16, 2):
        builder.token(History(index + 1), History(index))


def outlived(age: int, builder: LzdBuilder) -> None:
    """Entries of each kind of part are used when so many bytes have followed the start of the first."""
    builder.fill("data", 300)
    start, first = builder.size, builder.history.count
    builder.token(builder.some_pair(9), builder.some_pair(8))
    builder.token(History(7), History(9))
    builder.some_entries(1)
    builder.fill("data", start + age, PAIRS)
    for token in range(first, first + 3):
        use(builder, History(builder.history.count - 1 - token))
    builder.recall()


def history() -> Iterator[Sweep]:
    ways: dict[str, Callable[[int], Sequence[int]]] = {
        "newest": lambda _: (0, 1),
        "oldest": lambda last: (last, last - 1),
    }
    for top in (4 * KIB, 128 * KIB, MIB):
        for name, indexes in ways.items():
            purpose = f"The {name} entries are used as the count of tokens passes each round number up to {top:,}."
            yield trial(
                DECODER,
                "age",
                f"history-{name}-to-{top}",
                purpose,
                "LZD-history",
                3 * top,
                partial(at_counts, top, indexes),
            )
        purpose = f"Entries that were made at each round count of tokens up to {top:,} are used, young and old."
        yield trial(
            DECODER,
            "age",
            f"history-made-to-{top}",
            purpose,
            "LZD-history",
            3 * top + 200_000,
            partial(made_at_counts, top),
        )
    purpose = "The oldest entries are used as the count of tokens passes 2^21 and 2^22."
    yield trial(
        DECODER,
        "age",
        f"history-oldest-to-{4 * MIB}",
        purpose,
        "LZD-history",
        13 * MIB,
        partial(at_counts, 4 * MIB, ways["oldest"]),
    )
    yield trial(DECODER, "age", "history-every-index", "Each index is used once.", "LZD-history", 420_000, every_index)
    for age in (*around(powers(2, MIB, least=256)), *around([WINDOW]), 2 * MIB + 1, FLOOR - KIB, 16 * MIB + 1):
        purpose = f"History entries are used {age:,} bytes after they were made, however the window has moved."
        yield trial(
            DECODER, "age", f"history-{age}-bytes-old", purpose, "LZD-history", age + 400, partial(outlived, age)
        )


def long_entry(size: int, builder: LzdBuilder) -> None:
    """Make the newest entry so long, from two copies of a shorter one with other bytes between them."""
    if size <= 500:
        builder.token(builder.some_pair(size // 2), builder.some_pair(size - size // 2))
        return
    half = size // 2 - 20
    long_entry(half, builder)
    builder.token(History(0), builder.some_pair(size - 2 * half))
    builder.token(History(0), History(1))


def after_long_base(builder: LzdBuilder) -> None:
    builder.token(History(0), Pair(min(builder.size - 258, 0xFFFF), 255))
    builder.token(Pair(0, 255), Pair(min(builder.size - 258, 0xFFFF), 255))


def chain(depth: int, role: str, builder: LzdBuilder) -> None:
    for _ in range(depth):
        builder.token(*in_role(builder, role, History(0)))


def entries() -> Iterator[Sweep]:
    for size in (*around(powers(2, 256 * KIB, least=256)), 512 * KIB + 1, MIB, MIB + 1, 4 * MIB + 1):
        purpose = f"An entry of {size:,} bytes is made, and used with an addition that reads the far end of the window."
        steps = Fill("data", 600), partial(long_entry, size), after_long_base
        yield trial(
            DECODER, "extreme", f"entry-of-{size}", purpose, "LZD-history LZD-token-update", 4 * size + 1400, *steps
        )
    for depth, role in product((70, 300, 1100, 2100, 4200), ROLES):
        purpose = f"{depth:,} entries in a row each have the one before as their {role}."
        steps = Fill("data", 20), partial(chain, depth, role), recall
        yield trial(
            DECODER,
            "extreme",
            f"entries-{depth}-deep-in-{role}",
            purpose,
            "LZD-history",
            depth * (depth + 7) // 2,
            *steps,
        )


def doubling() -> Iterator[Sweep]:
    """Vectors of quick depth that are too long to store."""
    ab, wx, yz = (Token(Entry(first), Entry(second)) for first, second in (b"ab", b"wx", b"yz"))
    for name, purpose, cites, size, tokens in [
        (
            "window-outlasts-long-base",
            "A base of 128 KiB must not flush the window that its addition reads, nor old history entries.",
            "LZD-token-update LZD-history",
            393_228,
            [
                ab,
                *[Token(History(0), History(0))] * 16,
                wx,
                yz,
                Token(History(2), Pair(0, 3)),
                Token(History(19), History(1)),
            ],
        ),
        (
            "history-entries-past-64k",
            "A few bytes give over 1 MiB in entries far over 64 KiB, so the output moves while it is copied from.",
            "LZD-history COMMON-size-limit",
            1_057_112,
            [ab, Token(History(0), Entry(33)), *[Token(History(0), History(1))] * 24, Token(History(1), History(5))],
        ),
    ]:
        yield replace(
            trial(DECODER, "extreme", name, purpose, cites, size, partial(LzdBuilder.add, tokens=tokens)), name=name
        )


def every_offset(builder: LzdBuilder) -> None:
    for offset in range(0, 1 << 16, 2):
        builder.token(Pair(offset, offset % 3), Pair(0xFFFF - offset, 0))


def every_length(offset: int, builder: LzdBuilder) -> None:
    for length in range(256):
        builder.token(Pair(offset, length), Pair(offset, 255 - length))
        builder.some_entries(20)


def across_start(builder: LzdBuilder) -> None:
    """Pairs that start in the zeros and end in the message, or end just before it, for as long as there are any."""
    while builder.size < 0xFFFF:
        builder.token(Pair(builder.size - builder.pick(0, 9), 10), Pair(0xFFFF, builder.pick(0, 20)))
        builder.some_entries(15)


def window() -> Iterator[Sweep]:
    yield trial(
        DECODER,
        "age",
        "window-every-offset",
        "Each offset is used once.",
        "LZD-pair",
        430_000,
        Fill("data", 70_000),
        every_offset,
    )
    for offset in (0, 1, 0xFFFF):
        purpose = f"Each length is used with the offset {offset}, as base and as addition."
        steps = Fill("data", 70_000), partial(every_length, offset)
        yield trial(DECODER, "extreme", f"every-length-at-offset-{offset}", purpose, "LZD-pair", 150_000, *steps)
    purpose = "Pairs read the zeros, and across the start of the message, until both have left the window."
    yield trial(DECODER, "age", "zeros-throughout", purpose, "LZD-window-zeros", 85_000, Fill("data", 20), across_start)
    for size in around([0xFFFF - 258, 1 << 16, WINDOW], 2):
        purpose = f"After {size:,} bytes the farthest pairs read just as many zeros as are left before the message."
        steps = Fill("data", size, PAIRS), partial(LzdBuilder.token, base=Pair(0xFFFF, 255), addition=Pair(0xFFFF, 0))
        yield trial(DECODER, "age", f"zeros-after-{size}", purpose, "LZD-window-zeros LZD-pair", size + 261, *steps)


def numbered(category: int, number: int) -> Part:
    """A short part with a number of that category, which as a history index skips the newest entries."""
    return (Entry(number), Pair(number, 0), Pair(9, number), History(number))[category]


def every_rank(category: int, builder: LzdBuilder) -> None:
    builder.some_entries(600)
    for rank in (*range(255, -1, -1), *range(256)):
        builder.token(numbered(category, builder.tables[category][rank]), Entry(rank))
        builder.some_entries(1)


def idle(category: int, count: int, builder: LzdBuilder) -> None:
    """Code only three values. A history part's are its low byte and the zero above it, so entries stay short."""
    for index in range(count // 2):
        if category == HISTORY and not index % 4:
            builder.some_entries(8)
        builder.token(numbered(category, 4 + index % 3), numbered(category, 4))


def tables() -> Iterator[Sweep]:
    for category, count in product((DICTION, OFFSET, LENGTH, HISTORY), (600, 66_000)):
        name = CATEGORIES[category]
        purpose = f"Every rank of the {name} table is read before and after {count:,} numbers that stay at its front."
        steps = partial(every_rank, category), partial(idle, category, count), partial(every_rank, category)
        yield trial(
            DECODER,
            "age",
            f"table-{name}-idle-{count}",
            purpose,
            "LZD-move-to-front",
            (1, 3, 7, 6)[category] * count + (7000, 9000, 140_000, 12_000)[category],
            *steps,
        )


def mixed(kinds: str, count: int, longest: int, builder: LzdBuilder) -> None:
    """Tokens of pairs, history parts and entries (`p`, `h`, `e`), near and far alike, with parts of at most a size."""
    builder.some_entries(20)
    draws, history, entries = builder.noises(4 * count), builder.history, len(builder.entries)
    offsets, indexes = builder.greatest(OFFSET), builder.greatest(HISTORY)

    def part(choice: int, number: int) -> Part:
        kind, number = kinds[choice % len(kinds)], number >> (0, 0, 22, 28)[choice >> 30]
        if kind == "p":
            return Pair(number % (min(len(builder.data), offsets) + 1), (choice >> 8) % min(longest - 2, 256))
        if kind == "h":
            index = number % min(history.count, indexes + 1)
            start, end = history[history.count - 1 - index]
            if end - start <= longest:
                return History(index)
        return Entry(choice % 65521 % entries if entries < 65521 else (choice >> 4) % entries)

    for _ in range(count):
        builder.token(part(next(draws), next(draws)), part(next(draws), next(draws)))


def dense() -> Iterator[Sweep]:
    """No filler: these meet buffers and rings of any size at all."""
    for name, kinds, count, longest, size, cites in [
        ("short-pairs", "pppe", 25_000, 10, 260_000, "LZD-pair"),
        ("long-pairs", "pppe", 12_000, 258, 2_400_000, "LZD-pair"),
        ("short-entries", "hhhe", 25_000, 12, 200_000, "LZD-history"),
        ("long-entries", "hhhhhhhe", 2_500, 5_000, 3_300_000, "LZD-history"),
        ("all-parts", "phe", 70_000, 30, 1_300_000, "LZD-token LZD-pair LZD-history"),
    ]:
        purpose = f"{count:,} tokens of {name.replace('-', ' ')} follow each other, from sources near and far."
        yield trial(DECODER, "boundary", f"dense-{name}", purpose, cites, size, partial(mixed, kinds, count, longest))


def sweeps() -> Iterator[Sweep]:
    for group in (history, entries, doubling, window, tables, dense):
        yield from group()
