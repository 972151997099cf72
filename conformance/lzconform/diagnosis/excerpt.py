"""The few fields of a stream that lead up to a byte of output, or to a fault."""

from collections import deque
from dataclasses import dataclass

from lzconform.adapters.base import MAX_OUTPUT
from lzconform.vectors import Vector
from lzspec import DecodeError
from lzspec.explain import field_lines
from lzspec.formats import codec
from lzspec.trace import Field, Trace

TOKENS_SHOWN = 3


@dataclass(frozen=True)
class Excerpt:
    lines: list[str]
    output: bytes
    wrong_byte: int | None
    """Where the output first differs from what it was compared with."""
    culprit: Field | None
    """The field that gives that byte, or else the last one read."""
    error: DecodeError | None


class _FarEnough(Exception):
    pass


def first_difference(one: bytes | bytearray, other: bytes | bytearray) -> int | None:
    if one == other:
        return None
    return next((at for at, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), min(len(one), len(other)))


def excerpt(vector: Vector, stream: bytes, compare_with: bytes | None, strict: bool = False) -> Excerpt:
    """Decode with the reference until its output departs from `compare_with`, or it rejects, or it ends."""
    tokens: deque[list[Field]] = deque(maxlen=TOKENS_SHOWN)
    trace, error = Trace(), None

    def keep(fields: list[Field]) -> None:
        tokens.append(fields)
        for span in (field.gave for field in fields if field.gave):
            if (
                compare_with is not None
                and trace.output[span.start : span.stop] != compare_with[span.start : span.stop]
            ):
                raise _FarEnough

    trace.sink = keep
    try:
        codec(vector.format).decode(
            stream, strict=strict, trace=trace, max_size=max(MAX_OUTPUT, 4 * vector.size), **vector.parameters
        )
        tokens.append(trace.fields)
    except DecodeError as caught:
        tokens.append(trace.fields)
        error = caught
    except _FarEnough:
        pass
    fields, output = [field for token in tokens for field in token], bytes(trace.output)
    wrong_byte = None if compare_with is None or error else first_difference(output, compare_with)
    givers = [field for field in fields if wrong_byte is not None and wrong_byte in (field.gave or ())]
    at_fault = [field for field in fields if error and field.position == error.bit_position]
    marked = next(iter(givers or at_fault), None)
    lines = [
        f"{'>' if field is marked else ' '} {line}"
        for field, line in zip(fields, field_lines(fields, output), strict=True)
    ]
    return Excerpt(lines, output, wrong_byte, marked or (fields[-1] if fields else None), error)
