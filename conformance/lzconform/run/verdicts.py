"""What counts as a right answer. Every front end judges through this module."""

import time
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property, lru_cache, partial

from lzconform.adapters import Implementation, simple_request
from lzconform.adapters.base import MAX_OUTPUT, Mishap, Reply, Request, Status
from lzconform.adapters.sanitizers import warnings_in
from lzconform.run.authority import Authority, data_size
from lzconform.vectors import Direction, Vector
from lzconform.vectors.sweep import FLOOR

Arguments = tuple[str, Direction, tuple[tuple[str, int | str | bytes], ...]]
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
ANSWERS = (Outcome.PASS, Outcome.UNEXPECTED_PASS, *FAULTS[:3])
"""Those in which it took the input on, and gave a result or a rejection."""
_NO_ANSWER = {Status.CRASH: Outcome.CRASH, Status.TIMEOUT: Outcome.TIMEOUT, Status.FLOOD: Outcome.WRONG_OUTPUT}


@dataclass(frozen=True)
class Check:
    """One test: a vector in one direction."""

    vector: Vector
    direction: Direction

    @cached_property
    def id(self) -> str:
        return f"{self.vector.id}:{self.direction}"

    @property
    def part(self) -> tuple[str, Direction]:
        return self.vector.format, self.direction

    @cached_property
    def arguments(self) -> Arguments:
        """All that "unsupported" may depend on."""
        return *self.part, tuple(sorted(self.vector.parameters.items()))

    @property
    def level(self) -> str:
        """The lowest level that runs it."""
        return "core" if self.vector.stream_class == "valid" else "strict"

    @property
    def requirements(self) -> tuple[str, ...]:
        """Those of the vector's that bind in this direction, the main one first."""
        cited = ("COMMON-short-reads",) * self.vector.pieces + self.vector.requirements
        return cited if self.direction == "encode" else tuple(each for each in cited if "-encode" not in each) or cited

    def built(self) -> "Check":
        return Check(self.vector.built(), self.direction)

    def request(self, timeout: float) -> Request:
        vector, room = self.vector, max(MAX_OUTPUT, 4 * self.vector.size)
        data, size = vector.input(self.direction), partial(data_size, vector)
        return Request(vector.format, self.direction, vector.parameters, data, timeout, vector.pieces, room, size)


@dataclass(frozen=True)
class Verdict:
    check: Check
    """With the canonical stream, if the verdict rests on that."""
    outcome: Outcome
    level: str
    """The level whose rule failed, or the highest whose rule was met."""
    reply: Reply
    seconds: float = 0
    time_limit: float = 0
    refused: bool = False
    """Whether it passed by refusing more than it has to take."""


def judge(check: Check, adapter: Implementation, level: str, timeout: float, authority: Authority) -> Verdict:
    """Run a built check and say how it went."""
    started = time.perf_counter()
    reply = adapter.call(check.request(timeout))
    seconds = time.perf_counter() - started
    if reply.status is not Status.UNSUPPORTED:
        verdict = _weigh(check, reply, level, authority)
    elif reply.detail and _supports_empty_message(adapter, check.arguments):  # No detail: never asked.
        verdict = fickle(check, "the empty message", reply.messages)
    else:
        verdict = Verdict(check, Outcome.UNSUPPORTED, check.level, reply)
    return replace(verdict, seconds=seconds, time_limit=timeout)


def _weigh(check: Check, reply: Reply, level: str, authority: Authority) -> Verdict:
    vector = check.vector
    if reply.status in _NO_ANSWER:
        outcome = _NO_ANSWER[reply.status]
    elif reply.status is Status.REJECTED:
        if vector.stream_class == "valid" and _is_past_floor(vector, authority):
            return Verdict(check, Outcome.PASS, check.level, reply, refused=True)
        outcome = Outcome.WRONGLY_REJECTED if vector.stream_class == "valid" else Outcome.PASS
    elif vector.stream_class == "invalid":
        outcome = Outcome.WRONGLY_ACCEPTED
    elif check.direction == "decode":
        outcome = Outcome.PASS if reply.output == vector.plain else Outcome.WRONG_OUTPUT
    elif reply.output != vector.encoded and not authority.round_trips(vector, reply.output):
        outcome = Outcome.WRONG_OUTPUT
    elif level == "canonical":
        check = Check(replace(vector, encoded=authority.canonical(vector)), "encode")
        return Verdict(
            check, Outcome.PASS if reply.output == check.vector.encoded else Outcome.WRONG_OUTPUT, level, reply
        )
    else:
        outcome = Outcome.PASS
    return Verdict(check, outcome, check.level, reply)


def _is_past_floor(vector: Vector, authority: Authority) -> bool:
    """COMMON-size-limit. No stream is four times its data, so small data needs no encoding to tell."""
    return vector.size > FLOOR or (4 * vector.size > FLOOR and len(authority.canonical(vector)) > FLOOR)


def fickle(check: Check, handled: str, messages: bytes = b"") -> Verdict:
    """On "unsupported" as an answer about the input, which would let a program skip its failures."""
    detail = f"it answered unsupported, though it handles {handled} under the same arguments"
    outcome = Outcome.WRONGLY_REJECTED if check.vector.stream_class == "valid" else Outcome.CRASH
    return Verdict(check, outcome, check.level, Reply(Status.UNSUPPORTED, b"", detail, messages, Mishap.FICKLE))


def fail_on_warnings(verdict: Verdict) -> Verdict:
    if verdict.outcome is not Outcome.PASS or not (warnings := warnings_in(verdict.reply.messages)):
        return verdict
    reply = replace(verdict.reply, status=Status.CRASH, detail=warnings[0], mishap=Mishap.WARNING)
    return replace(verdict, outcome=Outcome.CRASH, level=verdict.check.level, reply=reply, refused=False)


@lru_cache(maxsize=1024)
def _supports_empty_message(adapter: Implementation, arguments: Arguments) -> bool:
    """A run compares all its answers at its end. This probe serves a selection, which may have no other."""
    name, direction, parameters = arguments
    reply = adapter.call(simple_request(name, direction, dict(parameters), b"", adapter.profile.timeout))
    return reply.status not in (Status.UNSUPPORTED, Status.TIMEOUT)
