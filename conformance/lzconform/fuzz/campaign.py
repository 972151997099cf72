"""One run of the fuzzer: search, shrink, and try again."""

import math
import time
from collections.abc import Callable
from contextlib import closing, suppress

from lzconform.adapters import NATIVE, REFERENCE, Implementation
from lzconform.adapters.profile import Profile
from lzconform.fuzz.crew import Crew
from lzconform.fuzz.examiner import Difference, Enough, Examiner, Terms
from lzconform.fuzz.making import Lane, Source
from lzconform.fuzz.search import Search
from lzconform.fuzz.shrinking import Shrinker
from lzconform.run.authority import Authority
from lzconform.run.engine import cores
from lzconform.run.settings import Settings
from lzconform.run.verdicts import FAULTS
from lzconform.support.errors import SetupError
from lzspec import FORMATS


class Campaign:
    def __init__(self, settings: Settings, seed: int, seconds: float | None) -> None:
        self.settings = settings
        self.profile = profile = settings.profile()
        lanes: list[Lane] = [
            (name, direction)
            for name in FORMATS
            if name in profile.formats and name in (settings.formats or FORMATS)
            for direction in profile.formats[name].directions
            if settings.direction in (None, direction)
        ]
        if not lanes:
            raise SetupError("nothing was tested: the implementation supports nothing of this selection")
        self.formats = list(dict.fromkeys(name for name, _ in lanes))
        self.implementation = Implementation(profile)
        self.jobs = settings.jobs or (cores() if self.implementation.parallel or profile is REFERENCE else 1)
        source = Source(seed, profile, settings.level != "core", Authority(_engine_may_judge(profile)))
        deadline = time.monotonic() + (seconds or math.inf)
        terms = Terms(source, settings.level, settings.timeout or profile.timeout, settings.fail_on_warnings, deadline)
        self.examiner = Examiner(self.implementation, terms)
        self.search = Search(self.examiner, lanes)
        self.difference: Difference | None = None
        """The search's, once it is shrunk."""
        self.notes: list[str] = []
        self.parting_words = b""
        self.interrupted = False

    def run(self, most_cases: int | None, say: Callable[[str], None]) -> None:
        try:
            with closing(self.implementation):
                self.implementation.check_runnable(self.formats)
                with closing(Crew(self.examiner, self.jobs)) as crew:
                    self.search.run(crew, most_cases)
                    if not self.search.difference:
                        self.parting_words = crew.dismiss()
                if (first := self.search.difference) and not first.witness:
                    say(f"Shrinking a difference in {' '.join(first.verdict.check.part)}: {first.verdict.outcome}\n")
                    self._shrink(Shrinker(first, self.examiner))
        except KeyboardInterrupt:
            self.interrupted = True
        self.difference = self.difference or self.search.difference
        self.parting_words += self.implementation.parting_words()

    def _shrink(self, shrinker: Shrinker) -> None:
        try:
            if not shrinker.run():
                self.notes.append("Shrinking stopped at its budget, so a smaller case may exist.")
        finally:  # A shrunk hang has had only a short timeout, so it counts for nothing yet.
            self.difference = shrinker.first if shrinker.hangs else shrinker.best
        with suppress(Enough):
            self._try_again(shrinker)

    def _try_again(self, shrinker: Shrinker) -> None:
        """As `run` will: in a new process, and with the full timeout."""
        for difference in [shrinker.best] + [shrinker.first] * (shrinker.first is not shrinker.best):
            if shrinker.hangs and difference is shrinker.first:
                return  # It has had the full timeout already.
            with closing(Implementation(self.profile)) as fresh:
                verdict = Examiner(fresh, self.examiner.terms).examine(difference.trial)
            if verdict and verdict.outcome in FAULTS:
                self.difference = Difference(difference.trial, verdict)
                return
        self.notes.append(
            "The case passed when it was tried again by itself, so it may not replay. Look for state that outlives a "
            "request, uninitialised memory, a race, or a file that calls share (try --jobs 1)."
        )


def _engine_may_judge(profile: Profile) -> bool:
    """The reference is tested without the engine, and the engine would only agree with itself."""
    if profile is REFERENCE or profile is NATIVE:
        return False
    from lzspec import fast

    return fast.AVAILABLE
