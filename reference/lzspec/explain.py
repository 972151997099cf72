"""A stream's fields, as its decoder read them, and how to show them one a line."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from lzspec.buffers import Buffer
from lzspec.errors import DecodeError
from lzspec.formats import codec
from lzspec.limits import MAX_SIZE
from lzspec.trace import Field, Trace

HEADINGS = ("bit", "bits", "field", "value", "meaning", "gave")
MOST_BITS_SHOWN = 48
"""Enough for any number of any format."""
MOST_BYTES_SHOWN = 32
ESCAPES = {value: f"\\x{value:02x}" for value in range(256) if not 0x20 <= value < 0x7F} | {
    ord(character): f"\\{letter}" for character, letter in zip('\t\n\r"\\', 'tnr"\\', strict=True)
}


@dataclass(frozen=True)
class Explanation:
    """After an `error`, `fields` and `output` hold all that came before it."""

    fields: list[Field]
    output: bytes
    error: DecodeError | None
    tolerated: list[DecodeError]
    """The first occurrence of each reason for class either."""


def explain(format_name: str, stream: Buffer, max_size: int = MAX_SIZE, **parameters: Any) -> Explanation:
    """Decode a stream and keep every field. A bad stream is a result; a bad parameter raises ParameterError."""
    trace = Trace()
    error = follow(format_name, stream, trace, max_size, **parameters)
    return Explanation(trace.fields, bytes(trace.output), error, list(trace.tolerated.values()))


def follow(
    format_name: str, stream: Buffer, trace: Trace, max_size: int = MAX_SIZE, **parameters: Any
) -> DecodeError | None:
    """Decode a stream into a trace, and return the error that stopped it, if any."""
    try:
        codec(format_name).decode(stream, max_size=max_size, trace=trace, **parameters)
    except DecodeError as error:
        return error.with_traceback(None)  # The frames hold the decoder's whole state.
    return None


def field_lines(fields: Iterable[Field], output: bytes | bytearray) -> list[str]:
    """One aligned ASCII line a field: bit position, bits, name, value, meaning, and the bytes it gave."""
    return Columns().lines([cells(each, output) for each in fields])


@dataclass
class Columns:
    """Aligns rows that come in batches. A column can widen from one batch to the next, but never narrows."""

    widths: list[int] = field(default_factory=lambda: [0] * len(HEADINGS))

    def lines(self, rows: Sequence[Sequence[str]]) -> list[str]:
        for index, column in enumerate(zip(*rows, strict=True)):
            self.widths[index] = max(self.widths[index], *map(len, column))
        template = "{{:>{}}}  {{:{}}}  {{:{}}}  {{:>{}}}  {{:{}}}  {{}}".format(*self.widths)
        return [template.format(*row).rstrip() for row in rows]


def cells(shown: Field, output: bytes | bytearray) -> tuple[str, ...]:
    """A field's text under each of the HEADINGS."""
    gave = "" if shown.gave is None else show_output(output, shown.gave)
    return str(shown.position), show_bits(shown.bits), shown.name, str(shown.value), shown.meaning, gave


def show_bits(bits: str) -> str:
    return f"{bits[:16]}... ({len(bits)} bits)" if len(bits) > MOST_BITS_SHOWN else bits or "-"


def show_output(output: bytes | bytearray, span: range) -> str:
    """Quoted, with every byte that is not printable ASCII escaped."""
    end = min(span.stop, span.start + MOST_BYTES_SHOWN)
    quoted = '"' + output[span.start : end].decode("latin-1").translate(ESCAPES) + '"'
    return quoted if end == span.stop else f"{quoted}... ({len(span)} bytes)"
