"""One run of the fuzzer: search, shrink, and confirm."""

import math
import time
from collections import Counter
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace

from hypothesis.configuration import set_hypothesis_home_dir

from lzconform.adapters import Implementation
from lzconform.fuzz.examiner import Difference, Enough, Examiner
from lzconform.fuzz.search import Lane, Search
from lzconform.fuzz.shrinking import Shrinker
from lzconform.run.settings import Settings
from lzconform.run.verdicts import FAULTS, Outcome
from lzconform.support.errors import SetupError
from lzconform.support.interrupts import scratch_folder
from lzspec import FORMATS


@dataclass
class Findings:
    counts: dict[Lane, Counter[Outcome]] = field(default_factory=dict)
    difference: Difference | None = None
    first_size: int = 0
    """Bytes of input before shrinking."""
    notes: list[str] = field(default_factory=list)
    interrupted: bool = False


class Campaign:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.profile = settings.profile()
        self.timeout = settings.timeout or self.profile.timeout
        self.lanes: list[Lane] = [
            (name, direction)
            for name in FORMATS
            if name in self.profile.formats and name in (settings.formats or FORMATS)
            for direction in self.profile.formats[name].directions
            if settings.direction in (None, direction)
        ]
        if not self.lanes:
            raise SetupError("nothing was tested: the implementation supports nothing of this selection")
        self.formats = list(dict.fromkeys(name for name, _ in self.lanes))
        self.implementation = Implementation(self.profile)

    def run(self, seed: int, seconds: float | None, most_cases: int | None, say: Callable[[str], None]) -> Findings:
        deadline = time.monotonic() + (seconds or math.inf)
        with scratch_folder() as scratch, closing(self.implementation):
            self.implementation.check_runnable(self.formats)
            examiner = Examiner(self.implementation, self.settings.level, self.timeout, deadline, scratch)
            search = Search(examiner, self.lanes, most_cases, say)
            findings = Findings(search.counts)
            set_hypothesis_home_dir(scratch / "hypothesis")  # It keeps caches there, even with no database.
            try:
                search.run(seed)
                if search.shrinker:
                    if not search.shrinker.polish():
                        findings.notes.append("Shrinking stopped at its budget, so a smaller case may exist.")
                    findings.difference = self._confirm(search.shrinker, examiner, findings.notes)
                elif examiner.unanswered >= 1:
                    findings.notes.append(
                        f"The last call had run for {examiner.unanswered:.0f} s when the time was up. "
                        "If it hangs, a shorter --timeout or a longer --time will show it."
                    )
            except KeyboardInterrupt:
                findings.interrupted = True
            finally:
                set_hypothesis_home_dir(None)
        if shrinker := search.shrinker:
            findings.first_size = len(shrinker.first.trial.input)
            findings.difference = findings.difference or _surest(shrinker)
        return findings

    def _confirm(self, shrinker: Shrinker, examiner: Examiner, notes: list[str]) -> Difference:
        """Try the result as `run` will: in a new process, and with the full timeout."""
        with suppress(Enough):
            for difference in [shrinker.best] + [shrinker.first] * (shrinker.first is not shrinker.best):
                if shrinker.hangs and difference is shrinker.first:
                    return difference  # It has had the full timeout already.
                with closing(Implementation(self.profile)) as fresh:
                    verdict = replace(examiner, implementation=fresh).examine(difference.trial)
                if verdict and verdict.outcome in FAULTS:
                    return Difference(difference.trial, verdict)
            notes.append(
                "The case passed when it was tried again by itself, so it may not replay. "
                "Look for state that outlives a request, uninitialised memory or a race."
            )
        return _surest(shrinker)


def _surest(shrinker: Shrinker) -> Difference:
    """A shrunk hang has had only a short timeout, so it counts for nothing until it is confirmed."""
    return shrinker.first if shrinker.hangs else shrinker.best
