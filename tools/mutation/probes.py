"""The tests: each vector in each of its directions, judged at canonical level and a little more closely."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from lzconform.vectors import Direction, Vector
from lzspec import DecodeError, EncodeError
from lzspec.formats import codec

LARGE = 10_000


@dataclass(frozen=True, eq=False)
class Probe:
    vector: Vector
    direction: Direction
    strict: bool = False

    @property
    def id(self) -> str:
        return f"{self.vector.id}:{self.direction}{':strict' * self.strict}"

    @property
    def is_large(self) -> bool:
        return len(self.vector.plain or b"") + len(self.vector.encoded or b"") > LARGE

    def passes(self) -> bool:
        """Any exception that escapes is a crash."""
        vector = self.vector
        function = getattr(codec(vector.format), self.direction)
        keywords = vector.parameters | ({"strict": True} if self.strict else {})
        must_reject = vector.stream_class == "invalid" or (vector.stream_class == "either" and self.strict)
        try:
            output = function(vector.input(self.direction), **keywords)
        except DecodeError as error:
            return must_reject and self._names_the_fault(error)
        except EncodeError as error:
            return must_reject and error.requirement == vector.requirements[0]
        return not must_reject and bool(output == vector.expected(self.direction))

    def _names_the_fault(self, error: DecodeError) -> bool:
        vector = self.vector
        if error.requirement == vector.requirements[0]:
            return error.bit_position == vector.fault_bit
        # A stream of class either may cite a further reason, which a strict decoder meets first.
        return vector.stream_class == "either" and error.requirement in vector.requirements


def probes_of(vectors: Sequence[Vector]) -> Iterator[Probe]:
    with_class_either = {vector.format for vector in vectors if vector.stream_class == "either"}
    for vector in vectors:
        for direction in vector.directions:
            yield Probe(vector, direction)
            # Valid streams too: a strict decoder that rejects one of them has drawn the line in the wrong place.
            if direction == "decode" and vector.format in with_class_either and vector.stream_class != "invalid":
                yield Probe(vector, direction, strict=True)
