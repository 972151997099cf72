"""Experiments on an encoder. Any data is a test for it, and its own stream shows which field it got wrong."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from lzconform.diagnosis.excerpt import Excerpt, excerpt, field_at, first_different_bit
from lzconform.diagnosis.laboratory import Laboratory
from lzconform.diagnosis.place import LATER
from lzconform.diagnosis.shrinking import NEAR, fewer_bytes
from lzconform.diagnosis.suspects import MOST
from lzconform.formats import clues_for
from lzconform.formats.backdrop import just
from lzconform.formats.clues import VARIANTS, Clues, Lead, Miswritten
from lzconform.formats.noise import noise
from lzconform.run.verdicts import Outcome, Verdict
from lzspec.trace import Field

PADS = [b"ghijklmnopqrstuvwxyz0123"[: 16 + variant] for variant in VARIANTS]
"""Data with no match, which moves the end of a stream to each bit of a byte."""
SLACK = 8


@dataclass(frozen=True)
class Reading:
    """Of a wrong stream."""

    verdict: Verdict

    @cached_property
    def found(self) -> Excerpt:
        return excerpt(self.verdict.check.vector, self.verdict.reply.output, self.data, strict=True)

    @property
    def data(self) -> bytes:
        return self.verdict.check.vector.plain or b""

    @property
    def right(self) -> int:
        """How many bytes its stream gives before it goes wrong."""
        return len(self.found.output) if self.found.wrong_byte is None else self.found.wrong_byte

    @property
    def rule(self) -> str:
        """Of the check that the stream fails, or of the field that gives the first wrong byte."""
        if self.found.error:
            return self.found.error.requirement
        is_inside = self.right < min(len(self.data), len(self.found.output))
        rule = self.found.culprit.requirement if self.found.culprit and is_inside else ""
        # With a wrong number in it, a token is a special case only by chance.
        return clues_for(self.verdict.check.vector.format).special_cases.get(rule, rule)


def question(lab: Laboratory, others: Iterable[bytes]) -> tuple[Verdict, Lead | None] | None:
    """The smallest failure, and its rule if something picks one. `others` is more data that it fails on."""
    clues, data = clues_for(lab.check.vector.format), lab.check.built().vector.plain or b""
    if not data and not any(lab.fails(just(pad)) for pad in PADS) and (verdict := lab.failure(just(data))):
        return verdict, (clues.empty or clues.end, "It fails on empty data, and not on a few bytes.")
    if not _read(lab, data) or not (least := _read(lab, fewer_bytes(data, lambda less: lab.fails(just(less))))):
        return None
    ending = _at_the_end(lab, least, clues)
    lead = None if ending else _by_ladder(lab, clues)
    if lead := lead or clues.blame_encoder(_miswritten(lab, least)) or ending:
        return least.verdict, lead
    readings = [least, *_read_all(lab, (other for other in others if other != least.data))]
    return _by_field(lab, clues, readings) or (least.verdict, None)


def _read_all(lab: Laboratory, inputs: Iterable[bytes]) -> Iterator[Reading]:
    return filter(None, (_read(lab, data) for data in inputs if not lab.keeps_hanging))


def _read(lab: Laboratory, data: bytes) -> Reading | None:
    verdict = lab.failure(just(data))
    if not verdict or verdict.outcome is not Outcome.WRONG_OUTPUT or verdict.reply.mishap:
        return None
    return Reading(verdict)


def _at_the_end(lab: Laboratory, least: Reading, clues: Clues) -> Lead | None:
    """The fault shows after other data too, but more data mends it, or moves it to the new end."""
    found, size = least.found, len(least.data)
    last = found.culprit if found.wrong_byte == size else None
    if last and last.gave and last.requirement in clues.surplus and (last.gave.start < size or len(last.gave) == 1):
        return clues.surplus[last.requirement], "Its last match runs past the end of the data."
    if size > NEAR or any(each.right < size + SLACK for each in _read_all(lab, (least.data + pad for pad in PADS))):
        return None
    if any(each.right > SLACK for each in _read_all(lab, (pad + least.data for pad in PADS))):
        broken = least.rule if found.error and "truncated" not in least.rule else ""
        rule = clues.encoder_end or broken or clues.end
        return rule, "It goes wrong only at the end of its stream, wherever that is."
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
    vector, stream = least.verdict.check.vector, least.verdict.reply.output

    def departure() -> Field | None:
        canonical = lab.authority.canonical(vector)
        bit = first_different_bit(canonical, stream)
        return None if canonical.startswith(stream) else field_at(vector, canonical, bit)

    return Miswritten(least.data, stream, departure)


def _by_field(lab: Laboratory, clues: Clues, readings: list[Reading]) -> tuple[Verdict, Lead] | None:
    """A garbled stream breaks whichever rule it meets first, so several have to agree."""
    rule = Counter(each.rule for each in readings).most_common(1)[0][0]
    agreeing = [each for each in readings if each.rule == rule]
    if not rule or "truncated" in rule or len(agreeing) < max(2, MOST * len(readings)):
        return None
    least, share = agreeing[0], f"Of {len(readings)} wrong streams that were read, {len(agreeing)}"
    if least.found.error:
        return least.verdict, (rule, f"{share} first break this rule.")
    seen = f"{share} first go wrong in a field of this rule."
    if least.right <= NEAR:
        return least.verdict, (rule, seen)
    control = noise("control", len(least.data) + LATER[0])
    if lab.fails(just(control)) is False:
        return least.verdict, (rule, f"{seen} A little more data that is only noise passes.")
    # Noise has few copies. If it goes wrong at any other token, the size is enough.
    is_at_copy = rule in clues.surplus and [each.rule for each in _read_all(lab, [control])] == [rule]
    return (least.verdict, (rule, seen)) if is_at_copy else None
