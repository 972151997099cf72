"""Asks the implementation more about each finding, and rewrites the finding with what that shows."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from lzconform.adapters.base import Status
from lzconform.diagnosis.encoders import question
from lzconform.diagnosis.excerpt import excerpt
from lzconform.diagnosis.inquiry import NO_RULE, Inquiry, inquire
from lzconform.diagnosis.laboratory import Laboratory
from lzconform.diagnosis.mistakes import DROPPED_TAIL, IN_STEP
from lzconform.diagnosis.shrinking import NEAR, with_steps
from lzconform.diagnosis.suspects import GENERAL, SMALL
from lzconform.formats import clues_for
from lzconform.formats.clues import VARIANTS
from lzconform.formats.script import Fill, Place, Script, Step, close, recall
from lzconform.run.authority import Authority
from lzconform.run.results import Finding, Result
from lzconform.run.verdicts import Check, Outcome, Verdict
from lzconform.vectors.requirements import requirements

FINDINGS_FOLLOWED = 5
OTHERS_READ = 4
LARGEST_READ = 400_000
"""Bytes. The reference reads these failures too, at its own speed."""
NO_NARROWER_RULE = "The evidence picks no rule of the format, so this names only the general one."
ONLY_COUNTED = "No experiment singled out a rule. This one is only the likeliest, going by what the failures share."
UNSTEADY = (
    "A test that failed passes when it is run alone. Look for a file that parallel calls share (--jobs 1 shows that), "
    "for state that outlives a request, and for uninitialised memory."
)


@dataclass
class FollowUp:
    ask: Callable[[Check], Verdict]
    keep: Callable[[Verdict, Check], Result]
    """Confirms and saves a shrunk case, given the test that it came from."""
    authority: Authority
    pairs: list[tuple[Check, Result]]
    suite: list[Check]
    """Where other tokens to try come from."""

    @cached_property
    def results(self) -> dict[str, Result]:
        return {check.id: result for check, result in self.pairs}

    def revise(self, findings: list[Finding]) -> None:
        by_id = {check.id: check for check, _ in self.pairs}
        for finding in findings[:FINDINGS_FOLLOWED]:
            if not finding["requirement"] or not finding["tests"]:
                continue
            checks = [by_id[test] for test in finding["tests"]]
            checks = [each for each in checks if each.level == "core"] or checks
            if self.ask(checks[0].built()).outcome is Outcome.PASS:
                finding.update({"title": "unsteady answers", "requirement": "", "text": UNSTEADY, "mistakes": []})
            elif self._climb_ladder(finding, checks, {each["requirement"] for each in findings if each is not finding}):
                _absorb(finding, findings, by_id)
                finding["tests"].sort(key=lambda test: self.results[test]["failure"]["input_size"])
            elif not self._question_encoder(finding, checks) and not any(map(_is_short_and_golden, checks)):
                self._experiment(finding, checks)
                self._widen(finding, checks)
                self._rule_out_plainest(finding, checks[0])
        findings[:] = [finding for finding in findings if finding["tests"]]
        for finding in findings:
            if finding["requirement"] in ("COMMON-valid", "COMMON-encode") and not _is_explained(finding):
                finding.setdefault("seen", []).append(NO_NARROWER_RULE)

    def _lab(self, check: Check) -> Laboratory:
        return Laboratory(check, self.ask, self.authority, self.results[check.id]["level"])

    def _climb_ladder(self, finding: Finding, checks: list[Check], taken: set[str]) -> bool:
        """Whether a rung fails, above one that passes. `taken` are the rules of the other findings."""
        plain = (each for each in checks if each.level == "core" and not (each.vector.parameters or each.vector.pieces))
        subject = next((each for each in plain if each.direction == "decode"), None)
        if not subject or _is_explained(finding):
            return False
        lab, clues = self._lab(subject), clues_for(subject.vector.format)
        for height, rung in enumerate(rung for rung in clues.rungs if clues.has_state or rung.rule not in taken):
            ending = next(filter(lab.fails, rung.variants), None) if rung.is_ending else None
            if ending or (not rung.is_ending and all(map(lab.fails, rung.variants))):
                if ending and all(lab.fails(_continued(ending, more)) for more in VARIANTS):
                    finding["seen"] = [f"A short stream with {rung.what} fails, but so do those that go on from it."]
                    _head(finding, "COMMON-valid")
                elif height:
                    finding["seen"] = [rung.seen]
                    _head(finding, rung.rule)
                return height > 0
        return False

    def _question_encoder(self, finding: Finding, checks: list[Check]) -> bool:
        """Whether that is all to be done. If the defaults are right, counting finds the rule of the parameter."""
        plain = [each for each in checks if not (each.vector.parameters or each.vector.pieces)]
        only_wrong_streams = all(self.results[each.id]["level"] == "core" for each in plain)
        if not plain or any(each.direction == "decode" for each in checks) or not only_wrong_streams:
            return False
        others = (each.built().vector.plain or b"" for each in self._spread(plain))
        if _is_explained(finding) or not (found := question(self._lab(plain[0]), others)):
            return False
        smallest, lead = found
        if not lead and any(isinstance(step, Fill | Place) for each in checks for step in _steps(each)):
            return False  # Moving a place tells more.
        if not _is_short_and_golden(plain[0]):
            finding["smallest"] = self.keep(smallest, plain[0])
        if lead:
            _head(finding, lead[0])
            finding["seen"] = [lead[1]]
        return True

    def _widen(self, finding: Finding, checks: list[Check]) -> None:
        """A rule about some tokens of a kind is not at fault if others of that kind go wrong too."""
        if not (general := clues_for(checks[0].vector.format).special_cases.get(finding["requirement"])):
            return
        decoded = [each for each in checks if each.direction == "decode" and each.level == "core"]
        for check in (each.built() for each in self._spread(decoded)):
            if (reply := self.ask(check).reply).status is not Status.OK:
                continue
            culprit = excerpt(check.vector, check.vector.encoded or b"", reply.output).culprit
            if culprit and culprit.requirement == general:
                finding["seen"] = [f"It also goes wrong at a token to which {finding['requirement']} does not apply."]
                _head(finding, general)
                return

    def _rule_out_plainest(self, finding: Finding, check: Check) -> None:
        """Counting can pick a rule that the shortest streams need as much, though they pass."""
        plainest = "COMMON-bit-order", clues_for(check.vector.format).rungs[0].rule
        is_counted = ONLY_COUNTED in finding.get("seen", [ONLY_COUNTED]) and not _is_explained(finding)
        if is_counted and finding["requirement"] in plainest and check.direction == "decode":
            failure = finding.get("smallest", self.results[check.id])["failure"]
            finding["seen"] = [ONLY_COUNTED] * (failure["bit"] is not None)
            _head(finding, "COMMON-valid" if failure["bit"] is None else failure["requirement"])

    def _spread(self, checks: list[Check]) -> list[Check]:
        """A few, from the smallest to the largest that is soon read."""
        checks = [each for each in checks if self.results[each.id]["failure"]["input_size"] <= LARGEST_READ]
        return checks[:: -(-len(checks) // OTHERS_READ) or 1]

    def _experiment(self, finding: Finding, checks: list[Check]) -> None:
        scripted = [each for each in checks if each.vector.sweep and isinstance(each.vector.sweep.build, Script)]
        if not scripted or all(check.vector.pieces for check in checks):
            return
        subject = min(scripted, key=_plainness)
        assert subject.vector.sweep and isinstance(subject.vector.sweep.build, Script)
        others = [
            check
            for check in self.suite
            if check.arguments == subject.arguments and check.vector.stream_class == "valid"
        ]
        if inquiry := inquire(self._lab(subject), subject.vector.sweep.build, others):
            finding["smallest"] = self.keep(inquiry.smallest, subject)
            finding["seen"] = inquiry.seen
            _name_rule(finding, inquiry, subject)


def _continued(script: Script, more: int) -> Script:
    return with_steps(script, *(step for step in script.steps if step is not close), Fill("data", NEAR + more), close)


def _is_explained(finding: Finding) -> bool:
    return bool(set(finding["mistakes"]) - {DROPPED_TAIL.advice})


def _absorb(host: Finding, findings: list[Finding], by_id: dict[str, Check]) -> None:
    """A fault that shows on so short a stream fails valid streams of many rules, and hides any other fault in them."""
    format_name = by_id[host["tests"][0]].vector.format
    for other in findings if clues_for(format_name).has_state else ():
        checks = [by_id[test] for test in other["tests"]]
        is_near = all(each.vector.format == format_name for each in checks) and any(e.level == "core" for e in checks)
        if other is not host and is_near and other["requirement"] and not _is_explained(other):
            host["tests"] += other["tests"]
            other["tests"] = []


def _is_short_and_golden(check: Check) -> bool:
    return check.vector.depth == "quick" and check.vector.size <= SMALL


def _steps(check: Check) -> tuple[Step, ...]:
    sweep = check.vector.sweep
    return sweep.build.steps if sweep and isinstance(sweep.build, Script) else ()


def _plainness(check: Check) -> tuple[bool, bool, bool, int]:
    """A script that ends with a placed step can be moved, and so tells more."""
    vector = check.vector
    *_, last = None, *(step for step in _steps(check) if step not in (recall, close))
    return vector.pieces, bool(vector.parameters), not isinstance(last, Fill | Place), vector.size


def _name_rule(finding: Finding, inquiry: Inquiry, subject: Check) -> None:
    rule, clues = inquiry.rule, clues_for(subject.vector.format)
    if subject.vector.stream_class != "valid" or (subject.vector.parameters and rule):
        return  # The defaults are right, so a rule that they need too is not the one that is broken.
    if rule is None or (rule in clues.framing and IN_STEP.id in finding["smallest"]["failure"]["fits"]):
        rule = finding["requirement"]
        if rule not in GENERAL and subject.direction == "decode":
            finding["seen"].append(ONLY_COUNTED)
            failure = finding["smallest"]["failure"]
            # The first wrong byte's own rule beats one about reading fields, or one that this case was not made for.
            reader, is_framing = failure["requirement"], rule in clues.framing and IN_STEP.id in failure["fits"]
            is_foreign = rule not in (*subject.requirements, clues.state_behind.get(reader))
            if failure["bit"] is not None and (is_framing or is_foreign):
                _head(finding, reader)
        return
    if rule == NO_RULE:
        finding["seen"].append("Look at buffers and counters of that size.")
    if rule == NO_RULE or (
        "canonical encoder MUST" in requirements()[rule].text and inquiry.smallest.level != "canonical"
    ):
        rule = "COMMON-valid" if subject.direction == "decode" else "COMMON-encode"
        finding["smallest"]["failure"]["requirement"] = rule
    _head(finding, rule)


def _head(finding: Finding, rule: str) -> None:
    finding.update({"title": rule, "requirement": rule, "text": requirements()[rule].text})
