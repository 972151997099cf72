"""When more tests of a format and direction would only cost time. What is left out counts as not run."""

from collections import Counter

from lzconform.run.verdicts import FAULTS, Check, Outcome

MOST_TIMEOUTS = 4
MOST_FAILED_SWEEPS = 40
MOST_FAILED_BYTES = 2 * 1024 * 1024
"""The reference has to confirm each failure, at its own speed."""


class Patience:
    def __init__(self) -> None:
        self.timeouts: Counter[tuple[str, str]] = Counter()
        self.answered: set[tuple[str, str]] = set()
        self.spent: Counter[tuple[str, str]] = Counter()
        """By failed sweeps, in bytes."""

    def note(self, check: Check, answer: str, outcome: str) -> None:
        """`outcome` is the answer, unless that is a known failure."""
        if answer == Outcome.TIMEOUT:
            self.timeouts[check.part] += 1
        elif answer not in (Outcome.UNSUPPORTED, Outcome.NOT_RUN):
            self.answered.add(check.part)
        if check.vector.depth == "full" and outcome in FAULTS:
            allowed = MOST_TIMEOUTS if outcome == Outcome.TIMEOUT else MOST_FAILED_SWEEPS
            self.spent[check.part] += max(check.vector.size, MOST_FAILED_BYTES // allowed + 1)

    def has_had_enough(self, check: Check) -> bool:
        never_answers = self.timeouts[check.part] >= MOST_TIMEOUTS and check.part not in self.answered
        return never_answers or (check.vector.depth == "full" and self.spent[check.part] >= MOST_FAILED_BYTES)

    def notes(self) -> list[str]:
        return [
            f"The sweeps of {name} ({direction}) stopped early, as enough of them had failed."
            for (name, direction), spent in self.spent.items()
            if spent >= MOST_FAILED_BYTES
        ]
