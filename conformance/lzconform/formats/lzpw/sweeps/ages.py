"""The table at every size, symbols at every age, and the longest codes, blocks and phrases."""

from collections.abc import Callable, Iterator
from functools import partial

from lzconform.formats.families import KIB, MIB, around, marks, powers, trial, unstored
from lzconform.formats.lzpw.builder import WEIGHTS, WORDS, LzpwBuilder
from lzconform.formats.lzpw.sweeps.moves import DECODER
from lzconform.formats.script import Step, recall
from lzconform.vectors.sweep import FLOOR, Sweep

WAYS: dict[str, tuple[str, Callable[[LzpwBuilder], None]]] = {
    "literals": ("LZPW-append", lambda builder: builder.some_literals(1)),
    "symbols": ("LZPW-append LZPW-promote", lambda builder: builder.rank(5)),
    "newest": ("LZPW-append LZPW-promote", lambda builder: builder.rank(len(builder.table) - 1)),
    "pending": ("LZPW-pending LZPW-append", LzpwBuilder.pending),
}
"""Kinds of phrase that can make a symbol."""


def at_counts(top: int, phrase: Callable[[LzpwBuilder], None], builder: LzpwBuilder) -> None:
    """Make the symbols around each mark in one way. Use them soon, and some of them again at the end."""
    for mark in marks(top):
        builder.some_literals(mark - 3 - builder.table.made)
        for _ in range(6):
            phrase(builder)
        for symbol in range(mark - 3, mark + 3):
            builder.use(symbol)
    for mark in marks(top):
        builder.use(mark - mark % 3)


def outlived(age: int, builder: LzpwBuilder) -> None:
    """A symbol that was used and some that never were, when so many bytes have followed the first."""
    builder.some_literals(9)
    builder.rank(4)
    builder.fill("data", age, WORDS)
    for symbol in (0, 3, 9, 8):
        builder.use(symbol)
    builder.recall()


def promotions(count: int, builder: LzpwBuilder) -> None:
    """Symbols that were used at each mark have to keep their order, however many uses have followed."""
    builder.some_literals(200)
    for sleeper, mark in enumerate(marks(count)):
        builder.rotate(7, mark - 2 - (builder.table.made - 200))
        for symbol in range(4 * sleeper + 7, 4 * sleeper + 11):
            builder.use(symbol)
    for rank in range(1, 200):
        builder.rank(rank)
    builder.recall()


def mixed(count: int, literals: int, builder: LzpwBuilder, reach: int = 1 << 32) -> None:
    """So many in eight phrases are literals. Ranks are low, or anywhere within reach, or among the last."""
    builder.some_literals(2)
    for draw in builder.noises(count):
        if draw & 7 < literals:
            builder.some_literals(1)
        else:
            size, number = min(len(builder.table), reach), draw >> 8
            builder.rank(
                (1 + number % min(size, 12), size - number % min(size, 40), 1 + number % size)[min(draw >> 3 & 7, 2)]
            )


def table() -> Iterator[Sweep]:
    for name, (cites, phrase) in WAYS.items():
        for top in (4 * KIB, 128 * KIB, MIB, *[4 * MIB] * (name == "pending"), *[3 * MIB] * (name == "symbols")):
            purpose = f"The table passes each round size up to {top:,} on {name} phrases, whose symbols are then used."
            yield trial(
                DECODER, "age", f"table-to-{top}-by-{name}", purpose, cites, top + 2000, partial(at_counts, top, phrase)
            )
    for age in (*around(powers(2, MIB, least=4 * KIB)[::2]), 32 * KIB + 1, 2 * MIB + 1, FLOOR - KIB, 16 * MIB + 1):
        purpose = f"The first symbols are used after {age:,} bytes."
        yield trial(DECODER, "age", f"symbols-{age}-bytes-old", purpose, "LZPW-symbol", age + 9, partial(outlived, age))
    for count in (4 * KIB, 128 * KIB, MIB):
        purpose = f"Symbols keep the order of their last use through {count:,} promotions."
        yield trial(
            DECODER, "age", f"promotions-{count}", purpose, "LZPW-promote", 2 * count, partial(promotions, count)
        )
    for name, count, literals, reach, size in [
        ("symbols", 25_000, 0, 1 << 32, 170_000),
        ("blocks", 25_000, 4, 1 << 32, 70_000),
        ("low-ranks", 70_000, 1, 700, 250_000),
    ]:
        purpose = f"{count:,} phrases with no filler ({name.replace('-', ' ')}) meet buffers of any size at all."
        step = partial(mixed, count, literals, reach=reach)
        yield trial(DECODER, "boundary", f"dense-{name}", purpose, "LZPW-promote LZPW-symbol LZPW-blocks", size, step)


def long_codes(bits: int, builder: LzpwBuilder) -> None:
    """The edges, then many codes of one length. A short one now and then moves them through the phases."""
    least = WEIGHTS[bits - 2]
    builder.some_literals(least + min(least // 2, 50_000))
    builder.rank(least - 1)
    builder.rank(least)
    for index, draw in enumerate(builder.noises(64)):
        builder.rank(least + draw % min(least // 2, 50_000))
        if not bits % 2 and index % 4 == 3:
            builder.rank(2)


def counted(counts: list[int], symbols: bool, builder: LzpwBuilder) -> None:
    for count in counts:
        builder.some_literals(9 if symbols else count)
        builder.rotate(7, count if symbols else 1)
    builder.recall()


def single_blocks(count: int, builder: LzpwBuilder) -> None:
    for byte in builder.noise(count // 2):
        builder.literals(bytes([byte]))
        builder.rank(min(1 + byte % 5, len(builder.table)))


def pending_chain(size: int, builder: LzpwBuilder) -> None:
    builder.use(builder.word(40))
    for _ in range(size - 40):
        builder.pending()


def extremes() -> Iterator[Sweep]:
    for bits in range(14, 34):
        purpose = f"Ranks with codes of {bits} bits follow each other, at every phase."
        size = WEIGHTS[bits - 2] + min(WEIGHTS[bits - 2] // 2, 50_000)
        yield trial(
            DECODER,
            "extreme",
            f"ranks-of-{bits}-bits",
            purpose,
            "LZPW-fibonacci LZPW-symbol",
            size,
            partial(long_codes, bits),
        )
    edges = [weight - less for weight in WEIGHTS[7:24] for less in (1, 0)]
    for kind, size in ("literal", 1), ("symbol", 2):
        cites = "LZPW-blocks LZPW-fibonacci"
        purpose = f"Counts of {kind}s lie on either side of each change in the length of their code."
        yield trial(
            DECODER,
            "extreme",
            f"{kind}-count-edges",
            purpose,
            cites,
            size * sum(edges),
            partial(counted, edges, size == 2),
        )
        for count in (*around(powers(2, 128 * KIB, least=512)), *around([MIB] * (size == 1))):
            purpose = f"A block of {count:,} {kind}s has blocks after it."
            yield trial(
                DECODER,
                "extreme",
                f"{kind}-count-{count}",
                purpose,
                cites,
                size * count,
                partial(counted, [count], size == 2),
            )
    purpose = "More blocks than 16 bits can count have one item each."
    yield trial(DECODER, "extreme", "blocks-66000", purpose, "LZPW-blocks", 100_000, partial(single_blocks, 66_000))
    for size in (70, 300, 520, 1030, 2060, 2880, 4100, 6400):
        purpose, total = f"Phrases of varied bytes grow to {size:,}, one byte at a time.", size * (size + 9) // 2
        yield trial(
            DECODER,
            "extreme",
            f"phrase-of-{size}",
            purpose,
            "LZPW-symbol",
            total,
            partial(LzpwBuilder.word, size=size),
            recall,
        )
        purpose = f"Pending symbols in a row grow to {size:,} bytes."
        if size < 5000:
            yield trial(
                DECODER,
                "extreme",
                f"pending-of-{size}",
                purpose,
                "LZPW-pending",
                total,
                partial(pending_chain, size),
                recall,
            )


def sweeps() -> Iterator[Sweep]:
    yield from table()
    yield from extremes()
    purpose = "Phrases pass 1024 bytes and the output is 250 times the stream, so buffers move during a copy."
    steps: list[Step] = [partial(LzpwBuilder.literals, data=b"a"), *[LzpwBuilder.pending] * 1029]
    yield unstored(DECODER, "extreme", "phrase-past-1024", purpose, "LZPW-pending", 530_965, *steps)
