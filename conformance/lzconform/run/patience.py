"""When more tests of a format and direction would only cost time. What is left out counts as not run."""

from collections import Counter

from lzconform.run.verdicts import FAULTS, Check, Outcome

MOST_TIMEOUTS = 4
MOST_FAILED_SWEEPS = 40
MOST_FAILED_BYTES = 8 * 1024 * 1024
"""The reference has to confirm each failure, at its own speed."""


class Patience:
    def __init__(self) -> None:
        self.timeouts: Counter[tuple[str, str]] = Counter()
        self.answered: set[tuple[str, str]] = set()
        self.spent: Counter[tuple[str, str]] = Counter()
        """By failed sweeps, in bytes."""

    def note_answer(self, check: Check, outcome: Outcome) -> None:
        if outcome is Outcome.TIMEOUT:
            self.timeouts[check.part] += 1
        elif outcome is not Outcome.UNSUPPORTED:
            self.answered.add(check.part)

    def never_answers(self, check: Check) -> bool:
        return self.timeouts[check.part] >= MOST_TIMEOUTS and check.part not in self.answered

    def note_result(self, check: Check, outcome: str) -> None:
        if check.vector.depth == "full" and outcome in FAULTS:
            allowed = MOST_TIMEOUTS if outcome == Outcome.TIMEOUT else MOST_FAILED_SWEEPS
            self.spent[check.part] += max(check.vector.size, MOST_FAILED_BYTES // allowed + 1)

    def has_had_enough(self, check: Check) -> bool:
        return check.vector.depth == "full" and self.spent[check.part] >= MOST_FAILED_BYTES

    def notes(self) -> list[str]:
        return [
            f"The sweeps of {name} ({direction}) stopped early, as enough of them had failed."
            for (name, direction), spent in self.spent.items()
            if spent >= MOST_FAILED_BYTES
        ]
