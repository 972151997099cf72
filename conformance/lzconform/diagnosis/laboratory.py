"""Asks an implementation about variations of one failed test."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from lzconform.formats.script import Script
from lzconform.run.authority import Authority
from lzconform.run.verdicts import FAULTS, Check, Verdict
from lzconform.vectors.sweep import Sweep

MOST_CALLS = 250
MOST_MISHAPS = 2
MOST_BYTES = 300_000_000
MOST_BYTES_BY_REFERENCE = 10_000_000


@dataclass
class Laboratory:
    """Its budget is in calls and bytes, not in time, so that a report is the same on every machine."""

    check: Check
    ask: Callable[[Check], Verdict]
    authority: Authority
    level: str
    """At which the first test failed. A valid stream that is not canonical is another fault than a wrong one."""
    mishaps: int = 0
    calls: int = 0
    bytes_asked: int = 0
    verdicts: dict[Script, Verdict | None] = field(default_factory=dict)

    def fails(self, script: Script) -> bool | None:
        """None if it tells nothing: the script makes no test like the first, or the budget is spent."""
        if script not in self.verdicts:
            self.verdicts[script] = self._try(script)
        verdict = self.verdicts[script]
        return None if verdict is None or verdict.reply.mishap else self._is_fault(verdict)

    def failure(self, script: Script) -> Verdict | None:
        """In full, and whatever is left of the budget."""
        check = self.built(script)
        return verdict if check and self._is_fault(verdict := self._ask(check)) else None

    def built(self, script: Script) -> Check | None:
        vector = self.check.vector
        sweep = Sweep(vector.name, "extreme", vector.purpose, vector.requirements, vector.directions, 0, script)
        unbuilt = replace(vector, sweep=sweep, plain=None, encoded=None, fault_bit=None)
        try:
            vector = unbuilt.built()
        except Exception:  # A step has lost what an earlier one prepared.
            return None
        return Check(
            vector if self.check.direction == "decode" else replace(vector, encoded=None), self.check.direction
        )

    def _is_fault(self, verdict: Verdict) -> bool:
        return verdict.outcome in FAULTS and (verdict.level != "canonical" or self.level == "canonical")

    def _ask(self, check: Check) -> Verdict:
        verdict = self.ask(check)
        self.mishaps += bool(verdict.reply.mishap)
        return verdict

    @property
    def keeps_hanging(self) -> bool:
        """Each time takes the whole time limit."""
        return self.mishaps >= MOST_MISHAPS

    def _try(self, script: Script) -> Verdict | None:
        most_bytes = MOST_BYTES if self.authority.is_fast else MOST_BYTES_BY_REFERENCE
        is_spent = self.calls >= MOST_CALLS or self.bytes_asked >= most_bytes or self.keeps_hanging
        if is_spent or not (check := self.built(script)):
            return None
        self.bytes_asked += check.vector.size
        if not self.authority.agrees(check.vector, check.direction):
            return None
        self.calls += 1
        verdict = self._ask(check)
        # Only a failure is looked at again, and its bytes can be built anew.
        return replace(verdict, check=self.check, reply=replace(verdict.reply, output=b""))
