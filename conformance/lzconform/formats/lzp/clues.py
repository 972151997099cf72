"""Until the last rung, every stream here ends with literals."""

from dataclasses import replace

from lzconform.formats.clues import Clues, Lead, Miswritten, Rung, rung
from lzconform.formats.lzp.sweeps import LITERALS as SETTING
from lzconform.formats.noise import noise


def _rung(rule: str, what: str, data: bytes) -> Rung:
    return rung(SETTING, rule, what, lambda builder, variant: builder.spell(data + b"KLMNOPQRSTUVWXYZ"[variant:]))


def _ending(what: str, last: bytes) -> Rung:
    return rung(SETTING, "LZP-tail", what, lambda builder, variant: builder.spell(last * (9 + variant)), True)


def _stored(*values: int) -> bytes:
    """Whole groups of literals, but that the last byte follows `abcd` each time. Any hash of those four will do."""
    return b"".join(bytes([0x41 + number] * 3) + b"abcd" + bytes([value]) for number, value in enumerate(values))


RUNGS = [
    _rung("LZP-literal", "literals alone", b"abcdefgh"),
    replace(_rung("LZP-tail", "an end after a literal", b"abcdefgh"), is_ending=True),
    _rung("LZP-initial-state", "a whole group that the new model predicts", bytes(8)),
    _rung("LZP-flag-order", "flags of both kinds in one group", bytes(3)),
    _rung("LZP-literal", "a stored literal that is predicted once", _stored(0x58, 0x58)),
    _rung("LZP-literal", "literals that replace a stored one", _stored(0x58, 0x59, 0x59, 0, 0, 0xFE, 0xFE)),
    _rung("LZP-hash", "predictions that follow predictions, at any flag", b"abcdefghijk" * 4),
    _rung("LZP-hash", "contexts that share a slot only by the right hash", noise("contexts", 3000) * 2),
    _rung("LZP-literal", "two literals of one group in one slot", b"\1aaaaaba" + b"zaaaab" * 2),
    _rung("LZP-predicted", "predictions that start as a run and then change", b"xaaabyy\0\0\0\0c\0" * 10),
    _ending("an end after predicted bytes", b"a"),
]


def _blame_encoder(case: Miswritten) -> Lead | None:
    return ("LZP-encode", "Its stream departs from the only valid one.") if case.departure() else None


CLUES = Clues(
    RUNGS,
    end="LZP-tail",
    encoder_end="LZP-encode",
    empty="LZP-empty",
    framing=["LZP-flag-order", "LZP-tail"],
    state_behind={"LZP-predicted": "LZP-hash", "LZP-tail": "LZP-hash"},
    blame_encoder=_blame_encoder,
)
