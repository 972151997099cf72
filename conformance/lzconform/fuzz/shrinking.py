"""Cuts a trial down, and keeps the simplest that fails as the first did."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import groupby

from bitarray import bitarray

from lzconform.diagnosis.shrinking import cut_end, cut_inside
from lzconform.fuzz.examiner import Difference, Enough, Examiner
from lzconform.fuzz.trial import LARGEST_TRACED, Trial
from lzconform.run.verdicts import Outcome
from lzspec import EncodeError, ParameterError

EFFORT = 3000
"""In small trials. Counting these, not seconds, gives one result for a seed on any machine."""
BYTES_WORTH_A_TRIAL = {True: 20_000, False: 2000}
"""With the native engine, and without."""
TRIALS_WORTH_A_HANG = 120
PATIENCE = 0.5
"""Seconds that count as a hang while shrinking one. The result is then tried with the full timeout."""
MOST_CUTS = 32
"""A long input that needs each of so many parts has a fault of size or distance, and stays as it is."""
LONGEST_SIMPLIFIED = 64
LONGEST_CUT_INSIDE = 300


class Shrinker:
    def __init__(self, first: Difference, examiner: Examiner) -> None:
        self.first = self.best = first
        self.hangs = first.verdict.outcome is Outcome.TIMEOUT
        terms = examiner.terms
        if self.hangs:
            deadline = terms.deadline - first.verdict.time_limit - PATIENCE
            examiner = examiner.on_terms(timeout=min(terms.timeout, PATIENCE), deadline=deadline)
        self.examiner = examiner
        self.codec = terms.source.authority.first(first.trial.format)
        self.effort = EFFORT
        self.tried: set[str] = set()

    def run(self) -> bool:
        """Returns whether it came to an end within its budgets."""
        with suppress(Enough):
            while True:
                before = self.best
                self._drop_options()
                cut_end(self.best.trial.input, self._try_input)
                if before.trial.direction == "decode":
                    self._cut_data()
                    self._cut(_token_starts)
                self._cut(lambda trial: range(0, 8 * len(trial.input), 8))
                self._simplify_bytes()
                if self.best is before:
                    return True
        return False

    def _spend(self, size: int) -> None:
        self.effort -= 1 + size // BYTES_WORTH_A_TRIAL[self.examiner.terms.source.authority.native]
        if self.effort < 0:
            raise Enough

    def _try(self, trial: Trial) -> bool:
        if trial.complexity >= self.best.trial.complexity or trial.name in self.tried:
            return False
        self.tried.add(trial.name)
        self._spend(len(trial.input))
        if not (verdict := self.examiner.examine(trial)):
            return False
        self.effort -= TRIALS_WORTH_A_HANG * (verdict.outcome is Outcome.TIMEOUT)
        if (verdict.outcome, verdict.reply.mishap) != (self.first.verdict.outcome, self.first.verdict.reply.mishap):
            return False
        self.best = Difference(trial, verdict)
        return True

    def _try_input(self, content: bytes) -> bool:
        return self._try(replace(self.best.trial, input=content))

    def _try_data(self, data: bytes) -> bool:
        self._spend(len(data))
        with suppress(EncodeError):
            return self._try_input(self.examiner.in_time(lambda: self.codec.encode(data, **self.best.trial.parameters)))
        return False

    def _drop_options(self) -> None:
        self._try(replace(self.best.trial, pieces=False))
        for name in self.best.trial.parameters:
            trial = self.best.trial
            rest = {key: value for key, value in trial.parameters.items() if key != name}
            with suppress(ParameterError):  # One parameter can need another.
                self.codec.encode(b"", **rest)
                self._try(replace(trial, parameters=rest))

    def _cut(self, places: Callable[[Trial], Sequence[int]]) -> None:
        """Delete the bits between places: first many at a time, then fewer."""
        starts = places(self.best.trial)
        width = len(starts)
        while width and (len(starts) <= LARGEST_TRACED or width * MOST_CUTS >= len(starts)):
            end = len(starts)
            while end > 0:
                bits, start = bitarray(self.best.trial.input), max(end - width, 0)
                del bits[starts[start] : starts[end] if end < len(starts) else None]
                # The old padding can make a byte too many.
                if any(map(self._try_input, (bits.tobytes(), bits.tobytes()[: len(bits) // 8]))):
                    starts = places(self.best.trial)
                end = min(start, len(starts))
            width = width // 2 if width > 4 else width - 1

    def _cut_data(self) -> None:
        """Try the canonical streams of less data, whose counts and sizes agree again as a cut stream's do not."""
        if (data := self.best.verdict.check.vector.plain) is None:
            return
        data = cut_end(data, self._try_data)
        if len(data) <= LONGEST_CUT_INSIDE:
            cut_inside(data, len(data), self._try_data)

    def _simplify_bytes(self) -> None:
        """Make each value 00 or `a` wherever it stands, which keeps the repeats."""
        if len(self.best.trial.input) <= LONGEST_SIMPLIFIED:
            for value in sorted(set(self.best.trial.input)):
                any(self._try_input(self.best.trial.input.replace(bytes([value]), new)) for new in (b"\0", b"a"))


def _token_starts(trial: Trial) -> list[int]:
    traced = trial.fields(10 * LARGEST_TRACED) if len(trial.input) <= LARGEST_TRACED else []
    return [next(fields).position for _, fields in groupby(traced, key=lambda field: field.token)]
