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
    meant = case.departure()
    if not meant or meant.name not in ("count", "rank"):
        return None
    seen = f"Its stream first departs from the canonical one at a {meant.name} of {meant.value:,}."
    if meant.value <= SHORT:
        return ("LZPW-encode", seen) if meant.name == "count" and len(case.data) <= SHORT else None
    # The case is the least that fails, so the number is just past whatever limit is at fault.
    past_a_power = meant.value - (1 << (meant.value + 1).bit_length() - 1)
    if len(meant.bits) > len(fibonacci_code(meant.value - min(max(past_a_power, 0), meant.value // 20))):
        return "LZPW-fibonacci", f"{seen} Codes have just reached that length."
    return ("LZPW-blocks", seen) if meant.name == "count" and past_a_power <= SHORT else None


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
