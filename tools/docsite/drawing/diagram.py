"""Draws a stream as a bit diagram, from the reference's trace, for the worked examples and the playground alike."""

from bisect import bisect
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby

from docsite.drawing.colours import colour_of
from docsite.drawing.tree import tree_of
from docsite.templating import fill
from lzspec import DecodeError, SizeLimitError
from lzspec.bits import BYTE_BITS
from lzspec.explain import Explanation, show_output
from lzspec.trace import Field

LONGEST_CAPTION = 12
MOST_BITS_SHOWN = 96
MOST_BYTES_SHOWN = 64
"""Both are for one field, which can be as long as the whole stream, or give all of the data."""
MOST_HEX_SHOWN = 512
FIELDS_IN_PART = 200
BYTES_IN_PART = 200
GLYPHS = {0x09: "\\t", 0x0A: "\\n", 0x0D: "\\r", 0x20: "␣"} | {value: chr(value) for value in range(0x21, 0x7F)}


@dataclass(frozen=True)
class Bits:
    """Consecutive bits of the stream."""

    stream: bytes
    span: range

    @property
    def stream_bytes(self) -> range:
        return range(self.span.start // BYTE_BITS, self.span[-1] // BYTE_BITS + 1) if self.span else range(0)

    @property
    def runs(self) -> list[list[tuple[int, int]]]:
        """The position and the value of each bit that is shown, cut where the stream's bytes meet."""
        runs = groupby(self.span[:MOST_BITS_SHOWN], lambda at: at // BYTE_BITS)
        return [[(at, self.stream[byte] >> (~at % BYTE_BITS) & 1) for at in run] for byte, run in runs]

    @property
    def hidden(self) -> int:
        return len(self.span[MOST_BITS_SHOWN:])


@dataclass(frozen=True)
class Cell:
    """A field, and what the diagram adds to it."""

    index: int
    field: Field
    bits: Bits
    note: str
    gives: str
    at_fault: bool

    @property
    def colour(self) -> str:
        return colour_of(self.field.name)

    @property
    def caption(self) -> str:
        """The most telling thing that fits under its name."""
        meaning = self.field.meaning
        return self.gives or (meaning if 0 < len(meaning) <= LONGEST_CAPTION else str(self.field.value))


def fault_of(trace: Explanation) -> DecodeError | None:
    return trace.error or next(iter(trace.tolerated), None)


def class_of(trace: Explanation) -> str:
    if trace.error:  # A stream over the limit may well be valid.
        return "refused" if isinstance(trace.error, SizeLimitError) else "invalid"
    return "either" if trace.tolerated else "valid"


def parts_of(fields: list[Field]) -> list[range]:
    """The fields' indexes, in parts that are short enough to draw. A part ends with a token if it can."""
    starts, given = [0], 0
    for index, field in enumerate(fields):
        fullness = max((index - starts[-1]) / FIELDS_IN_PART, given / BYTES_IN_PART)
        if fullness >= (1 if field.token != fields[index - 1].token else 2):
            starts.append(index)
            given = 0
        given += min(len(field.gave or ()), MOST_BYTES_SHOWN)
    return [range(*ends) for ends in zip(starts, [*starts[1:], len(fields)], strict=True)]


def draw_diagram(
    stream: bytes,
    trace: Explanation,
    part: range,
    notes: Mapping[tuple[int, str], str],
    with_tree: bool,
    **captions: object,
) -> str:
    """Draw the fields whose indexes are in `part`. `notes` replace meanings, by a field's position and name."""
    fault = fault_of(trace)
    cells = [
        Cell(
            index,
            field,
            Bits(stream, range(field.position, field.position + len(field.bits))),
            notes.get((field.position, field.name), ""),
            show_output(trace.output, field.gave) if field.gave else "",
            fault is not None and fault.bit_position == field.position and bool(field.bits),
        )
        for index, field in enumerate(trace.fields[part.start : part.stop])
    ]
    spans = [cell.bits.span for cell in cells if cell.bits.span] or [range(0)]
    read = spans[-1].stop
    end = len(stream) * BYTE_BITS if part.stop == len(trace.fields) else read
    return fill(
        "diagram.html",
        stream=stream,
        stream_class=class_of(trace),
        hex=Bits(stream, range(spans[0].start, end)).stream_bytes,
        most_hex=MOST_HEX_SHOWN,
        cells=cells,
        tokens=_tokens(cells),
        output=trace.output,
        most_bytes=MOST_BYTES_SHOWN,
        glyphs=GLYPHS,
        fault=fault,
        unread=Bits(stream, range(read, end)),
        tree=tree_of(trace.fields) if with_tree and len(part) == len(trace.fields) else None,
        **captions,
    )


def _tokens(cells: list[Cell]) -> list[list[Cell]]:
    """The fields that are drawn together: a token, or in LZP all that one control byte governs."""
    controls = [cell.index for cell in cells if cell.field.name == "control"]
    runs = groupby(cells, lambda cell: (bisect(controls, cell.index), 0 if controls else cell.field.token))
    return [list(run) for _, run in runs]
