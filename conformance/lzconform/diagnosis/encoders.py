"""Experiments on an encoder. Any data is a test for it, and its own stream shows which field it got wrong."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from lzconform.diagnosis.excerpt import Excerpt, excerpt, first_difference
from lzconform.diagnosis.laboratory import Laboratory
from lzconform.diagnosis.place import LATER
from lzconform.diagnosis.shrinking import NEAR, fewer_bytes
from lzconform.diagnosis.suspects import MOST
from lzconform.formats import clues_for
from lzconform.formats.backdrop import just
from lzconform.formats.clues import Clues, Lead, Miswritten
from lzconform.formats.noise import noise
from lzconform.run.verdicts import Outcome, Verdict


@dataclass(frozen=True)
class Reading:
    verdict: Verdict
    found: Excerpt

    @property
    def data(self) -> bytes:
        return self.verdict.check.vector.plain or b""

    @property
    def is_wrong_inside(self) -> bool:
        return self.found.wrong_byte is not None and self.found.wrong_byte < min(len(self.data), len(self.found.output))

    @property
    def rule(self) -> str:
        """Of the check that the stream fails, or of the field that gives the first wrong byte."""
        if self.found.error:
            return self.found.error.requirement
        return self.found.culprit.requirement if self.found.culprit and self.is_wrong_inside else ""


def question(lab: Laboratory, others: Iterable[bytes]) -> tuple[Verdict, Lead] | None:
    """The smallest failure and its rule, unless nothing picks one. `others` is more data that it fails on."""
    data = lab.check.built().vector.plain or b""
    if not _read(lab, data) or not (least := _read(lab, fewer_bytes(data, lambda less: lab.fails(just(less))))):
        return None
    clues = clues_for(lab.check.vector.format)
    if lead := _at_the_end(least, clues) or _by_ladder(lab, clues) or clues.blame_encoder(_miswritten(lab, least)):
        return least.verdict, lead
    return _by_field(lab, [least, *filter(None, (_read(lab, other) for other in others if other != least.data))])


def _read(lab: Laboratory, data: bytes) -> Reading | None:
    verdict = lab.failure(just(data))
    if not verdict or verdict.outcome is not Outcome.WRONG_OUTPUT or verdict.reply.mishap:
        return None
    return Reading(verdict, excerpt(verdict.check.vector, verdict.reply.output, data, strict=True))


def _at_the_end(least: Reading, clues: Clues) -> Lead | None:
    found, size = least.found, len(least.data)
    if not size:
        return clues.empty or clues.end, "Empty data is enough to show it."
    gave = found.culprit.gave if found.culprit else None
    if gave and gave.start < size < gave.stop:
        is_too_long = clues.longest and found.wrong_byte == size
        return (clues.longest, "Its last match runs past the end of the data.") if is_too_long else None
    is_after_data = found.output.startswith(least.data) and (found.wrong_byte == size or "truncated" in least.rule)
    if is_after_data and size <= NEAR:
        return clues.encoder_end or clues.end, "Its stream gives all the data, and then does not end as it should."
    return None


def _by_ladder(lab: Laboratory, clues: Clues) -> Lead | None:
    """Of a rung's streams only those count that an encoder is likely to write."""
    canonical = lab.authority.first(lab.check.vector.format).encode
    for height, rung in enumerate(clues.rungs):
        made = [script() for script in rung.variants if not rung.is_ending]
        usable = [each.plain or b"" for each in made if canonical(each.plain) == each.encoded]
        if usable and all(lab.fails(just(data)) for data in usable):
            return (rung.rule, rung.seen) if height else None
    return None


def _miswritten(lab: Laboratory, least: Reading) -> Miswritten:
    vector, stream, found = least.verdict.check.vector, least.verdict.reply.output, least.found
    canonical = lab.authority.canonical(vector)
    meant = excerpt(vector, canonical, found.output).culprit
    departs = first_difference(canonical, stream) or 0
    return Miswritten(least.data, stream, found.culprit, meant, 8 * departs)


def _by_field(lab: Laboratory, readings: list[Reading]) -> tuple[Verdict, Lead] | None:
    """A garbled stream breaks whichever rule it meets first, so several have to agree."""
    rule = Counter(each.rule for each in readings).most_common(1)[0][0]
    agreeing = [each for each in readings if each.rule == rule]
    if not rule or "truncated" in rule or len(agreeing) < max(2, MOST * len(readings)):
        return None
    least, share = agreeing[0], f"Of {len(readings)} wrong streams that were read, {len(agreeing)}"
    if least.found.error:
        return least.verdict, (rule, f"{share} first break this rule.")
    size = len(least.data)
    if size > NEAR and lab.fails(just(noise("control", size + LATER[0]))) is not False:
        return None  # The size is enough, whatever the tokens.
    control = " A little more data that is only noise passes." * (size > NEAR)
    return least.verdict, (rule, f"{share} first go wrong in a field of this rule.{control}")
