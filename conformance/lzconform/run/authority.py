"""What the right answer is. The native engine may say it first, but only the reference can fail a test."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module

from lzconform.support.errors import SetupError
from lzconform.support.paths import VECTORS
from lzconform.vectors import Direction, Vector
from lzspec import DecodeError, EncodeError
from lzspec.explain import follow
from lzspec.formats import Codec, codec
from lzspec.limits import MAX_SIZE
from lzspec.trace import Trace


@dataclass(frozen=True)
class Authority:
    native: bool = True
    confirms: bool = True
    """Not for an experiment, whose answers are never reported one by one."""

    @property
    def is_fast(self) -> bool:
        return self.native and import_module("lzspec.fast").AVAILABLE

    def first(self, format_name: str) -> Codec:
        if not self.native:
            return codec(format_name)
        from lzspec import fast

        return fast.codec(format_name)

    def round_trips(self, vector: Vector, stream: bytes) -> bool:
        """COMMON-encode"""
        first, reference = self.first(vector.format), codec(vector.format)
        if _decodes_to_data(first.decode, vector, stream):
            return True
        if self.confirms and self.is_fast and _decodes_to_data(reference.decode, vector, stream):
            raise own_fault(vector, "the native engine and the reference read the encoder's stream differently")
        return False

    def agrees(self, vector: Vector, direction: Direction) -> bool:
        """Whether a vector that an experiment has built is what it says it is."""
        try:
            if direction == "encode":
                return not vector.parameters or self.canonical(vector) is not None
            strict = vector.stream_class != "invalid"
            answer = self.first(vector.format).decode(vector.encoded, strict=strict, **vector.parameters)
        except (DecodeError, EncodeError) as error:
            return vector.stream_class != "valid" and error.requirement == vector.requirements[0]
        return vector.stream_class == "valid" and answer == vector.plain

    def canonical(self, vector: Vector) -> bytes:
        if vector.encoded is not None:
            return vector.encoded
        return self.first(vector.format).encode(vector.plain, **vector.parameters)


def confirm(vector: Vector, direction: Direction, stream_matters: bool) -> None:
    """Raises SetupError unless the reference agrees. Our own golden files were confirmed when they were written."""
    reference = codec(vector.format)
    is_golden = not vector.sweep and vector.folder.parent == VECTORS
    if is_golden or (direction == "encode" and vector.stream_class == "valid" and not stream_matters):
        return
    try:
        if direction == "encode":
            answer = reference.encode(vector.plain, **vector.parameters)
        else:
            answer = reference.decode(vector.encoded, strict=vector.stream_class == "valid", **vector.parameters)
    except (DecodeError, EncodeError):
        answer = None
    if answer != vector.expected(direction):
        raise own_fault(vector, "the reference does not give the expected answer")


def data_size(vector: Vector) -> int:
    """For {size}. An invalid stream gets one byte more than it gives, so that a decoder has to meet the fault."""
    if vector.plain is not None:
        return len(vector.plain)
    if vector.size_before_fault is not None:
        return vector.size_before_fault + 1
    trace = Trace(sink=lambda fields: None)
    follow(vector.format, vector.encoded or b"", trace, MAX_SIZE, **vector.parameters)
    return len(trace.output) + 1


def _decodes_to_data(decode: Callable[..., bytes], vector: Vector, stream: bytes) -> bool:
    limit = max(len(stream), len(vector.plain or b""))  # Not for a stream that asks for far more than the data.
    try:
        return decode(stream, strict=True, max_size=limit, **vector.parameters) == vector.plain
    except DecodeError:
        return False


def own_fault(vector: Vector, what: str) -> SetupError:
    return SetupError(f"the suite is at fault, not the implementation: on {vector.id} {what}")
