"""Each way to be invalid, after much that is valid."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product

from lzconform.formats.builder import Move
from lzconform.formats.families import KIB, MIB, around, buffers, powers, sizes, sweep
from lzconform.formats.lzpw.builder import GREATEST, WEIGHTS, LzpwBuilder, code
from lzconform.formats.lzpw.sweeps.moves import DECODER, blocks, ending
from lzconform.formats.script import Fill, Step, recall
from lzconform.vectors.sweep import Sweep


def bad_ending(name: str, what: str, cites: str, ranks: Sequence[int], rest: str, missing: int = 0) -> Move:
    """Five literals and some ranks, the last count too great by `missing`, and then the bits at fault."""

    def write(builder: LzpwBuilder) -> None:
        blocks(5, ranks, builder)
        builder.state_count(builder.count + missing)
        builder.fault()
        builder.bits.extend(rest)

    return Move(name, what, cites, write, ending(name, what, 5, ranks, len(rest)).bits, stream_class="invalid")


def endings() -> Iterator[Sweep]:
    """Where a stream ends with a buffer, what is left in that buffer from before can pass for the missing bits."""
    ranks = [4, 2, 7]  # Counts of 3 and 4 have codes of one length, as do those of 5 and 6.
    main = [
        bad_ending("cut-in-literal", "a literal that lacks its last bit", "LZPW-truncated", [], "1011010", 1),
        bad_ending("cut-in-rank", "a rank that lacks its closing bit", "LZPW-truncated", ranks, "101", 1),
        bad_ending("spare-zero-byte", "a spare zero byte", "LZPW-padding LZPW-end", ranks, "0" * 8),
    ]
    others = [
        bad_ending("cut-between-literals", "a block that is one literal short", "LZPW-truncated", [], "", 1),
        bad_ending("cut-between-ranks", "a block that is one rank short", "LZPW-truncated", ranks, "", 1),
        bad_ending("zeros-for-rank", "zero bits where a rank is due", "LZPW-truncated", ranks, "00000", 1),
        bad_ending("zeros-for-literal", "zero bits where a literal is due", "LZPW-truncated", [], "00000", 1),
        bad_ending("padding-ends-in-1", "padding whose last bit is 1", "LZPW-padding LZPW-end", ranks, "0001"),
        bad_ending("padding-starts-with-1", "padding whose first bit is 1", "LZPW-padding LZPW-end", [], "1000000"),
        bad_ending("padding-and-zero-byte", "padding and a spare zero byte", "LZPW-padding LZPW-end", [], "0" * 11),
        bad_ending("cut-in-count", "a count that is cut", "LZPW-padding LZPW-end", [], "0010010101"),
    ]
    some = powers(2, 128 * KIB, least=512)
    yield from sizes(DECODER, "stream", sorted({*buffers(MIB, 256), *(size + 1 for size in some)}), main, "extreme")
    yield from sizes(DECODER, "stream", (4 * KIB, 4 * KIB + 1, 64 * KIB, 64 * KIB + 1, 70_001), others, "extreme")


def bad_rank(count: int, rank: int, builder: LzpwBuilder) -> None:
    builder.some_literals(count)
    builder.rank(rank)


def bad_count(count: int, symbols: bool, builder: LzpwBuilder) -> None:
    """The block has three items, as the count says once it has wrapped."""
    builder.some_literals(3)
    start = builder.position - 28
    if symbols:
        start = builder.position
        builder.rotate(3, 3)
    builder.state_count(count)
    builder.fault(0 if count <= GREATEST else start - builder.position)


def short_block(count: int, symbols: bool, builder: LzpwBuilder) -> None:
    builder.some_literals(9 if symbols else count)
    if symbols:
        builder.rotate(7, count)
    builder.state_count(count + 1)
    builder.fault()


def long_blocks() -> Iterator[Sweep]:
    for kind, count in product(("literal", "symbol"), (300, 4 * KIB, 64 * KIB, 140_000)):
        purpose = f"The stream stops after {count:,} {kind}s of a block that has one more."
        steps, size = [partial(short_block, count, kind == "symbol")], count * (1 + (kind == "symbol"))
        yield sweep(DECODER, "extreme", f"cut-after-{count}-{kind}s", purpose, "LZPW-truncated", size, steps, "invalid")


def numbers() -> Iterator[Sweep]:
    def late(name: str, purpose: str, cites: str, size: int, *steps: Step) -> Sweep:
        return sweep(DECODER, "extreme", name, purpose, cites, size, steps, "invalid")

    for count in (*around(powers(2, 128 * KIB, least=512)), MIB, MIB + 1):
        purpose = f"The rank is one past a table of {count:,} symbols."
        yield late(f"rank-past-{count}", purpose, "LZPW-rank-range", count, partial(bad_rank, count, count + 1), recall)
    for power in (*range(17, 34), 40, 48, 63, 64):
        rank, purpose = 2**power + 5, f"After 70,000 symbols a rank is 2^{power} + 5, which is sound in so many bits."
        cites = "LZPW-rank-range" if rank <= GREATEST else "LZPW-number-range"
        yield late(f"rank-2-{power}-plus-5", purpose, cites, 70_000, partial(bad_rank, 70_000, rank), recall)
    for bits in (*range(30, 50), *range(56, 67), 93):
        rank, purpose = WEIGHTS[bits - 2] + 1, f"A rank has a code of {bits} bits, and is 1 if its last digit is lost."
        cites = "LZPW-rank-range" if rank <= GREATEST else "LZPW-number-range"
        yield late(f"rank-of-{bits}-bits", purpose, cites, 100, partial(bad_rank, 50 + bits, rank), recall)
    for place in (4 * KIB, 64 * KIB):
        for depth in (8, 24, 40, 46):
            for name, rank in ("2-32-plus-1", GREATEST + 1), ("of-48-bits", WEIGHTS[46] + 1):
                purpose = f"The rank {rank:,} starts {depth} bits before byte {place:,}."
                steps = Fill("stream", 8 * place - depth - 12), partial(bad_rank, 1, rank), recall
                yield late(f"rank-{name}-{depth}-before-{place}", purpose, "LZPW-number-range", place, *steps)
    for kind in ("literal", "symbol"):
        for power in (8, 16, 24, 31, 32, 64):
            purpose = f"After 70,000 bytes a count of 2^{power} + 3 {kind}s has three."
            count = 2**power + 3
            cites = "LZPW-truncated" if count <= GREATEST else "LZPW-number-range"
            at = 8 * 70_000 - len(code(count)) - (28 + 12 if kind == "symbol" else 24)  # It ends with a byte.
            yield late(
                f"{kind}-count-2-{power}-plus-3",
                purpose,
                cites,
                70_000,
                Fill("stream", at),
                partial(bad_count, count, kind == "symbol"),
            )


def sweeps() -> Iterator[Sweep]:
    yield from endings()
    yield from long_blocks()
    yield from numbers()
