"""The few fields of a stream that lead up to a byte of output, or to a fault."""

from bisect import bisect_left
from collections import deque
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

from lzconform.adapters.base import MAX_OUTPUT
from lzconform.vectors import Vector
from lzspec import DecodeError
from lzspec.explain import field_lines
from lzspec.formats import codec
from lzspec.trace import Field, FieldKind, Trace

TOKENS_SHOWN = 3
LONG = 20_000
"""Bytes of stream, or of output before the place of interest, from which keeping every field is too slow."""


@dataclass(frozen=True)
class Excerpt:
    lines: list[str]
    output: bytes
    wrong_byte: int | None
    """Where the output first differs from what it was compared with."""
    culprit: Field | None
    """The field that gives that byte, or else the last one read."""
    error: DecodeError | None
    tokens: int
    """How many were read."""


@dataclass
class _Skimming(Trace):
    """Only counts tokens until the output is near what will be shown, since keeping fields is slow."""

    from_output: int = 0
    from_bit: int = 0

    def add_field(self, kind: FieldKind, position: int, bits: str, value: int, detail: str = "") -> None:
        if kind.opens_token and len(self.output) >= self.from_output and position >= self.from_bit:
            self.from_output = self.from_bit = 0
        if self.from_output or self.from_bit:
            self.tokens += kind.opens_token
        else:
            super().add_field(kind, position, bits, value, detail)

    def add_output(self, position: int, gave: range, requirement: str, source: int | None) -> None:
        if not (self.from_output or self.from_bit):
            super().add_output(position, gave, requirement, source)


class _FarEnough(Exception):
    pass


def first_difference(one: bytes | bytearray, other: bytes | bytearray) -> int | None:
    if one == other:
        return None
    return bisect_left(range(min(len(one), len(other))), True, key=lambda at: one[: at + 1] != other[: at + 1])


def first_different_bit(one: bytes, other: bytes) -> int:
    at = first_difference(one, other) or 0
    flipped = one[at] ^ other[at] if at < min(len(one), len(other)) else 0xFF
    return 8 * at + 8 - flipped.bit_length()


def excerpt(vector: Vector, stream: bytes, compare_with: bytes | None, strict: bool = False) -> Excerpt:
    """Decode with the reference until its output departs from `compare_with`, or it rejects, or it ends."""
    keywords = {"strict": strict, "max_size": max(MAX_OUTPUT, 4 * vector.size), **vector.parameters}
    return _excerpt(vector.format, tuple(keywords.items()), stream, compare_with)


def field_at(vector: Vector, stream: bytes, bit: int) -> Field | None:
    """Of a valid stream. None past its end."""
    found: list[Field] = []

    def keep(fields: list[Field]) -> None:
        found.extend(field for field in fields if field.position <= bit < field.position + len(field.bits))
        if found:
            raise _FarEnough

    trace = _Skimming(keep, from_bit=max(bit - LONG, 0))
    with suppress(_FarEnough):
        codec(vector.format).decode(stream, trace=trace, **vector.parameters)
        keep(trace.fields)
    return found[0] if found else None


def _skimming(format_name: str, keywords: dict[str, Any], stream: bytes, compare_with: bytes | None) -> Trace:
    """A trace that starts a little before the place of interest, which the engine finds first."""
    if len(stream) <= LONG:
        return Trace()
    from lzspec import fast

    try:
        data = fast.codec(format_name).decode(stream, **keywords)
    except DecodeError as error:
        return _Skimming(from_bit=max(error.bit_position - LONG, 0))
    at = None if compare_with is None else first_difference(data, compare_with)
    return _Skimming(from_output=max((len(data) if at is None else at) - LONG, 0))


@lru_cache(maxsize=1)  # An inquiry and then its report read the same case.
def _excerpt(
    format_name: str, keywords: tuple[tuple[str, Any], ...], stream: bytes, compare_with: bytes | None
) -> Excerpt:
    read = partial(_read, format_name, dict(keywords), stream, compare_with)
    found = read(_skimming(format_name, dict(keywords), stream, compare_with))
    if found.error and compare_with is not None and not compare_with.startswith(found.output):
        # On the way to the fault it has skimmed past a wrong byte.
        return read(_Skimming(from_output=max((first_difference(found.output, compare_with) or 0) - LONG, 0)))
    return found


def _read(
    format_name: str, keywords: dict[str, Any], stream: bytes, compare_with: bytes | None, trace: Trace
) -> Excerpt:
    tokens: deque[list[Field]] = deque(maxlen=TOKENS_SHOWN)
    error = None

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
        codec(format_name).decode(stream, trace=trace, **keywords)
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
    return Excerpt(lines, output, wrong_byte, marked or (fields[-1] if fields else None), error, trace.tokens)
