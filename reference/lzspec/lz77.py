"""LZ77, as in spec/lz77.md."""

from collections.abc import Callable
from dataclasses import dataclass

from lzspec.bits import BYTE_BITS, BitReader, BitWriter
from lzspec.buffers import Buffer
from lzspec.errors import DecodeError, SizeLimitError
from lzspec.framing import Cursor, begin_decoding, begin_encoding, end_encoding
from lzspec.limits import MAX_SIZE
from lzspec.output import Output
from lzspec.parameters import Choice
from lzspec.trace import FieldKind, Trace, count_of, counted, one_of, show_byte

LAYOUT = Choice("layout", "deployed", "the author's program, or the author's text", ("deployed", "prose"))
PARAMETERS = (LAYOUT,)

# Stream layout

SHORTEST_MATCH = 3

FLAG = FieldKind("flag", "LZ77-token", meaning=one_of("literal", "match"), opens_token=True)
PROSE_FLAG = FieldKind("flag", "LZ77-prose", meaning=one_of("match", "literal"), opens_token=True)
LITERAL = FieldKind("literal", "LZ77-literal", "LZ77-truncated", show_byte)
LENGTH = FieldKind("length", "LZ77-token", "LZ77-truncated", count_of("copy {}", "byte"))
OFFSET = FieldKind("offset", "LZ77-token", "LZ77-truncated", "from {} back".format)
NEXT = FieldKind("next", "LZ77-next", meaning=show_byte)
PADDING = FieldKind("padding", "LZ77-end", opens_token=True)


@dataclass(frozen=True)
class Layout:
    flag: FieldKind
    literal_flag: int
    match_flag: int
    widths: dict[FieldKind, int]
    """Those of a match's length and offset, in the order of the stream."""

    def greatest(self, field: FieldKind) -> int:
        return (1 << self.widths[field]) - 1


LAYOUTS = {
    "deployed": Layout(FLAG, literal_flag=0, match_flag=1, widths={LENGTH: 4, OFFSET: 12}),  # LZ77-token
    "prose": Layout(PROSE_FLAG, literal_flag=1, match_flag=0, widths={OFFSET: 4, LENGTH: 12}),  # LZ77-prose
}


@dataclass
class Match:
    length: int
    offset: int
    next: int | None = None


def read_match(reader: BitReader, layout: Layout) -> Match:
    """The fields after a match's flag.

    With fewer than 8 bits left after length and offset there is no next byte (LZ77-last-match).
    """
    numbers = {field: reader.read(field, width) for field, width in layout.widths.items()}
    next_byte = reader.read(NEXT, BYTE_BITS) if reader.remaining() >= BYTE_BITS else None
    return Match(numbers[LENGTH], numbers[OFFSET], next_byte)


def write_match(writer: BitWriter, layout: Layout, match: Match) -> None:
    """The fields after a match's flag."""
    numbers = {LENGTH: match.length, OFFSET: match.offset}
    for field, width in layout.widths.items():
        writer.write(numbers[field], width)
    if match.next is not None:
        writer.write(match.next, BYTE_BITS)


# Decoding


def decode(
    stream: Buffer,
    *,
    layout: str = "deployed",
    max_size: int = MAX_SIZE,
    strict: bool = False,
    trace: Trace | None = None,
) -> bytes:
    """The data of a stream, or DecodeError."""
    chosen = LAYOUTS[LAYOUT.check(layout)]
    refuse_bomb(stream, chosen, max_size, strict)
    reader, output = begin_decoding(stream, max_size, strict, trace)
    decode_tokens(reader, chosen, output, copy)
    return bytes(output.data)


def decode_tokens(
    reader: BitReader, layout: Layout, output: Output, copy: Callable[[bytearray, int, int], None]
) -> None:
    """Give every token, until fewer than 8 bits remain (LZ77-end).

    A next byte is given even if it is 0 and ends the stream (LZ77-next).
    """
    while reader.remaining() >= BYTE_BITS:
        if reader.read_bit(layout.flag) == layout.literal_flag:
            output.give(reader.read(LITERAL, BYTE_BITS).to_bytes(), "LZ77-literal")
        else:
            match = read_match(reader, layout)
            check_match(reader, match, len(output.data))
            source = len(output.data) - match.offset
            output.reserve(match.length, OFFSET)
            copy(output.data, match.offset, match.length)
            output.credit(match.length, "LZ77-overlap" if match.length > match.offset else "LZ77-copy", source, OFFSET)
            if match.next is not None:
                output.give(match.next.to_bytes(), "LZ77-next")
    if reader.read_padding(PADDING):
        raise reader.invalid("LZ77-padding", "the padding has a 1 bit")


def copy(output: bytearray, offset: int, length: int) -> None:
    """Append `length` bytes, each from `offset` bytes back (LZ77-copy).

    A length above the offset repeats bytes that this copy has just written (LZ77-overlap).
    """
    for _ in range(length):
        output.append(output[-offset])


# Canonical encoding


def encode(data: Buffer, *, layout: str = "deployed", max_size: int = MAX_SIZE) -> bytes:
    """The canonical stream for some data.

    A match that runs to the very end of the data has no next byte (LZ77-encode-longest).
    """
    chosen = LAYOUTS[LAYOUT.check(layout)]
    cursor, writer = begin_encoding(data, max_size), BitWriter()
    while cursor.remaining():
        if match := longest_match(cursor, chosen):
            cursor.position += match.length
            match.next = cursor.take() if cursor.remaining() else None
            writer.write_bit(chosen.match_flag)
            write_match(writer, chosen, match)
        else:
            writer.write_bit(chosen.literal_flag)
            writer.write(cursor.take(), BYTE_BITS)
    return end_encoding(writer.stream(), max_size)


def longest_match(cursor: Cursor[bytes], layout: Layout) -> Match | None:
    """The longest match of 3 bytes or more (LZ77-encode-longest), with the least offset (LZ77-encode-nearest).

    A source starts before the position, but may run on past it.
    """
    data, position = cursor.data, cursor.position
    earliest = max(position - layout.greatest(OFFSET), 0)
    match = None
    for length in range(SHORTEST_MATCH, min(layout.greatest(LENGTH), cursor.remaining()) + 1):
        source = data.rfind(data[position : position + length], earliest, position - 1 + length)
        if source < 0:
            break
        match = Match(length, position - source)
    return match


# Invalid streams

QUICKLY_COPIED = 16 * 1024 * 1024


def check_match(reader: BitReader, match: Match, output_size: int) -> None:
    """The offset is checked whatever the length, even 0."""
    if match.offset == 0:
        raise reader.invalid("LZ77-offset-zero", "the offset is 0", OFFSET)
    if match.offset > output_size:
        reason = f"the offset is {match.offset}, but the output has {counted(output_size, 'byte')}"
        raise reader.invalid("LZ77-offset-range", reason, OFFSET)
    if match.length < SHORTEST_MATCH:
        reader.tolerate("LZ77-short-match", f"the length is {match.length}", LENGTH)


def refuse_bomb(stream: Buffer, layout: Layout, max_size: int, strict: bool) -> None:
    """Refuse a stream that asks for too much before any byte is copied (COMMON-size-limit).

    If the stream could reach the limit, and copying that much is slow, it is first decoded with zeros for its copies.
    """
    reader, output = begin_decoding(stream, max_size, strict, None)
    most_matches = 1 + reader.remaining() // (1 + sum(layout.widths.values()) + BYTE_BITS)
    if QUICKLY_COPIED < max_size < most_matches * (layout.greatest(LENGTH) + 1):
        try:
            decode_tokens(reader, layout, output, lambda output, _, length: output.extend(bytes(length)))
        except SizeLimitError:
            raise
        except DecodeError:
            pass  # The real decoding meets it too, and leaves a trace.
