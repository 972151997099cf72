"""What the cases for LZ77 share."""

from collections.abc import Sequence

from bitarray import bitarray

from lzconform.formats.lz77.builder import Lz77Builder, Match, Part
from lzconform.vectors.case import Case, valid


def write(parts: Sequence[Part], layout: str = "deployed") -> bitarray:
    return Lz77Builder(layout).add(*parts).bits


def meaning(parts: Sequence[Part], layout: str = "deployed") -> bytes:
    """For data too long to write out."""
    return bytes(Lz77Builder(layout).add(*parts).data)


def canonical(
    name: str, purpose: str, cites: str, parts: Sequence[Part], data: bytes | None = None, layout: str = "deployed"
) -> Case:
    """The parts are those that the canonical encoder chooses."""
    data = meaning(parts, layout) if data is None else data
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
            parts.append(Match(length, lengths.index(length) + 1, data[at + length : at + length + 1]))
            at += length + 1
    return write(parts)


def run(tokens: int) -> list[Part]:
    """That many canonical tokens for a run of `16 * tokens - 15` dots. Each token takes whole bytes and one bit."""
    return [b".", *[Match(15, 1, b".")] * (tokens - 1)]
