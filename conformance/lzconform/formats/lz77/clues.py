"""Until the last rungs, every stream here ends with literals."""

from lzconform.formats.clues import Clues, Rung, rung
from lzconform.formats.lz77.builder import Lz77Builder, Match, Part
from lzconform.formats.lz77.sweeps.moves import LITERALS as SETTING

LETTERS = b"abcdefghijklmnop"


def _rung(rule: str, what: str, *parts: Part, is_ending: bool = False) -> Rung:
    def write(builder: Lz77Builder, variant: int) -> None:
        more = b"STUVWXYZ"[variant:]
        builder.add(*(more, *parts) if is_ending else (*parts, more))

    return rung(SETTING, rule, what, write, is_ending)


RUNGS = [
    _rung("LZ77-literal", "literals alone", LETTERS),
    _rung("LZ77-end", "an end after a literal", LETTERS, is_ending=True),
    _rung("LZ77-token", "a match within a run, where a near offset would do", b"a" * 16, Match(4, 10, b"z")),
    _rung("LZ77-copy", "a match of distinct bytes", LETTERS, Match(4, 10, b"z")),
    _rung("LZ77-next", "next bytes of 00 and FE", LETTERS, Match(4, 10, b"\0"), Match(4, 10, b"\xfe")),
    _rung("LZ77-overlap", "a match longer than its offset", LETTERS, Match(15, 3, b"z")),
    _rung("LZ77-next", "an end after a next byte", LETTERS, Match(4, 10, b"z"), is_ending=True),
    _rung("LZ77-last-match", "an end after a match with no next byte", LETTERS, Match(4, 10), is_ending=True),
]
CLUES = Clues(
    RUNGS,
    end="LZ77-end",
    surplus={"LZ77-copy": "LZ77-encode-longest", "LZ77-overlap": "LZ77-encode-longest", "LZ77-next": "LZ77-last-match"},
    framing=["LZ77-end"],
    special_cases={"LZ77-overlap": "LZ77-copy"},
)
