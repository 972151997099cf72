"""Groups failures by cause, so that one bug reads as one finding.

Each format and direction is taken alone. A known mistake that predicts most of its failures claims them. The rest go
to the most suspect rule. A later group stays apart only on evidence of a second bug, and an encoder's joins the
decoder's if the same vectors fail.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass

from lzconform.diagnosis.mistakes import BAD_STATUS, DROPPED_TAIL, FOREIGN, MISTAKES, SIGNS, SUFFIX, SWAPPED, Mistake
from lzconform.diagnosis.suspects import GENERAL, MOST, NEARLY_ALL, SMALL, Failed, Rank, cited, met, suspect
from lzconform.diagnosis.weighing import is_refuted
from lzconform.run.results import Finding, Result
from lzconform.run.verdicts import FAULTS, LEVELS, Check, Outcome
from lzconform.vectors.requirements import requirements
from lzspec import FORMATS

SWAMPED = 2
"""Failures for each valid vector passed, beyond which one bug hides any other."""


@dataclass
class Group:
    requirement: str
    mistake: Mistake | None
    members: list[Failed]

    def two_way_vectors(self) -> set[str]:
        return {each.check.vector.id for each in self.members if len(each.check.vector.directions) > 1}

    def is_blanket(self) -> bool:
        return self.mistake is not None and self.mistake.blanket

    def is_about_valid_streams(self) -> bool:
        return any(each.check.vector.stream_class == "valid" for each in self.members)


def find_causes(pairs: list[tuple[Check, Result]]) -> list[Finding]:
    """The findings: by level, then a decoder's before an encoder's, and then the smallest first."""
    merged: dict[str, list[Group]] = defaultdict(list)
    for name in FORMATS:
        parts: dict[str, list[tuple[Check, Result]]] = defaultdict(list)
        for check, result in pairs:
            if check.vector.format == name:
                only_not_canonical = result["level"] == "canonical" and result["outcome"] in FAULTS
                parts["choices" if only_not_canonical else check.direction].append((check, result))
        groups = _join_directions(_group(parts["decode"]), _group(parts["encode"])) + _by_choice(parts["choices"])
        for group in groups:
            merged[group.mistake.id if group.mistake and group.is_blanket() else group.requirement].append(group)
    return [finding for _, finding in sorted(map(_finding, merged.values()), key=lambda each: each[0])]


def _finding(groups: list[Group]) -> tuple[tuple[int, bool, int, Rank], Finding]:
    rule = groups[0].requirement
    members = sorted((member for group in groups for member in group.members), key=lambda each: each.rank(rule))
    mistakes = [group.mistake for group in groups if group.mistake]
    if not mistakes and sum(DROPPED_TAIL.id in each.failure["fits"] for each in members) >= MOST * len(members):
        mistakes = [DROPPED_TAIL]
    if groups[0].is_blanket():  # It belongs to the set-up.
        title, rule, text = "every test alike", "", "The answers point at the way it is called, and at no rule."
    else:
        title, text = rule, requirements()[rule].text if rule in requirements() else ""
    level = min(LEVELS.index(member.level) for member in members)
    only_encodes = all(member.check.direction == "encode" for member in members)  # A decoder's answers tell more.
    weight = len(members) * (LEVELS[level] == "strict")  # One lax check can let a few streams of other rules through.
    return (level, only_encodes, -weight, members[0].rank(rule)), Finding(
        title=title,
        requirement=rule,
        text=text,
        mistakes=list(dict.fromkeys(mistake.advice for mistake in mistakes)),
        tests=[member.check.id for member in members],
    )


def _group(pairs: list[tuple[Check, Result]]) -> list[Group]:
    failed = [
        Failed(check, result["failure"], result["level"]) for check, result in pairs if result["outcome"] in FAULTS
    ]
    passed = [check for check, result in pairs if result["outcome"] == Outcome.PASS]
    swamped = len(failed) > SWAMPED * sum(check.vector.stream_class == "valid" for check in passed) + 10
    groups: list[Group] = []
    while failed:
        group = _by_mistake(failed, passed) or _by_lateness(failed) or _by_rule(failed, passed)
        claimed = set(group.members)
        failed = [each for each in failed if each not in claimed]
        host = next((earlier for earlier in groups if earlier.is_about_valid_streams()), None)
        if host and (swamped or not _is_second_bug(group, host, passed)):
            host.members += group.members
        else:
            groups.append(group)
    return groups


def _is_second_bug(group: Group, host: Group, passed: list[Check]) -> bool:
    """A bug that garbles valid streams also fails vectors of other rules here and there, but not most of one rule's."""
    failing = sum(group.requirement in cited(each.check) for each in group.members)
    passing = sum(group.requirement in met(check) for check in passed)
    fails_differently = group.members[0].failure["outcome"] not in {each.failure["outcome"] for each in host.members}
    if not fails_differently and all(each.check.vector.depth == "full" for each in group.members):
        return False  # A fault at a place fails whichever sweeps come there, whatever they were made for.
    enough = 1 if fails_differently else 2
    return group.mistake is not None or failing >= max(enough, MOST * (failing + passing))


def _by_mistake(failed: list[Failed], passed: list[Check]) -> Group | None:
    votes = Counter(mistake for each in failed for mistake in each.failure["fits"])
    valid = [check for check in passed if check.vector.stream_class == "valid"]
    candidates = []
    for mistake in MISTAKES.values():
        is_ruled_out = mistake in SIGNS or (mistake is SUFFIX and valid)  # A stray line end follows every answer.
        if not is_ruled_out and votes[mistake.id] >= (max(10, 5 * len(valid)) if mistake.blanket else 1):
            members = [each for each in failed if mistake.id in each.failure["fits"] + each.failure["consistent_with"]]
            # A program with other parameters has them on every input, so a near miss is some other mistake.
            share = NEARLY_ALL if mistake.everywhere else 1 - MOST
            if len(members) >= share * len(failed) and (mistake.blanket or not is_refuted(mistake, valid)):
                general = "COMMON-valid" if members[0].check.direction == "decode" else "COMMON-encode"
                # A wrong status is also a refusal of every valid stream, and the more telling of the two.
                members = failed if mistake in (BAD_STATUS, SWAPPED, FOREIGN) else members
                standing = len(members), not mistake.blanket, mistake.blanket or votes[mistake.id]
                candidates.append((standing, Group(mistake.requirement or general, mistake, members)))
    return max(candidates, key=lambda each: each[0])[1] if candidates else None


def _by_lateness(failed: list[Failed]) -> Group | None:
    """Faults of several kinds that are all caught in short streams, and missed in long ones, share one cause."""
    missed = all(
        each.failure["outcome"] == Outcome.WRONGLY_ACCEPTED and each.check.vector.size > SMALL for each in failed
    )
    kinds = {each.check.requirements[0] for each in failed}
    return Group("COMMON-invalid", None, failed) if missed and len(kinds) > 1 else None


def _by_rule(failed: list[Failed], passed: list[Check]) -> Group:
    rule = suspect(failed, passed)
    members = failed if rule == "COMMON-encode" else [each for each in failed if rule in each.rules()]
    return Group(rule, None, members)


def _by_choice(pairs: list[tuple[Check, Result]]) -> list[Group]:
    """Valid streams that are not canonical are one finding: any other choice early on changes all that follows."""
    failed = [Failed(check, result["failure"], result["level"]) for check, result in pairs]
    blamed = Counter(each.failure["requirement"] for each in failed)
    rule = max(blamed, key=lambda each: (each not in GENERAL, blamed[each]), default=None)
    return [Group(rule, None, failed)] if rule else []


def _join_directions(decoders: list[Group], encoders: list[Group]) -> list[Group]:
    groups = list(decoders)
    for encoder in encoders:
        ours = encoder.two_way_vectors()
        for decoder in decoders:
            theirs = decoder.two_way_vectors()
            if ours and len(ours & theirs) >= MOST * max(len(ours), len(theirs)):
                decoder.members += encoder.members
                if encoder.mistake and (not encoder.mistake.blanket or decoder.is_blanket()):
                    decoder.requirement, decoder.mistake = encoder.requirement, encoder.mistake
                break
        else:
            groups.append(encoder)
    return groups
