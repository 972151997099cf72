"""Runs hypothesis in short rounds, over each format and direction in turn, until a difference shows."""

import gc
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import cycle
from random import Random
from typing import TypeAlias

from hypothesis import HealthCheck, Phase, Verbosity, given, seed, settings
from hypothesis.errors import Flaky

from lzconform.fuzz.examiner import Difference, Enough, Examiner
from lzconform.fuzz.shrinking import Shrinker
from lzconform.fuzz.strategy import trials
from lzconform.fuzz.support import Support
from lzconform.fuzz.trial import Trial
from lzconform.run.verdicts import FAULTS, Outcome
from lzconform.support.interrupts import check_interrupts
from lzconform.vectors import Direction

Lane: TypeAlias = tuple[str, Direction]

SMALL_ROUNDS = ((0, 9), (30, 9), (0, 9), (30, 9), (400, 9))
MIDDLE_ROUNDS = (*SMALL_ROUNDS * 2, (1500, 5), *SMALL_ROUNDS * 2, (6000, 4))
ROUNDS = (*MIDDLE_ROUNDS, (80_000, 3))
"""Scale and number of trials. The scales pass each size at which state is apt to wrap: 2^8, 2^12 and 2^16.

The first trial of a round is always the empty one. From the tenth, hypothesis would mostly vary earlier trials.
"""
MOST_REMEMBERED = 200_000


class _Fails(Exception):
    """What hypothesis shrinks."""


class _Trouble(BaseException):
    """Carries an error of the run itself, such as a program that has gone, past hypothesis."""


class Search:
    def __init__(
        self, examiner: Examiner, lanes: list[Lane], most_cases: int | None, say: Callable[[str], None]
    ) -> None:
        self.say = say
        self.collector_callbacks = list(gc.callbacks)
        self.examiner = examiner
        self.most_cases = most_cases
        self.counts: dict[Lane, Counter[Outcome]] = {lane: Counter() for lane in lanes}
        formats = examiner.implementation.profile.formats
        self.support = {lane: Support(lane[0], formats[lane[0]]) for lane in lanes}
        self.seen: set[str] = set()
        self.shrinker: Shrinker | None = None
        """Holds the difference, once there is one."""

    def total(self) -> Counter[Outcome]:
        return sum(self.counts.values(), Counter())

    def run(self, first_seed: int) -> None:
        lanes, seeds = list(self.counts), Random(first_seed)
        with suppress(Enough, _Fails):
            for scale, count in cycle(ROUNDS):
                for lane in lanes:
                    self._round(lane, scale, count, seeds.getrandbits(64))
                # A round starts with the default parameters, so a lane with no pass by now is wholly unsupported.
                lanes = [lane for lane in lanes if self.counts[lane][Outcome.PASS]]
                if not lanes:
                    return

    def _round(self, lane: Lane, scale: int, count: int, round_seed: int) -> None:
        # A copy, since within a round the same decisions have to give the same trial.
        support = replace(self.support[lane], declined=dict(self.support[lane].declined))

        @seed(round_seed)
        @settings(
            max_examples=count,
            database=None,
            deadline=None,
            derandomize=False,
            phases=(Phase.generate, Phase.shrink),
            print_blob=False,
            report_multiple_bugs=False,
            suppress_health_check=list(HealthCheck),
            verbosity=Verbosity.quiet,
        )
        @given(trials(support, lane[1], scale, damaged=self.examiner.level != "core", salt=round_seed))
        def agrees(trial: Trial | None) -> None:
            # Hypothesis times the garbage collector with a callback, where Python would swallow a Ctrl-C or an alarm.
            gc.callbacks[:] = self.collector_callbacks
            check_interrupts()
            try:
                fails = trial and (self.shrinker.fails(trial) if self.shrinker else self._differs(trial))
            except Exception as error:
                raise _Trouble(error) from None
            if fails:
                raise _Fails

        try:
            agrees()
        except _Trouble as trouble:
            raise trouble.args[0] from None
        except Flaky:  # A trial passed once and failed later. The failure stands.
            if not self.shrinker:
                raise
            raise _Fails from None
        finally:
            check_interrupts()  # Hypothesis can swallow one, or turn it into an error of its own.

    def _differs(self, trial: Trial) -> bool:
        if self.total().total() == self.most_cases:
            raise Enough
        if trial.name in self.seen:
            return False
        if len(self.seen) == MOST_REMEMBERED:
            self.seen.clear()
        self.seen.add(trial.name)
        if verdict := self.examiner.examine(trial):
            self.counts[trial.format, trial.direction][verdict.outcome] += 1
            if verdict.outcome in FAULTS:
                self.shrinker = Shrinker(Difference(trial, verdict), self.examiner)
                self.say(f"Shrinking a difference in {trial.format} {trial.direction}: {verdict.outcome}\n")
            else:
                self.support[trial.format, trial.direction].learn(trial, verdict.outcome, self.examiner)
        return self.shrinker is not None
