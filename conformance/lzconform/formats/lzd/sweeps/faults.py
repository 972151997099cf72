"""Each way to be invalid, after much that is valid."""

from collections.abc import Iterator
from functools import partial

from lzconform.formats.builder import Move
from lzconform.formats.families import KIB, MIB, around, buffers, powers, sizes, sweep
from lzconform.formats.lzd.builder import CODES, PAIRS, Entry, History, LzdBuilder, Pair, Setup, Token
from lzconform.formats.lzd.sweeps.moves import DECODER, ROLES, decoder, in_role
from lzconform.formats.script import Fill, Step, close, recall
from lzconform.vectors.sweep import Sweep

# Filler leaves the tables of pairs and history as they start, so these values are their ranks.
WHOLE = Token(Pair(100, 100), History(5))
"""Its fields start at the bits 0, 2, 4, 18 and 29, and it has 38."""
CUTS = {
    "between-tokens": 0,
    "in-base-identifier": 1,
    "in-addition-identifier": 3,
    "after-identifiers": 4,
    "between-offset-bytes": 7,
    "in-prefix": 9,
    "in-offset": 17,
    "in-length": 28,
    "before-addition": 29,
    "in-history": 37,
}


def cut_short(kept: int, token: Token | None, builder: LzdBuilder) -> None:
    """With no token it is a lone entry of 15 bits, which would end the message."""
    end, size = builder.position + kept, builder.size
    builder.token(*token or Token(builder.entry_at(200)))
    del builder.bits[end:], builder.data[size:]
    builder.fault(max(start for start in builder.fields if start <= end) - end)


def cut(name: str, kept: int, token: Token | None = WHOLE) -> Move:
    what = f"a cut {name.replace('-', ' ')}"
    return Move(f"cut-{name}", what, "LZD-truncated", partial(cut_short, kept, token), kept, stream_class="invalid")


def truncation() -> Iterator[Sweep]:
    """Where a stream ends with a buffer, what is left in that buffer from before can pass for the missing bits."""
    cuts = [cut("in-lone-entry", 14, None), *(cut(name, kept) for name, kept in CUTS.items())]
    yield from sizes(DECODER, "stream", sorted({*buffers(MIB, 256), *around([4 * KIB, 64 * KIB])}), cuts[:2], "extreme")
    yield from sizes(DECODER, "stream", (4 * KIB, 64 * KIB, 70_001), cuts[2:], "extreme")
    lone = [cut("in-lone-pair", 28, Token(WHOLE.base)), cut("in-lone-history", 12, Token(History(5)))]
    yield from sizes(DECODER, "stream", (4 * KIB, 64 * KIB, 70_001), lone, "extreme")


def bad_rank(field: int | None, byte: int, rank: int, builder: LzdBuilder) -> None:
    """In a field of `WHOLE`, or with none in a dictionary index. Enough follows that it is far from the end."""
    size = builder.size
    builder.token(*WHOLE if field else Token(builder.entry_at(1), builder.entry_at(1)))
    del builder.data[size:]
    builder.spoil(field or 2, byte, rank)
    builder.some_entries(40)


def ranks() -> Iterator[Sweep]:
    slots = [("diction", None, 0, 4), ("offset-high", 2, 0, 4), ("offset-low", 2, 1, 7), ("length", 3, 0, 18)]
    for name, field, byte, lead in [*slots, ("history-high", 4, 0, 29), ("history-low", 4, 1, 32)]:
        for place, depth in [(4 * KIB, 5), (64 * KIB, 5), (70_001, 0), (MIB, 5)]:
            purpose = f"Rank 256 in the {name.replace('-', ' ')} byte starts {depth} bits before byte {place:,}."
            steps: list[Step] = [Fill("stream", 8 * place - depth - lead), partial(bad_rank, field, byte, 256), close]
            yield sweep(
                DECODER, "extreme", f"{name}-rank-256-at-{place}", purpose, "LZD-rank-range", place, steps, "invalid"
            )
    for rank in range(257, len(CODES), 3):
        steps = [Fill("stream", 800 + rank), partial(bad_rank, None, 0, rank), close]
        purpose = f"A dictionary index has rank {rank}, with valid tokens on both sides."
        yield sweep(DECODER, "extreme", f"diction-rank-{rank}", purpose, "LZD-rank-range", 300, steps, "invalid")


def past_history(count: int, more: int, role: str, builder: LzdBuilder) -> None:
    builder.some_entries(count)
    builder.token(*in_role(builder, role, History(count + more)))


def indexes() -> Iterator[Sweep]:
    wide = decoder(Setup(history=3), "history-3")
    late = [(DECODER, count, 0) for count in around(powers(2, 64 * KIB, least=64))[:-2]]
    late += [(DECODER, count, 0xFFFF - count) for count in (4 * KIB, 32 * KIB + 1, 0xFFFE)]
    late += [(wide, count, 0) for count in (*around([64 * KIB]), MIB)] + [(wide, 70_000, 64 * KIB)]
    for setting, count, more in late:
        for role in ROLES:
            purpose = f"After {count:,} tokens the {role} asks for history entry {count + more:,}."
            steps: list[Step] = [partial(past_history, count, more, role), recall, close]
            name = f"history-{count + more}-of-{count}-in-{role}"
            yield sweep(setting, "extreme", name, purpose, "LZD-history-index", 3 * count, steps, "invalid")
    for size in (5_000, 70_000, MIB + 1):
        purpose = f"After {size:,} bytes a dictionary index is one past the preset."
        steps = [Fill("data", size, PAIRS), lambda builder: builder.token(Entry(1), Entry(256)), recall, close]
        setting = decoder(Setup(diction=2), "diction-2")
        yield sweep(setting, "extreme", f"entry-256-at-{size}", purpose, "LZD-entry-index", size, steps, "invalid")


def sweeps() -> Iterator[Sweep]:
    for group in (truncation, ranks, indexes):
        yield from group()
