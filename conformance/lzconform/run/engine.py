"""One run: from settings, through verdicts, to a report. Both front ends drive this class."""

import os
import threading
from collections.abc import Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import closing
from dataclasses import replace
from functools import partial

from lzconform.adapters import REFERENCE, REFERENCE_IN_PARALLEL, Implementation
from lzconform.adapters.by_hand import shell_line
from lzconform.adapters.sanitizers import fault_in, warnings_in
from lzconform.diagnosis.failure import describe_failure
from lzconform.run.authority import Authority, confirm
from lzconform.run.known_failures import KnownFailures
from lzconform.run.pace import forecast, time_limit
from lzconform.run.patience import Patience
from lzconform.run.results import Report, Result, answer_of, id_of
from lzconform.run.scope import find_scope
from lzconform.run.settings import Settings, checks_of
from lzconform.run.suite import load_suite
from lzconform.run.summary import Coverage, build_report
from lzconform.run.verdicts import ANSWERS, FAULTS, Check, Outcome, Verdict, fail_on_warnings, fickle, judge
from lzconform.support.errors import SetupError
from lzconform.support.interrupts import TICK, check_interrupts, held, interrupted, shielded
from lzconform.support.outputs import check_writable
from lzconform.support.paths import is_ours
from lzspec import FORMATS


class Run:
    def __init__(self, settings: Settings) -> None:
        """Find everything that can be wrong with the set-up, before any vector runs."""
        self.settings = settings
        self.jobs = settings.jobs or cores()
        profile = settings.profile()
        self.is_reference = profile is REFERENCE
        self.authority = Authority(native=not self.is_reference)
        if self.is_reference and self.jobs > 1:
            profile = REFERENCE_IN_PARALLEL
        self.timeout = settings.timeout or profile.timeout
        known = settings.known_failures or profile.known_failures
        if target := settings.write_known_failures:
            check_writable(target)
            known = target if target.exists() else None
        # Only the whole set can tell a stale entry from one outside the selection.
        wanted = settings.only if settings.depth == "quick" and not known else ()
        self.vector_set = load_suite(settings.vectors, FORMATS if known else settings.formats_in_reach(), wanted=wanted)
        everything = checks_of(self.vector_set.vectors)
        # A run on other vectors must not take the suite's own entries for stale, and drop them.
        ours = checks_of(load_suite().vectors) if known and not is_ours(settings.vectors) else []
        self.known = KnownFailures(known, {check.id for check in everything + ours})
        if target and not self.known.is_a_list():
            raise SetupError(f"{target} names no test, and may be another file; remove it or choose another name")
        self.selection = settings.select(everything, "quick" if self.is_reference else "full")
        self.checks = self.selection.checks
        self.implementation = Implementation(profile)
        self.implementation.check_runnable(settings.formats or list(FORMATS))
        self.pool: ThreadPoolExecutor | None = None
        self.started: dict[str, Future[Result]] = {}
        self.patience = Patience()
        self.patience_ahead = Patience()
        """Of the jobs, which run ahead of `result`. It only spares them work whose result would be dropped."""
        self.stopped = threading.Event()

    @held()
    def start(self, checks: Iterable[Check]) -> None:
        """Begin these checks in parallel, if the implementation allows it. `result` then waits for them."""
        if self.implementation.parallel and self.jobs > 1:
            self.pool = ThreadPoolExecutor(self.jobs)
            self.started = {check.id: self.pool.submit(self._run, check) for check in checks}

    def result(self, check: Check) -> Result:
        """Ask in the order of the checks, and the results are the same for any number of jobs."""
        result = self._wait_for(check)
        if result["outcome"] != Outcome.UNSUPPORTED and self.patience.has_had_enough(check):
            return _result(check, Outcome.NOT_RUN)
        self.patience.note(check, answer_of(result), result["outcome"])
        return result

    def _wait_for(self, check: Check) -> Result:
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
        if not self.implementation.route(check.request(0)):
            return _result(check, Outcome.UNSUPPORTED)
        if self.patience.has_had_enough(check) or self.patience_ahead.has_had_enough(check):
            return _result(check, Outcome.NOT_RUN)
        verdict = self.ask(check.built(), self.implementation, self.authority)
        self.patience_ahead.note(check, verdict.outcome, self._with_known(verdict))
        return _result(check, Outcome.NOT_RUN) if self.stopped.is_set() else self._record(verdict)

    def ask(self, check: Check, implementation: Implementation, authority: Authority) -> Verdict:
        """Put any check to the implementation, on the terms of this run."""
        limit = time_limit(self.timeout, check.vector.size)
        verdict = judge(check, implementation, self.settings.level, limit, authority)
        return fail_on_warnings(verdict) if self.settings.fail_on_warnings else verdict

    def _with_known(self, verdict: Verdict) -> Outcome:
        if self.settings.write_known_failures:
            return Outcome.KNOWN_FAILURE if verdict.outcome in FAULTS else verdict.outcome
        return self.known.apply(verdict.check.id, verdict.outcome)

    def _record(self, verdict: Verdict) -> Result:
        check, outcome = verdict.check, self._with_known(verdict)
        result = _result(check, outcome)
        result["level"], result["seconds"] = verdict.level, round(verdict.seconds, 4)
        if warnings := warnings_in(verdict.reply.messages):
            result["warnings"] = warnings
        if verdict.refused:
            result["refused"] = True
        if verdict.outcome in FAULTS:
            if outcome in FAULTS and not verdict.reply.mishap:
                confirm(check.vector, check.direction, stream_matters=verdict.level == "canonical")
            shell = shell_line(self.implementation, check.vector, check.request(0))
            result["failure"] = describe_failure(
                verdict, self.settings.command_for(check), shell, in_full=check.vector.depth == "quick"
            )
        return result

    @shielded()
    def close(self) -> None:
        """Stop every program and thread, whether or not the run has finished."""
        self.stopped.set()
        if self.pool:
            self.pool.shutdown(wait=False, cancel_futures=True)
        self.implementation.close()
        if self.pool:
            self.pool.shutdown()

    def cost_of_sweeps(self, results: Iterable[Result]) -> str:
        """In words, going by the results so far. Nothing for an implementation that is fast enough."""
        by_id = {id_of(result): result for result in results}
        pairs = [(check, by_id[check.id]) for check in self.checks if check.id in by_id]
        return forecast(pairs, self.selection.sweeps, self.jobs if self.implementation.parallel else 1)

    def checks_slowly(self, results: Iterable[Result]) -> bool:
        """Whether the reference will have to read an encoder's sweeps, which `cost_of_sweeps` leaves out."""
        encodes = any(each["direction"] == "encode" and each["outcome"] != Outcome.UNSUPPORTED for each in results)
        return encodes and not self.is_reference and not self.authority.is_fast

    def conclude(self, check_ids: Iterable[str], results: Iterable[Result], parting_words: bytes = b"") -> Report:
        """Make the report on some checks, once the run is closed. A check with no result was not run."""
        wanted, by_id = set(check_ids), {id_of(result): result for result in results}
        checks = [check for check in self.checks if check.id in wanted]
        pairs = self._without_fickleness(
            [(each, by_id.get(each.id) or _result(each, Outcome.NOT_RUN)) for each in checks]
        )
        by_id = {check.id: result for check, result in pairs}
        settings, selection, profile = self.settings, self.selection, self.implementation.profile
        if target := settings.write_known_failures:
            try:
                self.known.write(target, by_id)
            except OSError as error:
                raise SetupError(f"cannot write {target}: {error.strerror}") from None
        ours = is_ours(settings.vectors)
        coverage = Coverage(
            level=settings.level,
            depth=selection.depth if ours else "quick",
            scope=find_scope(pairs, selection.whole if ours else (), profile),
            is_selection=bool(settings.only or selection.skipped) or len(checks) < len(self.checks) or not ours,
            skipped=selection.skipped,
        )
        notes = self.patience.notes()
        if selection.depth == "quick" and not self.is_reference and (cost := self.cost_of_sweeps(by_id.values())):
            notes.append(f"At this speed --depth full would take {cost} more.")
        late = fault_in(parting_words + self.implementation.parting_words(), settings.fail_on_warnings)
        problems = [] if settings.write_known_failures else self.known.problems(by_id)
        report = build_report(profile.name, self.vector_set.version, coverage, pairs, problems, notes, late)
        if report["findings"] and not interrupted():
            self._follow_up(report, pairs)
        return report

    def _follow_up(self, report: Report, pairs: list[tuple[Check, Result]]) -> None:
        """With one call at a time, in programs of its own, so that no failure hangs on what else is running."""
        from lzconform.diagnosis.follow_up import FollowUp
        from lzconform.run.shrunk import keep_shrunk

        authority = replace(self.authority, confirms=False)
        with closing(Implementation(self.implementation.profile)) as alone:
            ask = partial(self.ask, implementation=alone, authority=authority)
            keep = partial(keep_shrunk, settings=self.settings, implementation=alone, notes=report["notes"])
            FollowUp(ask, keep, authority, pairs, self.selection.whole).revise(report["findings"])

    def _without_fickleness(self, pairs: list[tuple[Check, Result]]) -> list[tuple[Check, Result]]:
        """ "Unsupported" fails wherever any other test with the same arguments was answered."""
        answered = {
            check.arguments: check.id
            for check, result in reversed(pairs)
            if answer_of(result) in ANSWERS and not ("failure" in result and result["failure"]["setup"])
        }
        return [
            (check, self._record(replace(fickle(check.built(), answered[check.arguments]), seconds=result["seconds"])))
            if result["outcome"] == Outcome.UNSUPPORTED and check.arguments in answered
            else (check, result)
            for check, result in pairs
        ]


def _result(check: Check, outcome: Outcome) -> Result:
    return Result(id=check.vector.id, direction=check.direction, level=check.level, outcome=outcome.value, seconds=0)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
