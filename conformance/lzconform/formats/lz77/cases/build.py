"""Streams from parts. A part is a match, or bytes that are all sent as literals."""

from collections.abc import Sequence
from functools import cache
from typing import TypeAlias

from bitarray import bitarray

from lzconform.formats.noise import noise
from lzconform.vectors.case import Case, valid
from lzspec.lz77 import LAYOUTS, Match, Token, write_tokens

Part: TypeAlias = bytes | Match


def match(length: int, offset: int, next_byte: bytes = b"") -> Match:
    return Match(length, offset, ord(next_byte) if next_byte else None)


def write(parts: Sequence[Part], layout: str = "deployed") -> bitarray:
    tokens: list[Token] = []
    for part in parts:
        tokens.extend([part] if isinstance(part, Match) else part)
    return write_tokens(tokens, LAYOUTS[layout])


def meaning(parts: Sequence[Part]) -> bytes:
    """What the parts say, a byte at a time as the spec has it. For data too long to write out."""
    data = bytearray()
    for part in parts:
        if isinstance(part, Match):
            for _ in range(part.length):
                data.append(data[-part.offset])
            data.extend([] if part.next is None else [part.next])
        else:
            data += part
    return bytes(data)


def canonical(
    name: str, purpose: str, cites: str, parts: Sequence[Part], data: bytes | None = None, layout: str = "deployed"
) -> Case:
    """The parts are those that the canonical encoder chooses."""
    data = meaning(parts) if data is None else data
    return valid(name, purpose, cites, write(parts, layout), data, canonical=True, parameters={"layout": layout})


def shared(ahead: bytes, source: bytes) -> int:
    return max(length for length in range(len(ahead) + 1) if source.startswith(ahead[:length]))


def spell(data: bytes) -> bitarray:
    """The canonical stream of short data, by trying every offset."""
    parts: list[Part] = []
    at = 0
    while at < len(data):
        ahead = data[at : at + 15]
        lengths = [shared(ahead, data[source:]) for source in reversed(range(at))]
        length = max(lengths, default=0)
        if length < 3:
            parts.append(ahead[:1])
            at += 1
        else:
            parts.append(match(length, lengths.index(length) + 1, data[at + length : at + length + 1]))
            at += length + 1
    return write(parts)


@cache
def filler(size: int) -> bytes:
    """Bytes from 80 up in which no three recur: they hold no match, and make none with ASCII."""
    data, seen = bytearray(), set()
    for byte in noise("filler", 2 * size):
        three = (*data[-2:], byte | 0x80)
        if three not in seen:
            seen.add(three)
            data.append(three[-1])
    return bytes(data[:size])


def run(tokens: int) -> list[Part]:
    """That many canonical tokens for a run of `16 * tokens - 15` dots. Each token takes whole bytes and one bit."""
    return [b".", *[match(15, 1, b".")] * (tokens - 1)]
