"""Puts trials to an implementation, within a time budget."""

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeVar

from lzconform.adapters import Implementation
from lzconform.adapters.module import time_limit
from lzconform.adapters.sanitizers import warnings_in
from lzconform.formats.fuzzing.maker import Kind, kind_of
from lzconform.fuzz.making import Source, Ticket
from lzconform.fuzz.trial import Trial
from lzconform.run import pace
from lzconform.run.verdicts import FAULTS, Check, Outcome, Verdict, fail_on_warnings, judge
from lzconform.support.errors import SetupError
from lzconform.support.interrupts import check_interrupts
from lzconform.vectors import Vector
from lzspec import ParameterError

Result = TypeVar("Result")
LONGEST_ALARM = 86400


@dataclass
class Enough(Exception):
    """A budget is spent."""

    unanswered: float = 0
    """The seconds that a call had run when the deadline cut it short."""


@dataclass(frozen=True)
class Terms:
    source: Source
    level: str
    timeout: float
    fail_on_warnings: bool
    deadline: float
    """By `time.monotonic`, which all processes share."""


@dataclass(frozen=True)
class Difference:
    trial: Trial
    verdict: Verdict
    witness: "tuple[Trial, Vector] | None" = None
    """For "unsupported": a case with the same arguments that was answered."""


class Tried(NamedTuple):
    """What is kept of a case."""

    outcome: Outcome
    kinds: frozenset[Kind]
    is_exact: bool
    """Whether the kinds are the very parameters."""
    size: int
    warnings: list[str]


@dataclass
class Batch:
    """Cases in order. They end early at a difference, an error, or the deadline."""

    tickets: list[Ticket]
    tried: list[Tried] = field(default_factory=list)
    difference: Difference | None = None
    error: Exception | None = None
    unanswered: float = 0
    seconds: float = 0


@dataclass(frozen=True)
class Examiner:
    implementation: Implementation
    terms: Terms

    def remaining(self) -> float:
        return self.terms.deadline - time.monotonic()

    def on_terms(self, **changes: Any) -> "Examiner":
        return replace(self, terms=replace(self.terms, **changes))

    def work_through(self, tickets: list[Ticket]) -> Batch:
        batch, started = Batch(tickets), time.monotonic()
        try:
            # All are made first, since starting a program leaves the processor's caches cold.
            for trial, vector in list(map(self.make, tickets)):
                verdict = self.ask(trial, vector)
                kinds = frozenset(kind_of(trial.format, *each) for each in trial.parameters.items())
                is_exact, warnings = kinds == trial.parameters.items(), warnings_in(verdict.reply.messages)
                batch.tried.append(Tried(verdict.outcome, kinds, is_exact, vector.size, warnings))
                if verdict.outcome in FAULTS:
                    batch.difference = Difference(trial, verdict)
                    break
        except Enough as enough:
            batch.unanswered = enough.unanswered
        except (SetupError, ParameterError, OSError) as error:  # It counts only if no earlier case has failed.
            batch.error = error
        batch.seconds = time.monotonic() - started
        return batch

    def make(self, ticket: Ticket) -> tuple[Trial, Vector]:
        made = self.in_time(lambda: self._first_with_answer(self.terms.source.trials(ticket)))
        assert made, "the last candidate is the empty message"
        return made

    def examine(self, trial: Trial) -> Verdict | None:
        """None if this level asks nothing about the trial."""
        made = self.in_time(lambda: self._first_with_answer([trial]))
        return self.ask(*made) if made else None

    def _first_with_answer(self, trials: Iterable[Trial]) -> tuple[Trial, Vector] | None:
        for trial in trials:
            vector = trial.vector(self.terms.source.authority)
            if vector and (self.terms.level != "core" or vector.stream_class == "valid"):
                return trial, vector
        return None

    def ask(self, trial: Trial, vector: Vector) -> Verdict:
        terms = self.terms
        limit = pace.time_limit(terms.timeout, vector.size)
        if (given := min(limit, self.remaining())) <= 0:
            raise Enough
        verdict = judge(Check(vector, trial.direction), self.implementation, terms.level, given, terms.source.authority)
        check_interrupts()  # A module under test can swallow one.
        if verdict.outcome is Outcome.TIMEOUT and given < limit:
            raise Enough(given)
        return fail_on_warnings(verdict) if terms.fail_on_warnings else verdict

    def in_time(self, work: Callable[[], Result]) -> Result:
        """The reference can take seconds over a long trial, so the deadline holds for it too."""
        if (seconds := self.remaining()) <= 0:
            raise Enough
        if self.terms.source.authority.native:
            return work()
        try:
            with time_limit(min(seconds, LONGEST_ALARM)):
                return work()
        except BaseException:
            check_interrupts()
            if self.remaining() > 0:
                raise
            raise Enough from None
