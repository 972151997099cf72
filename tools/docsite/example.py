"""Draws an example as a bit diagram, from the reference's trace of its stream."""

from bisect import bisect
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from docsite.colours import colour_of
from docsite.pages import fill
from docsite.tree import tree_of
from lzconform.vectors.examples import Example
from lzspec import FORMATS
from lzspec.bits import BYTE_BITS
from lzspec.explain import explain, show_output
from lzspec.trace import Field

LONGEST_CAPTION = 12
GLYPHS = {0x09: "\\t", 0x0A: "\\n", 0x0D: "\\r", 0x20: "␣"} | {value: chr(value) for value in range(0x21, 0x7F)}


@dataclass(frozen=True)
class Cell:
    """A field, and what the diagram adds to it."""

    index: int
    field: Field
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

    @property
    def stream_bytes(self) -> range:
        start, size = self.field.position, len(self.field.bits)
        return range(start // BYTE_BITS, (start + size - 1) // BYTE_BITS + 1) if size else range(0)

    @property
    def runs(self) -> list[str]:
        """Its bits, cut where the stream's bytes meet."""
        start, bits = self.field.position, self.field.bits
        return [bits[max(byte * BYTE_BITS - start, 0) : (byte + 1) * BYTE_BITS - start] for byte in self.stream_bytes]


def draw_example(example: Example, block: str) -> str:
    keywords: dict[str, Any] = example.parameters
    trace = explain(example.format, example.stream, **keywords)
    fault = trace.error or next(iter(trace.tolerated), None)
    notes = {(row.position, row.name, row.value): row.note for row in example.rows}
    cells = [
        Cell(
            index,
            field,
            notes.get((field.position, field.name, field.value), ""),
            show_output(trace.output, field.gave) if field.gave else "",
            fault is not None and fault.bit_position == field.position and bool(field.bits),
        )
        for index, field in enumerate(trace.fields)
    ]
    return fill(
        "example.html",
        example=example,
        title=FORMATS[example.format],
        parameters=block.partition("\n")[0].split()[2:],  # As written: `example` has files' contents, not their names.
        cells=cells,
        tokens=_tokens(cells),
        output=[(byte, GLYPHS.get(byte, "·"), _giver(cells, at)) for at, byte in enumerate(trace.output)],
        fault=fault,
        unread=len(example.stream) * BYTE_BITS - sum(len(field.bits) for field in trace.fields),
        tree=tree_of(trace.fields) if example.format == "huffman" and example.rows else None,
    )


def _giver(cells: list[Cell], position: int) -> Cell:
    return next(cell for cell in cells if position in (cell.field.gave or ()))


def _tokens(cells: list[Cell]) -> list[list[Cell]]:
    """The fields that are drawn together: a token, or in LZP all that one control byte governs."""
    controls = [cell.index for cell in cells if cell.field.name == "control"]
    runs = groupby(cells, lambda cell: bisect(controls, cell.index) or cell.field.token)
    return [list(run) for _, run in runs]
