"""The settings, probes and endings that LZ77's sweeps are made of."""

from dataclasses import replace
from functools import partial

from lzconform.formats.builder import Move
from lzconform.formats.lz77.builder import LITERAL_BITS, MATCH_BITS, Lz77Builder
from lzconform.formats.script import Setting

LITERALS = Setting(Lz77Builder, ratio=8 / 9)
PROSE = Setting(partial(Lz77Builder, "prose"), "prose", "LZ77-prose", {"layout": "prose"}, ratio=8 / 9)
BEFORE_NEXT = MATCH_BITS - 8
RATIOS = {"mixed": 3.2, "shortest": 1.3, "prose-mixed": 3.2, "prose-long": 1310}


def styled(style: str) -> Setting:
    """With filler of matches."""
    return replace(PROSE if "prose" in style else LITERALS, name=style, style=style, ratio=RATIOS.get(style, 5.1))


def copy(name: str, what: str, cites: str, length: int, offset: int | None = None) -> Move:
    return Move(name, what, cites, lambda builder: builder.copy(length, offset), MATCH_BITS, length + 1)


def _source(builder: Lz77Builder) -> None:
    builder.literals(builder.noise(20))
    builder.copy(15, 20)


def _ones(builder: Lz77Builder) -> None:
    builder.match(15, min(builder.farthest, (1 << (builder.size + 1).bit_length() - 1) - 1), b"\xff")


def _next_byte_at(builder: Lz77Builder, at: int) -> None:
    builder.fill("stream", at - BEFORE_NEXT)
    _ones(builder)


LITERAL = Move("literal", "a literal", "LZ77-literal", lambda b: b.literals(b.noise(1)), LITERAL_BITS, 1)
# In a field of all ones any bit that is lost shows. Runs of tokens give the fields other values.
ONES_LITERAL = replace(LITERAL, write=lambda builder: builder.literals(b"\xff"))
ONES_MATCH = Move("match", "a match's flag, length and offset", "LZ77-token", _ones, BEFORE_NEXT, 16)
ONES_NEXT = Move("next-byte", "a match's next byte", "LZ77-next", _ones, 8, 16, stage=_next_byte_at)
LAST_MATCH = Move(
    "last-match", "a match with no next byte", "LZ77-last-match", lambda b: b.copy(15, 21, last=True), 17, 15
)
TARGET = copy("copy", "the bytes that a match gives", "LZ77-copy", 15, 21)
OVERLAPS = [
    copy(f"offset-{n}", f"the bytes that a match of offset {n} gives", "LZ77-overlap", 15, n) for n in (1, 3, 7)
]
SOURCE = Move("source", "the bytes that a match copies", "LZ77-copy", _source, 20 * LITERAL_BITS + MATCH_BITS, 36)

END_LITERAL = replace(LITERAL, cites="LZ77-end LZ77-literal")
END_NEXT = copy("next", "a match and its next byte", "LZ77-next LZ77-end", 15, 21)
ENDINGS = END_LITERAL, END_NEXT, LAST_MATCH


def padded(ending: Move, padding: int) -> Move:
    what = f"{ending.what}, then padding of width {padding}"
    return replace(ending, name=f"{ending.name}-padding-{padding}", what=what, bits=ending.bits + padding)
