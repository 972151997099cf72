"""Keeps the simplest trial that fails as the first did, and cuts it down where hypothesis cannot."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import groupby

from bitarray import bitarray

from lzconform.fuzz.examiner import Difference, Enough, Examiner
from lzconform.fuzz.trial import Trial
from lzconform.run.verdicts import Outcome
from lzspec import ParameterError
from lzspec.formats import codec

EFFORT = 1500
"""Small trials for each stage. Counting these, not seconds, gives one result for a seed on any machine."""
BYTES_WORTH_A_TRIAL = 2000
TRIALS_WORTH_A_HANG = 60
PATIENCE = 0.5
"""Seconds that count as a hang while shrinking one. The result is then tried with the full timeout."""
LONGEST_SIMPLIFIED = 64


class Shrinker:
    def __init__(self, first: Difference, examiner: Examiner) -> None:
        self.first = self.best = first
        self.hangs = first.verdict.outcome is Outcome.TIMEOUT
        self.examiner = replace(examiner)
        if self.hangs:
            self.examiner.timeout = min(examiner.timeout, PATIENCE)
            self.examiner.deadline -= examiner.timeout + PATIENCE
        self.deadline = self.examiner.deadline
        self.examiner.deadline = (time.monotonic() + self.deadline) / 2  # Hypothesis leaves time for `polish`.
        self.effort = EFFORT
        # Hypothesis needs the same answer each time, which a flaky program would not give.
        self.known = {first.trial.name: True}

    def fails(self, trial: Trial) -> bool:
        """Raises Enough when the stage has had its share."""
        self.effort -= 1 + len(trial.input) // BYTES_WORTH_A_TRIAL
        if self.effort < 0:
            raise Enough
        if trial.name not in self.known:
            verdict = self.examiner.examine(trial)
            self.known[trial.name] = verdict is not None and verdict.outcome is self.first.verdict.outcome
            if verdict and verdict.outcome is Outcome.TIMEOUT:
                self.effort -= TRIALS_WORTH_A_HANG
            if verdict and self.known[trial.name] and trial.complexity < self.best.trial.complexity:
                self.best = Difference(trial, verdict)
        return self.known[trial.name]

    def polish(self) -> bool:
        """Work on the input itself, since hypothesis cannot reach into a seeded stretch. Returns whether it ended."""
        self.effort, self.examiner.deadline = 2 * EFFORT, self.deadline
        with suppress(Enough):
            while True:
                before = self.best
                self._drop_options()
                if before.trial.direction == "decode":
                    self._cut(_token_starts)
                    self._cut_data()
                self._cut(lambda trial: list(range(0, 8 * len(trial.input), 8)))
                self._simplify_bytes()
                if self.best is before:
                    return True
        return False

    def _try(self, trial: Trial) -> bool:
        return trial.complexity < self.best.trial.complexity and self.fails(trial)

    def _drop_options(self) -> None:
        self._try(replace(self.best.trial, pieces=False))
        for name in self.best.trial.parameters:
            trial = self.best.trial
            rest = {key: value for key, value in trial.parameters.items() if key != name}
            with suppress(ParameterError):  # One parameter can need another.
                codec(trial.format).encode(b"", **rest)
                self._try(replace(trial, parameters=rest))

    def _cut(self, places: Callable[[Trial], list[int]]) -> None:
        """Delete the bits between places: first many at a time, then fewer."""
        starts = places(self.best.trial)
        width = len(starts)
        while width:
            end = len(starts)
            while end > 0:
                bits, start = bitarray(self.best.trial.input), max(end - width, 0)
                del bits[starts[start] : starts[end] if end < len(starts) else None]
                # The old padding can make a byte too many.
                shorter = dict.fromkeys((bits.tobytes(), bits.tobytes()[: len(bits) // 8]))
                if any(self._try(replace(self.best.trial, input=each)) for each in shorter):
                    starts = places(self.best.trial)
                end = min(start, len(starts))
            width = width // 2 if width > 4 else width - 1

    def _cut_data(self) -> None:
        """Try the canonical streams of less data, whose counts and sizes agree again as a cut stream's do not."""
        trial = self.best.trial
        data = case.plain if (case := trial.case()) else None
        if data is None or len(data) > BYTES_WORTH_A_TRIAL:
            return
        width = len(data)
        while width:
            for start in reversed(range(0, len(data), width)):
                less = data[:start] + data[start + width :]
                encoded = replace(trial, direction="encode", input=less).case()
                if encoded and encoded.encoded is not None and self._try(replace(trial, input=encoded.encoded)):
                    data = less
            width //= 2

    def _simplify_bytes(self) -> None:
        """Make each value 00 or `a` wherever it stands, which keeps the repeats."""
        if len(self.best.trial.input) <= LONGEST_SIMPLIFIED:
            for value in sorted(set(self.best.trial.input)):
                trial = self.best.trial
                any(self._try(replace(trial, input=trial.input.replace(bytes([value]), new))) for new in (b"\0", b"a"))


def _token_starts(trial: Trial) -> list[int]:
    return [next(fields).position for _, fields in groupby(trial.fields(), key=lambda field: field.token)]
