"""What the cases for LZP share."""

from typing import Unpack

from lzconform.formats.lzp.builder import LzpBuilder
from lzconform.vectors.case import Case, Options, valid

PRIMER = b"abcdefghijklabcd"
"""Two groups of literals, after which the model predicts `efghijkl`."""


def spell(data: bytes, shift: int = 4, bits: int = 16) -> bytes:
    builder = LzpBuilder(shift, bits)
    builder.spell(data)
    return builder.stream()


def flagged(name: str, purpose: str, cites: str, data: bytes, last_flags: str, **options: Unpack[Options]) -> Case:
    """A case at the default parameters. The last flags are stated, so that it cannot miss its point unnoticed."""
    builder = LzpBuilder()
    if not builder.spell(data).endswith(last_flags):
        raise ValueError(f"the flags of {name} do not end as stated")
    return valid(name, purpose, cites, builder.stream(), data, canonical=True, **options)


def data_with_flags(flags: str, before: bytes = b"") -> bytes:
    """Continue some data. Literals come from two letters, so that contexts recur and few predictions are zero."""
    builder = LzpBuilder(letters=b"ab")
    builder.spell(before)
    return bytes(builder.follow(flags).data)


def flags_of(control: int) -> str:
    return f"{control:08b}"[::-1]
