"""The sweeps for spec/lz77.md."""

from collections.abc import Iterator

from lzconform.formats.builder import Move
from lzconform.formats.families import AXES, MIB, around, boundaries, buffers, floor, sizes
from lzconform.formats.lz77.builder import Lz77Builder
from lzconform.formats.script import Setting
from lzconform.vectors.sweep import Sweep

DECODER = Setting(Lz77Builder)
ENCODER = Setting(Lz77Builder, directions=("encode",))
LITERAL = Move("literal", "a literal", "LZ77-literal", lambda b: b.literals(b.noise(1)), 9, 1)
MATCH = Move("match", "a match", "LZ77-copy", lambda b: b.copy(15), 25, 16)
LAST = Move("last-match", "a match with no next byte", "LZ77-last-match", lambda b: b.copy(15, last=True), 17, 15)
ZERO = Move("offset-zero", "offset 0", "LZ77-offset-zero", lambda b: b.match(3, 0, b"!"), 25, 0, "invalid")


def sweeps() -> Iterator[Sweep]:
    for axis in AXES:
        yield from sizes(DECODER, axis, around(buffers(MIB)), [LITERAL, MATCH, LAST])
        yield from boundaries(DECODER, axis, MATCH, MIB)
    yield from sizes(ENCODER, "data", buffers(MIB), [LITERAL])
    yield from sizes(DECODER, "stream", (4096, 65536), [ZERO], "extreme")
    yield from floor(DECODER, "stream", LITERAL)
