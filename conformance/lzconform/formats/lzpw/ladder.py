"""No rung before that for promotion uses more than one symbol."""

from lzconform.formats.ladder import Rung
from lzconform.formats.lzpw.builder import LzpwBuilder
from lzconform.formats.lzpw.sweeps.moves import DECODER as SETTING

__all__ = ["RUNGS", "SETTING"]
COUNTS = 2, 3, 5, 8, 13, 21, 34, 55
"""Their codes end at each bit of a byte."""


def _rung(rule: str, what: str, *parts: bytes | int, is_ending: bool = False) -> Rung:
    """A part is literals or a rank."""

    def write(builder: LzpwBuilder, variant: int) -> None:
        more = bytes(range(128, 128 + COUNTS[variant]))
        for part in (more, *parts) if is_ending else (*parts, more):
            builder.literals(part) if isinstance(part, bytes) else builder.rank(part)

    return Rung(rule, what, write, is_ending)


RUNGS = [
    _rung("LZPW-blocks", "one block of literals"),
    _rung("LZPW-fibonacci", "a count of several digits", bytes(range(48, 128))),
    _rung("LZPW-symbol", "the middle one of three symbols", b"abc", 2),
    _rung("LZPW-append", "the oldest symbol, at rank 1", b"abcd", 1),
    # Rank 1 is where promotion would put it, so using that moves nothing.
    _rung("LZPW-append", "the symbols that a symbol and a block's end make", b"abc", 1, b"de", 4),
    _rung("LZPW-append", "a symbol behind two equal ones", b"ababcde", 5),
    _rung("LZPW-pending", "the pending symbol, after a literal", b"abc", 3),
    _rung("LZPW-pending", "the pending symbol, after a symbol", b"abc", 1, 4),
    _rung("LZPW-promote", "ranks after a symbol has moved", b"abcdef", 4, 1, 2, 4),
    _rung("LZPW-end", "an end after literals", is_ending=True),
    _rung("LZPW-end", "an end after a short block of symbols", 1, is_ending=True),
]
