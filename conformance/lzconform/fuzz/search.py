"""Tries cases, over each format and direction in turn, until the first of them shows a difference.

Results are taken in the order of the cases, and what they teach is applied only between stages of a fixed length. So
neither the timing nor the number of jobs changes a case, or which difference is the first.
"""

import math
from collections import Counter
from dataclasses import dataclass, field
from itertools import islice

from lzconform.adapters.sanitizers import place_of
from lzconform.formats.fuzzing.maker import Kind
from lzconform.fuzz.crew import Crew
from lzconform.fuzz.examiner import Batch, Difference, Examiner, Tried
from lzconform.fuzz.making import Lane, Ticket
from lzconform.run.verdicts import FAULTS, Check, Outcome, fickle

FIRST_STAGE = 16
"""Cases in each lane. Every later stage is as long as all before it."""


@dataclass
class Record:
    """Of one lane."""

    counts: Counter[Outcome] = field(default_factory=Counter)
    answered: dict[frozenset[Kind], Ticket] = field(default_factory=dict)
    """The first case with each combination of parameters that got an answer."""
    unsupported: dict[frozenset[Kind], Ticket] = field(default_factory=dict)

    def declined(self) -> frozenset[Kind]:
        """The parameters that alone can explain an "unsupported"."""
        taken = frozenset().union(*self.answered)
        return frozenset().union(*(kinds - taken for kinds in self.unsupported if len(kinds - taken) == 1))


class Search:
    def __init__(self, examiner: Examiner, lanes: list[Lane]) -> None:
        self.examiner = examiner
        self.records = {lane: Record() for lane in lanes}
        self.difference: Difference | None = None
        self.warnings: dict[str, str] = {}
        self.warned: Counter[str] = Counter()
        self.largest = 0
        self.unanswered = 0.0

    def run(self, crew: Crew, most_cases: int | None) -> None:
        lanes, numbers = list(self.records), range(FIRST_STAGE)
        while lanes and self.examiner.remaining() > 0:
            left = most_cases and most_cases - sum(record.counts.total() for record in self.records.values())
            if left == 0:
                return
            declined = {lane: self.records[lane].declined() for lane in lanes}
            tickets = (Ticket(lane, number, declined[lane]) for number in numbers for lane in lanes)
            for batch in crew.work_through(islice(tickets, left)):
                self._take_in(batch)
                if self.difference:
                    return
            lanes = [lane for lane in lanes if self.records[lane].answered]
            numbers = range(numbers.stop, 2 * numbers.stop)

    def _take_in(self, batch: Batch) -> None:
        for ticket, tried in zip(batch.tickets, batch.tried, strict=False):
            self._note(ticket, tried)
            if self.difference:
                return
        if batch.error:
            raise batch.error
        self.difference, self.unanswered = batch.difference, max(self.unanswered, batch.unanswered)

    def _note(self, ticket: Ticket, tried: Tried) -> None:
        record = self.records[ticket.lane]
        record.counts[tried.outcome] += 1
        for warning in tried.warnings:
            self.warned[self.warnings.setdefault(place_of(warning), warning)] += 1
        if tried.outcome is Outcome.UNSUPPORTED:
            record.unsupported.setdefault(tried.kinds, ticket)
        else:
            record.answered.setdefault(tried.kinds, ticket)
            self.largest = max(self.largest, tried.size)
        both = record.unsupported.get(tried.kinds), record.answered.get(tried.kinds)
        if both[0] and both[1] and tried.is_exact and tried.outcome not in FAULTS:
            self._blame(record, both[0], both[1])

    def _blame(self, record: Record, unsupported: Ticket, answered: Ticket) -> None:
        """ "Unsupported" is a difference if any other case with the same arguments was answered."""
        examiner = self.examiner.on_terms(deadline=math.inf)
        (trial, vector), witness = examiner.make(unsupported), examiner.make(answered)
        verdict = fickle(Check(vector, trial.direction), f"{trial.format}/{witness[0].name}")
        record.counts.update({Outcome.UNSUPPORTED: -1, verdict.outcome: 1})
        self.difference = Difference(trial, verdict, witness)
