"""Whether a known mistake predicts what an implementation did."""

from functools import lru_cache

from lzconform.adapters.base import Reply, Status
from lzconform.adapters.sanitizers import report_in
from lzconform.diagnosis.mistakes import (
    BAD_STATUS,
    COLLAPSE,
    DROPPED_TAIL,
    ECHO,
    FOREIGN,
    IN_HEX,
    IN_STEP,
    ODD_REJECTION,
    PREFIX,
    REFUSAL,
    SILENCE,
    SUFFIX,
    SWAPPED,
    VARIANTS,
    Mistake,
    Variant,
)
from lzconform.run.verdicts import Check
from lzconform.vectors import Parameters, Vector
from lzspec import FORMATS, DecodeError, ParameterError

LARGEST_TRIED = 1000
"""Bytes. Larger vectors are taken to agree with whatever the small ones show."""


def weigh_mistakes(check: Check, reply: Reply) -> tuple[list[str], list[str]]:
    """The mistakes that predict this very output, and those that merely do not contradict the reply."""
    fits = [mistake.id for mistake, applies in _plain_mistakes(check, reply) if applies]
    consistent: list[str] = []
    data = check.vector.input(check.direction)
    small = _is_small(check.vector) and len(reply.output) <= 2 * LARGEST_TRIED
    # A stream that is only of class either decodes to its data with no mistake assumed, and so under most.
    innocent = small and check.direction == "encode" and _decode(check.vector, reply.output, {}) == check.vector.plain
    for variant in VARIANTS:
        if check.vector.format in variant.formats:
            if not small or reply.status not in (Status.OK, Status.REJECTED):
                consistent.append(variant.mistake.id)
            elif _predicts(variant, check, reply):
                # Most mistakes predict a rejection, so that tells only where the input has the bytes that set one off.
                telling = reply.output and not innocent if reply.status is Status.OK else variant.reading(data) != data
                (fits if telling else consistent).append(variant.mistake.id)
    return fits, consistent


def _plain_mistakes(check: Check, reply: Reply) -> list[tuple[Mistake, bool]]:
    succeeded, expected = reply.status is Status.OK, check.vector.expected(check.direction) or b""
    gave_up = (
        reply.status is Status.CRASH
        and not reply.detail.startswith(("signal", "exception"))
        and not report_in(reply.messages)
    )
    return [
        (ODD_REJECTION, gave_up and check.vector.stream_class != "valid"),
        (SWAPPED, succeeded and _is_small(check.vector) and _did_the_opposite(check, reply.output)),
        (FOREIGN, succeeded and _is_small(check.vector) and _is_in_another_format(check, reply.output)),
        (BAD_STATUS, not succeeded and reply.output == check.vector.expected(check.direction)),
        (IN_HEX, succeeded and bool(expected) and b"".join(reply.output.split()).lower() == expected.hex().encode()),
        (SUFFIX, succeeded and len(reply.output) > len(expected) > 0 and reply.output.startswith(expected)),
        (ECHO, succeeded and reply.output == check.vector.input(check.direction)),
        (SILENCE, succeeded and not reply.output),
        (PREFIX, succeeded and len(reply.output) > len(expected) > 0 and reply.output.endswith(expected)),
        (REFUSAL, reply.status is Status.REJECTED),
        (COLLAPSE, reply.status in (Status.CRASH, Status.FLOOD)),
        (IN_STEP, succeeded and check.direction == "decode" and len(reply.output) == len(expected)),
        (DROPPED_TAIL, succeeded and len(reply.output) < len(expected) and expected.startswith(reply.output)),
    ]


def _did_the_opposite(check: Check, output: bytes) -> bool:
    given = check.vector.input(check.direction)
    stream, data = (output, given) if check.direction == "decode" else (given, output)
    return bool(data) and _decode(check.vector, stream, {}) == data


def _is_in_another_format(check: Check, output: bytes) -> bool:
    given = check.vector.input(check.direction)
    stream, data = (given, output) if check.direction == "decode" else (output, given)
    others = (name for name in FORMATS if name != check.vector.format)
    return bool(data) and any(_decode_once(name, stream, False, ()) == data for name in others)


def is_refuted(mistake: Mistake, passed: list[Check]) -> bool:
    """Whether the mistake would have failed one of these checks of valid vectors."""
    plain = [check for check in passed if _is_small(check.vector) and not check.vector.parameters]
    (variant,) = [each for each in VARIANTS if each.mistake is mistake]
    return not all(_would_pass(variant, check) for check in plain)


def _would_pass(variant: Variant, check: Check) -> bool:
    vector = check.vector
    if check.direction == "decode":
        return _predicts(variant, check, Reply(Status.OK, vector.plain or b""))
    # We cannot know which stream it wrote, so take the canonical one, and ask nothing of how it was written out.
    read_whole = variant.reading(vector.plain or b"") == vector.plain
    return read_whole and _decode(vector, variant.streams(vector.encoded or b""), variant.parameters) == vector.plain


def _predicts(variant: Variant, check: Check, reply: Reply) -> bool:
    vector = check.vector
    seen = variant.reading(vector.input(check.direction))
    if check.direction == "decode":
        data = _decode(vector, variant.streams(seen), variant.parameters)
        return reply.status is Status.REJECTED if data is None else variant.writing(data) == reply.output
    # An encoder is free in its choices, so go back from its stream to the data that it must have seen.
    written = variant.streams(variant.unwriting(reply.output))
    return reply.status is Status.OK and _decode(vector, written, variant.parameters, strict=True) == seen


def _decode(vector: Vector, stream: bytes, changes: Parameters, strict: bool = False) -> bytes | None:
    return _decode_once(vector.format, stream, strict, tuple((vector.parameters | changes).items()))


@lru_cache(maxsize=64)  # Most filters change nothing in most inputs.
def _decode_once(
    format_name: str, stream: bytes, strict: bool, parameters: tuple[tuple[str, int | str | bytes], ...]
) -> bytes | None:
    from lzspec.fast import codec  # Thousands of guesses, none of which decides a verdict.

    try:
        return codec(format_name).decode(stream, max_size=4 * LARGEST_TRIED, strict=strict, **dict(parameters))
    except (DecodeError, ParameterError):
        return None


def _is_small(vector: Vector) -> bool:
    return vector.size <= LARGEST_TRIED and not (vector.sweep and vector.plain is vector.encoded is None)
