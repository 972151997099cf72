"""What LZPW's sweeps put at a place: each field, each kind of phrase, and each ending."""

from collections.abc import Callable, Sequence
from functools import partial

from lzconform.formats.builder import Axis, Move
from lzconform.formats.lzpw.builder import DEFAULT, WORDS, LzpwBuilder, Setup, code
from lzconform.formats.script import Setting


def decoder(setup: Setup = DEFAULT, name: str = "", cites: str = "") -> Setting:
    return Setting(partial(LzpwBuilder, setup), name, cites, setup.parameters, style=WORDS, gap=128, first=256)


DECODER = decoder()


def led(
    name: str, what: str, cites: str, write: Callable[[LzpwBuilder], object], axis: Axis, lead: int, span: int
) -> Move:
    """A move whose first `lead` bits or bytes only prepare for it."""

    def stage(builder: LzpwBuilder, at: int) -> None:
        builder.fill(axis, at - lead, WORDS)
        write(builder)

    return Move(name, what, cites, write, span * (axis == "stream"), span * (axis == "data"), stage=stage)


def blocks(literals: int, ranks: Sequence[int], builder: LzpwBuilder) -> None:
    """A block of each kind. The literals start and end with a 1 bit, which can be taken for part of a code."""
    builder.literals(bytes(byte | 0x81 for byte in builder.noise(literals)))
    for rank in ranks:
        builder.rank(rank)


def literal(index: int) -> Move:
    which = ("first", "middle", "last")[index]
    write, lead = partial(blocks, 3, [4]), len(code(3)) + 8 * index
    return led(f"{which}-literal", f"the {which} literal of a block", "LZPW-literal", write, "stream", lead, 8)


def whole_bytes(byte: int) -> Move:
    def write(builder: LzpwBuilder) -> None:
        builder.literals(bytes([byte, byte]))
        builder.rank(4)

    return led(f"bytes-{byte:02x}", f"two bytes of {byte:02X}", "COMMON-binary", write, "stream", len(code(2)), 16)


def literal_count(count: int) -> Move:
    what, write = f"a count of {count:,} literals", partial(blocks, count, [4])
    return led(f"literal-count-{count}", what, "LZPW-fibonacci LZPW-blocks", write, "stream", 0, len(code(count)))


def symbol_count(count: int) -> Move:
    what, write = f"a count of {count:,} symbols", partial(blocks, 1, ([4, 2, 7, 1, 12] * count)[:count])
    return led(f"symbol-count-{count}", what, "LZPW-fibonacci LZPW-blocks", write, "stream", 10, len(code(count)))


def rank(value: int, before: Sequence[int] = (7,), after: Sequence[int] = (4,)) -> Move:
    which = "first" if not before else "middle" if after else "last"
    ranks = [*before, value, *after]
    lead = 10 + sum(len(code(number)) for number in (len(ranks), *before))
    what, write = f"rank {value:,}, the {which} of its block", partial(blocks, 1, ranks)
    return led(f"{which}-rank-{value}", what, "LZPW-fibonacci LZPW-symbol", write, "stream", lead, len(code(value)))


def _pending_rank(builder: LzpwBuilder) -> None:
    blocks(1, [], builder)
    builder.pending()


PENDING_RANK = led("pending-rank", "the rank of the pending symbol", "LZPW-pending", _pending_rank, "stream", 12, 8)


def symbol(size: int) -> Move:
    what = f"a symbol of {size} bytes"
    return Move(f"symbol-of-{size}", what, "LZPW-symbol", lambda builder: builder.use(builder.word(size)), size=size)


def pending(size: int) -> Move:
    def write(builder: LzpwBuilder) -> None:
        builder.use(builder.word(size - 1))
        builder.pending()

    return led(f"pending-of-{size}", f"a pending symbol of {size} bytes", "LZPW-pending", write, "data", size - 1, size)


LITERALS = Move("literals", "two literals", "LZPW-literal", partial(blocks, 2, []), size=2)


def ending(name: str, what: str, literals: int, ranks: Sequence[int], padding: int) -> Move:
    bits = len(code(literals)) + 8 * literals + sum(len(code(number)) for number in (len(ranks), *ranks) if ranks)
    return Move(name, what, "LZPW-end", partial(blocks, literals, ranks), bits + padding)


STREAM_ENDINGS = [
    ending("literals", "literals and no padding", 3, [], 0),
    ending("symbols-padded", "the last bit of a rank, and padding", 1, [7, 4], 7),
    ending("symbols", "ranks and no padding", 1, [7, 4], 0),
    ending("literals-padded", "the last bit of a literal, and padding", 3, [], 7),
    ending("block-in-last-byte", "a byte that holds a whole block", 1, [2], 3),
    ending("block-in-last-bits", "a block that starts with only 7 bits left", 1, [1, 1], 0),
    Move(
        "zero-literals", "literals that are all zero bits", "LZPW-end", lambda builder: builder.literals(bytes(2)), 19
    ),
]
