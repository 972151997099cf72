"""Picks a rule from which tests failed and which passed. Experiments may then overrule it."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain
from math import inf, sqrt
from typing import TypeAlias

from lzconform.diagnosis.mistakes import IN_STEP
from lzconform.formats import clues_for
from lzconform.run.results import Failure
from lzconform.run.verdicts import Check
from lzconform.vectors import Vector
from lzconform.vectors.requirements import requirements

GENERAL = {"COMMON-valid", "COMMON-invalid", "COMMON-either", "COMMON-encode", "COMMON-canonical", "COMMON-size-limit"}
"""Every vector of a class, or of a size, cites these. So they tell no two failures apart."""
SMALL = 250
"""Bytes. A golden vector of this size is as easy to read as a shrunk sweep, and was made to test one rule."""
MOST = 2 / 3
NEARLY_ALL = 0.95
Rank: TypeAlias = tuple[int, bool, bool, int, str]


@dataclass(frozen=True, eq=False)
class Failed:
    check: Check
    failure: Failure
    level: str

    def rules(self) -> set[str]:
        return met(self.check) | {self.failure["requirement"]}

    def rank(self, rule: str) -> Rank:
        """The smallest comes first; of equals, one that was made to test the rule."""
        size, parameters = self.failure["input_size"], bool(self.failure["parameters"])
        return size, parameters, self.check.requirements[0] != rule, len(self.check.vector.plain or b""), self.check.id


def cited(check: Check) -> set[str]:
    return set(check.requirements) - GENERAL


def met(check: Check) -> set[str]:
    return cited(check) | set(check.vector.exercises)


def suspect(failed: list[Failed], passed: list[Check]) -> str:
    """Of one format and direction."""
    about_parameters = set(chain(*map(cited, passed))) | set(chain(*(cited(each.check) for each in failed)))
    about_parameters -= set(chain(*(met(check) for check in passed if not check.vector.parameters)))
    failed, passed = _fairly_weighed(*_plainest(failed, passed))
    # If the defaults are right, a rule that they need too is not the one that is broken.
    shared = about_parameters.intersection(*(cited(each.check) for each in failed))
    rule = _by_spectrum(failed, passed, shared if all(each.check.vector.parameters for each in failed) else set())
    if failed[0].check.direction == "encode" and failed[0].check.level == "core":
        return _for_encoder(rule, failed, passed)
    return rule


def _plainest(failed: list[Failed], passed: list[Check]) -> tuple[list[Failed], list[Check]]:
    """A bug that shows in valid streams, in short golden ones, or with no parameters, is told no better by others."""
    tests: list[tuple[Callable[[Vector], bool], float]] = [
        (lambda vector: vector.stream_class == "valid", inf),
        (lambda vector: vector.depth == "quick", SMALL),
        (lambda vector: not vector.parameters, inf),
    ]
    for is_plain, most in tests:
        if any(is_plain(each.check.vector) and each.check.vector.size <= most for each in failed):
            failed = [each for each in failed if is_plain(each.check.vector)]
            passed = [check for check in passed if is_plain(check.vector)]
    return failed, passed


def _fairly_weighed(failed: list[Failed], passed: list[Check]) -> tuple[list[Failed], list[Check]]:
    """A family of sweeps counts once, however many it has. A test too short to reach a late fault does not count."""
    least = min(each.check.vector.size for each in failed)
    if least <= SMALL:
        return failed, passed
    failing = {_family(each.check): each for each in reversed(failed)}
    passing = {_family(check): check for check in passed if check.vector.size >= least}
    return list(failing.values()), [check for family, check in passing.items() if family not in failing]


def _family(check: Check) -> str:
    return re.sub(r"\d+", "", check.id)


def _by_spectrum(failed: list[Failed], passed: list[Check], candidates: set[str]) -> str:
    """The Ochiai measure of fault localisation: the rule that most failing tests have, and fewest passing ones."""
    blamed = Counter(each.failure["requirement"] for each in failed)
    spectra = [
        (Counter(chain(*map(Failed.rules, failed))), Counter(chain(*map(met, passed)))),
        (Counter(chain(*(cited(each.check) for each in failed))), Counter(chain(*map(cited, passed)))),
        (Counter(each.check.requirements[0] for each in failed), Counter(each.requirements[0] for each in passed)),
    ]

    def suspicion(rule: str) -> tuple[float, str]:
        ochiai = sum(bad[rule] / sqrt(len(failed) * (bad[rule] + good[rule])) for bad, good in spectra if bad[rule])
        # The field at the first wrong byte is evidence too, unless most passing tests have such a field.
        rarity = 1 - spectra[0][1][rule] / (len(passed) + 1)
        return ochiai * (MOST if rule in GENERAL else 1 + rarity * blamed[rule] / len(failed)), rule

    in_step = all(IN_STEP.id in each.failure["fits"] for each in failed)
    ruled_out = clues_for(failed[0].check.vector.format).framing if in_step else ()
    return max(candidates or set(spectra[0][0]) - set(ruled_out) or spectra[0][0], key=suspicion)


def _for_encoder(rule: str, failed: list[Failed], passed: list[Check]) -> str:
    """An encoder chooses its own tokens, so what a vector's stream holds is weak evidence. A narrow rule needs more."""
    failing, passing = sum(rule in cited(each.check) for each in failed), sum(rule in cited(each) for each in passed)
    binds = rule in requirements() and "canonical encoder MUST" not in requirements()[rule].text
    if binds and failing >= max(3, MOST * len(failed), MOST * (failing + passing)):
        return rule
    broken, count = Counter(each.failure["requirement"] for each in failed).most_common(1)[0]
    # A garbled stream breaks whichever check it meets first, and one that is cut short says no more than that.
    return broken if count >= max(2, NEARLY_ALL * len(failed)) and "truncated" not in broken else "COMMON-encode"
