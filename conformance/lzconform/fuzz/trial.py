"""One input for an implementation, and its right answer."""

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property

from lzconform.formats.fuzzing.maker import MOST_OUTPUT, Keywords
from lzconform.run.authority import Authority, own_fault
from lzconform.support.paths import VECTORS
from lzconform.vectors import Direction, StreamClass, Vector
from lzconform.vectors.case import Attachment, Case
from lzspec import DecodeError, EncodeError
from lzspec.errors import SizeLimitError
from lzspec.explain import follow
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

    def fields(self, most: int) -> list[Field]:
        """As the reference reads them, within so many bytes of stream and of data, since a trace is slow."""
        trace = Trace()
        follow(self.format, self.input[:most], trace, most, **self.parameters)
        return trace.fields

    def vector(self, authority: Authority) -> Vector | None:
        """None if the input asks for so much that more than one answer is right."""
        codec = authority.first(self.format)
        if self.direction == "encode":
            if not self.parameters:  # Then any data has a stream, which is dear and which few verdicts need.
                return self._vector("valid", "COMMON-encode", self.input, None)
            try:
                return self._vector("valid", "COMMON-encode", self.input, codec.encode(self.input, **self.parameters))
            except EncodeError as error:
                return self._vector("invalid", error.requirement, self.input, None)
        try:
            plain = codec.decode(self.input, strict=True, max_size=MOST_OUTPUT, **self.parameters)
            return self._vector("valid", "COMMON-valid", plain, self.input)
        except SizeLimitError:
            return None
        except DecodeError as error:
            requirement, bit = error.requirement, error.bit_position
        try:
            plain = codec.decode(self.input, max_size=MOST_OUTPUT, **self.parameters)
            return self._vector("either", requirement, plain, self.input, bit)
        except DecodeError as error:
            if isinstance(error, SizeLimitError) or self._may_copy_too_much():
                return None
            return self._vector("invalid", error.requirement, None, self.input, error.bit_position)

    def _may_copy_too_much(self) -> bool:
        """The reference reads a whole token before it copies. Another decoder may copy gigabytes, then meet a fault."""
        if not self.parameters.keys() & {"length", "header"}:  # Only these make a length that wide.
            return False
        trace = Trace()
        error = follow(self.format, self.input, trace, 10 * LARGEST_TRACED, **self.parameters)
        huge = any(field.name == "length" and field.value > MOST_OUTPUT for field in trace.fields)
        return huge or isinstance(error, SizeLimitError)

    def _vector(
        self, stream_class: StreamClass, rule: str, plain: bytes | None, encoded: bytes | None, bit: int | None = None
    ) -> Vector:
        return Vector(
            id=f"{self.format}/fuzz",  # Few cases ever need their name, which takes a pass over the input.
            stream_class=stream_class,
            directions=(self.direction,),
            parameters=self.parameters,
            requirements=(rule,),
            exercises=(),
            purpose=f"Fuzzing found an implementation that fails to {self.direction} this as the reference does.",
            origin=ORIGIN,
            plain=plain,
            encoded=encoded,
            fault_bit=bit,
            pieces=self.pieces,
            folder=VECTORS,
        )

    def confirmed(self, vector: Vector) -> Case:
        """The case to save. Raises SetupError unless the reference gives the answer that the trial was judged by."""
        reference = Authority(native=False)
        expected = self.vector(reference)
        if expected and expected.stream_class == "valid" and vector.encoded is not None:
            expected = replace(expected, encoded=reference.canonical(expected))
        if expected != vector:
            raise own_fault(
                replace(vector, id=f"{self.format}/{self.name}"), "the native engine and the reference differ"
            )
        requirements = vector.requirements
        if vector.stream_class == "either":  # A vector cites all its reasons.
            trace = Trace(sink=lambda fields: None)
            follow(self.format, self.input, trace, MOST_OUTPUT, **self.parameters)
            requirements = tuple(trace.tolerated)
        parameters = {
            name: Attachment(f"fuzz-{_digest(value)}.{name}", value) if isinstance(value, bytes) else value
            for name, value in self.parameters.items()
        }
        canonical = self.direction == "encode" and vector.stream_class == "valid"
        answer = vector.stream_class, vector.encoded, vector.plain, vector.fault_bit, canonical
        return Case(self.name, vector.purpose, requirements, *answer, parameters, ORIGIN, self.pieces)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]
