"""One input for an implementation, and what the reference says of it."""

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property

from lzconform.formats.fuzzing.maker import MOST_OUTPUT, Keywords
from lzconform.vectors import Direction
from lzconform.vectors.case import Attachment, Case
from lzspec import DecodeError, EncodeError
from lzspec.errors import SizeLimitError
from lzspec.explain import follow
from lzspec.formats import codec
from lzspec.trace import Field, Trace

LARGEST_TRACED = 3000
ORIGIN = "the reference, on an input from lzconform fuzz"


@dataclass(frozen=True)
class Trial:
    format: str
    direction: Direction
    parameters: Keywords
    input: bytes
    pieces: bool = False

    @cached_property
    def name(self) -> str:
        """From the content, so that a case which is found twice is saved once."""
        about = ascii((self.format, self.direction, sorted(self.parameters.items()), self.pieces))
        return f"fuzz-{_digest(about.encode() + self.input)}"

    @property
    def complexity(self) -> tuple[int, int, bool, int, bytes]:
        """Less is simpler."""
        return len(self.input), len(self.parameters), self.pieces, len(repr(self.parameters)), self.input

    def fields(self) -> list[Field]:
        """Of a stream, as the reference reads it. Empty for a long one, as a trace is slow."""
        trace = Trace()
        if len(self.input) <= LARGEST_TRACED:
            follow(self.format, self.input, trace, MOST_OUTPUT, **self.parameters)
        return trace.fields

    def case(self) -> Case | None:
        """None if the input asks for so much that more than one answer is right."""
        parameters = {
            name: Attachment(f"fuzz-{_digest(value)}.{name}", value) if isinstance(value, bytes) else value
            for name, value in self.parameters.items()
        }
        purpose = f"Fuzzing found an implementation that fails to {self.direction} this as the reference does."
        case = Case(self.name, purpose, (), "valid", None, None, None, False, parameters, ORIGIN, self.pieces)
        return self._decoded(case) if self.direction == "decode" else self._encoded(case)

    def _encoded(self, case: Case) -> Case:
        try:
            stream = codec(self.format).encode(self.input, **self.parameters)
        except EncodeError as error:
            return replace(case, requirements=(error.requirement,), stream_class="invalid", plain=self.input)
        return replace(case, requirements=("COMMON-encode",), plain=self.input, encoded=stream, canonical=True)

    def _decoded(self, case: Case) -> Case | None:
        case = replace(case, encoded=self.input)
        try:
            plain = codec(self.format).decode(self.input, strict=True, max_size=MOST_OUTPUT, **self.parameters)
        except SizeLimitError:
            return None
        except DecodeError:
            return self._faulty(case)
        return replace(case, requirements=("COMMON-valid",), plain=plain)

    def _faulty(self, case: Case) -> Case | None:
        trace = Trace(sink=lambda fields: None)
        error = follow(self.format, self.input, trace, MOST_OUTPUT, **self.parameters)
        if error is None:
            bit = next(iter(trace.tolerated.values())).bit_position
            reasons = tuple(trace.tolerated)
            return replace(case, requirements=reasons, stream_class="either", plain=bytes(trace.output), fault_bit=bit)
        # The reference reads a whole token before it copies. Another decoder may copy gigabytes, then meet the fault.
        huge = any(field.name == "length" and field.value > MOST_OUTPUT for field in trace.fields)
        if huge or isinstance(error, SizeLimitError):
            return None
        return replace(case, requirements=(error.requirement,), stream_class="invalid", fault_bit=error.bit_position)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]
