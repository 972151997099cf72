"""No rung before that for promotion uses more than one symbol."""

from lzconform.formats.clues import Clues, Lead, Miswritten, Rung, rung
from lzconform.formats.lzpw.builder import LzpwBuilder
from lzconform.formats.lzpw.sweeps.moves import DECODER as SETTING
from lzspec.lzpw.fibonacci import fibonacci_code

COUNTS = 2, 3, 5, 8, 13, 21, 34, 55
"""Their codes end at each bit of a byte."""
SHORT = 100


def _rung(rule: str, what: str, *parts: bytes | int, is_ending: bool = False) -> Rung:
    """A part is literals or a rank."""

    def write(builder: LzpwBuilder, variant: int) -> None:
        more = bytes(range(128, 128 + COUNTS[variant]))
        for part in (more, *parts) if is_ending else (*parts, more):
            builder.literals(part) if isinstance(part, bytes) else builder.rank(part)

    return rung(SETTING, rule, what, write, is_ending)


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
    _rung("LZPW-promote", "a rank after the pending symbol has moved", b"abc", 3, 2),
    _rung("LZPW-end", "an end after literals", is_ending=True),
    _rung("LZPW-end", "an end after a short block of symbols", 1, is_ending=True),
]


def _blame_encoder(case: Miswritten) -> Lead | None:
    """The greedy parse is the only natural one, so the canonical stream tells what was meant."""
    written, meant = case.written, case.meant
    if not written or not meant or not meant.gave:
        return None
    if len(case.data) <= SHORT and written.name != meant.name == "literal":
        return "LZPW-encode", "It writes a rank where no symbol of the table fits the data."
    if case.canonical_bits + 8 <= meant.position and {written.name, meant.name} == {"literal", "rank"}:
        return "LZPW-blocks", "A count departs from the canonical one, and the first wrong byte follows that block."
    is_first_of_its_length = len(meant.bits) > len(fibonacci_code(max(meant.value * 9 // 10, 1)))
    if meant.name == "rank" and meant.value > SHORT and is_first_of_its_length:
        return "LZPW-fibonacci", f"It first goes wrong at rank {meant.value:,}, just after codes reach that length."
    return None


CLUES = Clues(
    RUNGS,
    end="LZPW-end",
    framing=["LZPW-blocks", "LZPW-fibonacci", "LZPW-end"],
    state_behind={"LZPW-symbol": "LZPW-append", "LZPW-pending": "LZPW-append"},
    special_cases={"LZPW-pending": "LZPW-symbol"},
    grows_with_tokens="LZPW-append",
    runs=("LZPW-blocks", "LZPW-fibonacci"),
    blame_encoder=_blame_encoder,
)
