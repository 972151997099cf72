"""Streams for given data. Flags are text, a digit for each byte in the order of the data: 1 is predicted."""

from collections.abc import Iterable
from typing import Unpack

from lzconform.vectors.case import Case, Options, valid
from lzspec.lzp import PREDICTED, write_tokens

PRIMER = b"abcdefghijklabcd"
"""Two groups of literals, after which the model predicts `efghijkl`."""


class Guesser:
    """The spec's state, kept apart from the reference's so that each checks the other."""

    def __init__(self, shift: int = 4, bits: int = 16, model: bytes = b"") -> None:
        self.shift, self.mask = shift, (1 << bits) - 1
        self.model = dict(enumerate(model))
        self.hash = 0

    def guess(self) -> int:
        return self.model.get(self.hash, 0)

    def see(self, data: Iterable[int]) -> str:
        """Learn some data, and return its flags."""
        flags = []
        for byte in data:
            flags.append("1" if byte == self.guess() else "0")
            self.model[self.hash] = byte
            self.hash = (self.hash << self.shift ^ byte) & self.mask
        return "".join(flags)


def write(data: bytes, flags: str) -> bytes:
    return write_tokens(PREDICTED if flag == "1" else byte for byte, flag in zip(data, flags, strict=True)).tobytes()


def spell(data: bytes) -> bytes:
    return write(data, Guesser().see(data))


def flagged(name: str, purpose: str, cites: str, data: bytes, last_flags: str, **options: Unpack[Options]) -> Case:
    """A case at the default parameters. The last flags are stated, so that it cannot miss its point unnoticed."""
    flags = Guesser().see(data).removesuffix(last_flags) + last_flags
    return valid(name, purpose, cites, write(data, flags), data, canonical=True, **options)


def data_with_flags(flags: str, before: bytes = b"") -> bytes:
    """Continue some data. Literals come from two letters, so that contexts recur and few predictions are zero."""
    guesser, data = Guesser(), bytearray(before)
    guesser.see(before)
    for flag in flags:
        guess = guesser.guess()
        data.append(guess if flag == "1" else ord("b" if guess == ord("a") else "a"))
        guesser.see(data[-1:])
    return bytes(data)


def flags_of(control: int) -> str:
    return f"{control:08b}"[::-1]
