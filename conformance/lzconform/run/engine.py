"""One run: from settings, through verdicts, to a report. Both front ends drive this class."""

import os
import threading
from collections import Counter
from collections.abc import Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from pathlib import Path

from lzconform.adapters import REFERENCE, REFERENCE_IN_PARALLEL, Implementation
from lzconform.diagnosis.failure import describe_failure
from lzconform.reports import check_destination, write_report
from lzconform.reports.build import build_report
from lzconform.run.known_failures import KnownFailures
from lzconform.run.results import Report, Result, id_of
from lzconform.run.settings import Settings, matches
from lzconform.run.verdicts import FAULTS, Check, Outcome, judge
from lzconform.support.errors import SetupError
from lzconform.support.interrupts import TICK, check_interrupts, held, shielded
from lzconform.vectors import load_vectors
from lzspec import FORMATS

GIVE_UP_AFTER = 4
"""Timeouts in one format and direction, with no answer at all, after which the rest would only waste hours."""


class Run:
    def __init__(self, settings: Settings) -> None:
        """Find everything that can be wrong with the set-up, before any vector runs."""
        self.settings = settings
        self.jobs = settings.jobs or _cores()
        profile = settings.profile()
        if profile is REFERENCE and self.jobs > 1 and os.name == "posix":
            profile = REFERENCE_IN_PARALLEL
        self.timeout = settings.timeout or profile.timeout
        self.known = self._read_known_failures(settings.known_failures or profile.known_failures)
        # Only the whole set can tell a stale entry from one outside the selection.
        self.vector_set = load_vectors(settings.vectors, FORMATS if self.known.entries else settings.formats or FORMATS)
        self.checks = self._select()
        for path in settings.reports.values():
            check_destination(path)
        self.implementation = Implementation(profile)
        self.implementation.check_runnable(settings.formats or list(FORMATS))
        self.pool: ThreadPoolExecutor | None = None
        self.started: dict[str, Future[Result]] = {}
        self.timeouts: Counter[tuple[str, str]] = Counter()
        self.answered: set[tuple[str, str]] = set()
        self.stopped = threading.Event()

    def _select(self) -> list[Check]:
        checks = self.settings.select(self.vector_set.vectors)
        for pattern in self.settings.only:
            if not any(matches(check, pattern) for check in checks):
                raise SetupError(f"--only {pattern} matches no test of this selection; `lzconform list` shows the IDs")
        if not checks:
            raise SetupError("the selection matches no test")
        return checks

    def _read_known_failures(self, path: Path | None) -> KnownFailures:
        if target := self.settings.write_known_failures:
            if not target.parent.is_dir():
                raise SetupError(f"cannot write {target}: there is no such folder")
            return KnownFailures(target if target.exists() else None)
        return KnownFailures(path)

    @held()
    def start(self, checks: Iterable[Check]) -> None:
        """Begin these checks in parallel, if the implementation allows it. `result` then waits for them."""
        if self.implementation.parallel and self.jobs > 1:
            self.pool = ThreadPoolExecutor(self.jobs)
            self.started = {check.id: self.pool.submit(self._run, check) for check in checks}

    def result(self, check: Check) -> Result:
        if check.id not in self.started:
            check_interrupts()
            return self._run(check)
        with held():
            future = self.started.pop(check.id)
            while not future.done():
                wait([future], TICK)
                check_interrupts()
            return future.result()

    def _run(self, check: Check) -> Result:
        result = _not_run(check)
        part = check.vector.format, check.direction
        if self.timeouts[part] >= GIVE_UP_AFTER and part not in self.answered:
            return result
        verdict = judge(check, self.implementation, self.settings.level, self.timeout)
        if verdict.outcome is Outcome.TIMEOUT:
            self.timeouts[part] += 1
        elif verdict.outcome is not Outcome.UNSUPPORTED:
            self.answered.add(part)
        result["level"], result["outcome"] = verdict.level, self._with_known(check, verdict.outcome).value
        if verdict.outcome in FAULTS and not self.stopped.is_set():
            shell = self.implementation.shell_line(check.request(0), str(check.vector.input_path(check.direction)))
            result["failure"] = describe_failure(check, verdict, self.timeout, self.settings.command_for(check), shell)
        return result

    def _with_known(self, check: Check, outcome: Outcome) -> Outcome:
        if self.settings.write_known_failures:
            return Outcome.KNOWN_FAILURE if outcome in FAULTS else outcome
        if check.id not in self.known.check_ids:
            return outcome
        return Outcome.KNOWN_FAILURE if outcome in FAULTS else Outcome.UNEXPECTED_PASS if outcome == "pass" else outcome

    @shielded()
    def close(self) -> None:
        """Stop every program and thread, whether or not the run has finished."""
        self.stopped.set()
        if self.pool:
            self.pool.shutdown(wait=False, cancel_futures=True)
        self.implementation.close()
        if self.pool:
            self.pool.shutdown()

    def conclude(self, check_ids: Iterable[str], results: Iterable[Result]) -> Report:
        """Make the report on some checks, and write the files asked for. A check with no result was not run."""
        wanted, by_id = set(check_ids), {id_of(result): result for result in results}
        pairs = [(check, by_id.get(check.id) or _not_run(check)) for check in self.checks if check.id in wanted]
        all_ids = {f"{vector.id}:{direction}" for vector in self.vector_set.vectors for direction in vector.directions}
        unmatched = [] if self.settings.write_known_failures else self.known.unmatched(all_ids)
        name = self.implementation.profile.name
        report = build_report(name, self.settings.level, self.vector_set.version, pairs, unmatched)
        try:
            if target := self.settings.write_known_failures:
                failed = [key for key, result in by_id.items() if result["outcome"] == Outcome.KNOWN_FAILURE]
                passed = {key for key, result in by_id.items() if result["outcome"] == Outcome.PASS}
                self.known.write(target, failed, passed, all_ids)
            for kind, target in self.settings.reports.items():
                write_report(report, kind, target)
        except OSError as error:
            raise SetupError(f"cannot write {target}: {error.strerror}") from None
        return report


def _not_run(check: Check) -> Result:
    return Result(id=check.vector.id, direction=check.direction, level=check.level, outcome=Outcome.NOT_RUN.value)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
