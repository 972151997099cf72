"""What counts as a right answer. Every front end judges through this module."""

from contextlib import suppress
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

from lzconform.adapters.base import MAX_OUTPUT, Adapter, Reply, Request, Status
from lzconform.vectors import Direction, Vector
from lzspec import DecodeError, ParameterError
from lzspec.formats import codec

LEVELS = ("core", "strict", "canonical")


class Outcome(StrEnum):
    PASS = "pass"
    WRONG_OUTPUT = "wrong output"
    WRONGLY_REJECTED = "wrongly rejected"
    WRONGLY_ACCEPTED = "wrongly accepted"
    CRASH = "crash"
    TIMEOUT = "timeout"
    UNSUPPORTED = "unsupported"
    KNOWN_FAILURE = "known failure"
    UNEXPECTED_PASS = "unexpected pass"
    NOT_RUN = "not run"


FAULTS = (Outcome.WRONG_OUTPUT, Outcome.WRONGLY_REJECTED, Outcome.WRONGLY_ACCEPTED, Outcome.CRASH, Outcome.TIMEOUT)
"""The outcomes in which the implementation broke a rule."""
_NO_ANSWER = {Status.CRASH: Outcome.CRASH, Status.TIMEOUT: Outcome.TIMEOUT, Status.FLOOD: Outcome.WRONG_OUTPUT}


@dataclass(frozen=True)
class Check:
    """One test: a vector in one direction."""

    vector: Vector
    direction: Direction

    @property
    def id(self) -> str:
        return f"{self.vector.id}:{self.direction}"

    @property
    def level(self) -> str:
        """The lowest level that runs it."""
        return "core" if self.vector.stream_class == "valid" else "strict"

    @property
    def requirements(self) -> tuple[str, ...]:
        """Those of the vector's that bind in this direction, the main one first."""
        cited = ("COMMON-short-reads",) * self.vector.pieces + self.vector.requirements
        return cited if self.direction == "encode" else tuple(each for each in cited if "-encode" not in each) or cited

    def request(self, timeout: float) -> Request:
        vector = self.vector
        data = vector.input(self.direction)
        return Request(vector.format, self.direction, vector.parameters, data, timeout, vector.pieces)


@dataclass(frozen=True)
class Verdict:
    outcome: Outcome
    level: str
    """The level whose rule failed, or the highest whose rule was met."""
    reply: Reply


def judge(check: Check, adapter: Adapter, level: str, timeout: float) -> Verdict:
    """Run a check and say how it went."""
    reply = adapter.call(check.request(timeout))
    stream_class, expected = check.vector.stream_class, check.vector.expected(check.direction)
    if reply.status is Status.UNSUPPORTED:
        arguments = check.vector.format, check.direction, tuple(check.vector.parameters.items())
        if not reply.detail or not _supports_empty_message(adapter, *arguments, timeout):  # No detail: never asked.
            return Verdict(Outcome.UNSUPPORTED, check.level, reply)
        detail = "it answered unsupported, though it handles the empty message under the same arguments"
        outcome = Outcome.WRONGLY_REJECTED if stream_class == "valid" else Outcome.CRASH
        return Verdict(outcome, check.level, Reply(reply.status, b"", detail, reply.messages))
    if reply.status in _NO_ANSWER:
        outcome = _NO_ANSWER[reply.status]
    elif reply.status is Status.REJECTED:
        outcome = Outcome.WRONGLY_REJECTED if stream_class == "valid" else Outcome.PASS
    elif stream_class == "invalid":
        outcome = Outcome.WRONGLY_ACCEPTED
    else:
        outcome = Outcome.PASS if reply.output == expected else Outcome.WRONG_OUTPUT
        if check.direction == "encode" and (outcome is Outcome.PASS or _round_trips(check.vector, reply.output)):
            return Verdict(outcome, level, reply) if level == "canonical" else Verdict(Outcome.PASS, "core", reply)
    return Verdict(outcome, check.level, reply)


def _round_trips(vector: Vector, stream: bytes) -> bool:
    """COMMON-encode"""
    # Room for any sensible stream, but not for one that asks the reference for far more than the data.
    limit = min(max(len(stream), len(vector.plain or b"")), MAX_OUTPUT)
    try:
        return codec(vector.format).decode(stream, strict=True, max_size=limit, **vector.parameters) == vector.plain
    except DecodeError:
        return False


@lru_cache(maxsize=256)
def _supports_empty_message(
    adapter: Adapter, format_name: str, direction: Direction, pairs: tuple[tuple[str, int | str], ...], timeout: float
) -> bool:
    """If it does, "unsupported" was an answer about the input, which would let a program skip its failures."""
    parameters, data = dict(pairs), b""
    if direction == "decode":
        # A header can name a width that makes these parameters unfit for an encoder.
        with suppress(ParameterError):
            data = codec(format_name).encode(b"", **parameters)
    return adapter.call(Request(format_name, direction, parameters, data, timeout)).status is not Status.UNSUPPORTED
