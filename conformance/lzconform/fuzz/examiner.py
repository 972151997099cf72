"""Puts trials to an implementation, within a time budget."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from lzconform.adapters import Implementation
from lzconform.adapters.module import time_limit
from lzconform.fuzz.trial import Trial
from lzconform.run.authority import Authority
from lzconform.run.verdicts import Check, Outcome, Verdict, judge
from lzconform.vectors import Parameters, Vector
from lzconform.vectors.case import Attachment, Case

LONGEST_ALARM = 86400


class Enough(BaseException):
    """A budget is spent. Not an Exception, which hypothesis would take for a failure and shrink."""


@dataclass(frozen=True)
class Difference:
    trial: Trial
    verdict: Verdict


@dataclass
class Examiner:
    implementation: Implementation
    level: str
    timeout: float
    deadline: float
    """By `time.monotonic`."""
    scratch: Path
    unanswered: float = 0
    """The seconds that a call had run when the deadline cut it short."""

    def remaining(self) -> float:
        return self.deadline - time.monotonic()

    def examine(self, trial: Trial) -> Verdict | None:
        """None if this level asks nothing about the trial. Raises Enough at the deadline."""
        case = self._case(trial)
        if case is None or (self.level == "core" and case.stream_class != "valid"):
            return None
        with self._vector(trial, case) as vector:
            timeout = min(self.timeout, self.remaining())
            if timeout <= 0:
                raise Enough
            verdict = judge(Check(vector, trial.direction), self.implementation, self.level, timeout, Authority())
        if verdict.outcome is Outcome.TIMEOUT and timeout < self.timeout:  # It was not given its full time.
            self.unanswered = timeout
            raise Enough
        return verdict

    def _case(self, trial: Trial) -> Case | None:
        """The reference can take seconds over a long trial, so the deadline holds for it too."""
        if (seconds := self.remaining()) <= 0:
            raise Enough
        try:
            with time_limit(min(seconds, LONGEST_ALARM)):
                return trial.case()
        except BaseException:
            if self.remaining() > 0:
                raise
            raise Enough from None

    @contextmanager
    def _vector(self, trial: Trial, case: Case) -> Iterator[Vector]:
        """The case as a vector, while the files that its parameters name exist."""
        parameters: Parameters = {}
        files = []
        for name, value in case.parameters.items():
            if isinstance(value, Attachment):
                files.append(self.scratch / value.name)
                files[-1].write_bytes(value.content)
            parameters[name] = str(files[-1]) if isinstance(value, Attachment) else value
        yield Vector(
            id=f"{trial.format}/{case.name}",
            stream_class=case.stream_class,
            directions=(trial.direction,),
            parameters=parameters,
            requirements=case.requirements,
            exercises=(),
            purpose=case.purpose,
            origin=case.origin,
            plain=case.plain,
            encoded=case.encoded,
            fault_bit=case.fault_bit,
            pieces=case.pieces,
            folder=self.scratch,
        )
        for file in files:
            file.unlink(missing_ok=True)
