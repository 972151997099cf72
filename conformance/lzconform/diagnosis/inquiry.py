"""Experiments on one failed sweep: what they showed, and the rule that they pick."""

from collections import Counter
from dataclasses import dataclass, field

from lzconform.adapters.base import Status
from lzconform.diagnosis.excerpt import Excerpt, excerpt, first_difference
from lzconform.diagnosis.laboratory import Laboratory
from lzconform.diagnosis.place import (
    LATER,
    Spot,
    ends_of,
    filler_fails,
    find_spot,
    is_at_start,
    rule_of,
    telling_byte,
    try_other_moves,
)
from lzconform.diagnosis.shrinking import NEAR, cut_after, last_placed, roundest, shrink, with_steps
from lzconform.formats import clues_for
from lzconform.formats.builder import PLAIN, Axis, Move
from lzconform.formats.script import Fill, Place, Script, close
from lzconform.run.verdicts import Check, Outcome, Verdict
from lzconform.support.text import listed
from lzconform.vectors.requirements import requirements
from lzconform.vectors.sweep import FLOOR

END_MARKS = 0x00, 0x1A, 0xFF
CLEARLY_MORE = 0.5
NEARLY_ALL = 0.8
NO_RULE = ""


@dataclass
class Inquiry:
    smallest: Verdict
    seen: list[str] = field(default_factory=list)
    rule: str | None = None
    """NO_RULE if the experiments rule out every rule of the format, and None if they have nothing to say."""


def inquire(lab: Laboratory, script: Script, others: list[Check]) -> Inquiry | None:
    """`others` are the valid sweeps with the same arguments. None if the failure does not come again."""
    if not lab.fails(script):
        return None
    script = shrink(lab, script)
    if not (verdict := lab.failure(script)):
        return None
    wrong = _wrong_byte(verdict)
    is_early = wrong is not None and wrong + NEAR < len(verdict.check.vector.plain or b"")
    if is_early and (shorter := cut_after(lab, script, wrong or 0)) is not script:
        script = shrink(lab, shorter)
        verdict = lab.failure(script) or verdict
    check, wrong = verdict.check, _wrong_byte(verdict)
    inquiry, index = Inquiry(verdict), last_placed(script)
    step = None if index is None else script.steps[index]
    move = step.move if isinstance(step, Place) else None
    if not (spot := find_spot(lab, script)):
        if move and is_at_start(script) and check.vector.size <= 4 * NEAR and not _filler_is_enough(lab, script):
            inquiry.seen.append(f"The fault follows the token ({move.what}): it shows at the start of a stream too.")
            inquiry.rule = rule_of(move)
        return inquiry
    side = _side(check, spot.axis)
    if check.vector.stream_class != "valid":
        place = (
            f"from {spot.end:,} bytes of {side} on" if spot.reach == "onward" else f"at {spot.end:,} bytes of {side}"
        )
        inquiry.seen.append(f"It answers rightly if the fault comes a little earlier, but not {place}.")
        return inquiry
    if spot.reach == "onward" and spot.axis == "data" and wrong == len(check.vector.plain or b""):
        inquiry.seen.append(f"From about {spot.at:,} bytes of {side} on, it gives all the data and then some more.")
        inquiry.rule = clues_for(check.vector.format).end
        return inquiry
    asked = set(lab.verdicts)
    moves = try_other_moves(lab, spot, others)
    tried = [script, *(each for each in lab.verdicts if each not in asked)]
    if side == "input" and spot.reach == "across" and (byte := telling_byte(lab, spot, tried)) in END_MARKS:
        inquiry.seen.append(f"Wrong just when byte {spot.at:,} of the input is {byte:02X}, whatever field that is in.")
        inquiry.rule = "COMMON-binary"
        return inquiry
    if spot.reach == "end":
        _weigh_endings(inquiry, spot, side, moves)
    elif filler_fails(lab, script, spot.axis, spot.end + LATER[0], PLAIN):
        _weigh_filler(inquiry, lab, script, spot, moves, _reading(verdict))
    else:
        _weigh_probes(inquiry, spot, side, moves, move, _reading(verdict))
    if check.direction == "encode" and inquiry.rule:
        inquiry.rule = None  # It chooses its own tokens, so the moves say little of what it wrote.
    return inquiry


def _filler_is_enough(lab: Laboratory, script: Script) -> bool:
    size = ends_of(script)["data"]
    return all(filler_fails(lab, script, "data", size + more, PLAIN) for more in (1, 2, 3))


def _wrong_byte(verdict: Verdict) -> int | None:
    """Of a decoder's output, unless that only stops early."""
    plain, output = verdict.check.vector.plain, verdict.reply.output
    if verdict.check.direction == "encode" or plain is None or plain.startswith(output):
        return None
    return first_difference(plain, output)


def _reading(verdict: Verdict) -> Excerpt:
    """Of the vector's stream for a decoder, and of its own for an encoder."""
    vector, reply = verdict.check.vector, verdict.reply
    if verdict.check.direction == "encode":
        return excerpt(vector, reply.output, vector.plain, strict=True)
    return excerpt(vector, vector.encoded or b"", reply.output if reply.status is Status.OK else None)


def _side(check: Check, axis: Axis) -> str:
    return "input" if (axis == "stream") == (check.direction == "decode") else "output"


def _weigh_endings(inquiry: Inquiry, spot: Spot, side: str, moves: dict[Move, bool]) -> None:
    whatever = _nearly_all(moves)
    how = "however it ends" if whatever else "with this ending"
    inquiry.seen.append(
        f"Wrong when the {side} has {spot.end:,} bytes, {how}. Right at {spot.before:,}, and with far more."
    )
    # If every ending that could be tried is of one rule, that they fail says nothing of that rule.
    inquiry.rule = NO_RULE if whatever or len(set(map(rule_of, moves))) < 2 else _most_failing(moves, spot)
    inquiry.seen += _which(moves) if inquiry.rule else []
    if inquiry.smallest.outcome is Outcome.WRONGLY_REJECTED and spot.end == FLOOR:
        inquiry.rule = "COMMON-size-limit"


def _weigh_filler(
    inquiry: Inquiry, lab: Laboratory, script: Script, spot: Spot, moves: dict[Move, bool], found: Excerpt
) -> None:
    """The plainest tokens are enough to show it."""
    check, side = inquiry.smallest.check, _side(inquiry.smallest.check, spot.axis)
    clues = clues_for(check.vector.format)
    if clues.runs and check.direction == "decode" and spot.reach == "onward" and _shorter_runs_pass(lab, script):
        inquiry.seen.append(f"Wrong from {spot.end:,} bytes of {side} in one block, but right in several short ones.")
        counter, code = clues.runs
        inquiry.rule = counter if roundest(found.tokens, near=16)[0] >= 256 else code
    elif clues.grows_with_tokens and _goes_by_tokens(lab, script, spot, found):
        inquiry.seen.append(f"Wrong from about token {roundest(found.tokens)[1]:,} on, however much data came before.")
        inquiry.rule = clues.grows_with_tokens
    elif _nearly_all(moves) or not moves:
        whatever = ", whatever the token" * bool(moves)
        inquiry.seen.append(f"Right up to {spot.before:,} bytes of {side}, wrong from {spot.end:,} on{whatever}.")
        refuses = inquiry.smallest.outcome is Outcome.WRONGLY_REJECTED and abs(spot.end - spot.at) <= 1
        inquiry.rule = "COMMON-size-limit" if refuses and spot.at >= 1_000_000 else NO_RULE
    else:
        inquiry.seen.append(f"The fault stays near byte {spot.at:,} of the {side}, and takes only some tokens there.")
        inquiry.seen += _which(moves)
        inquiry.rule = _most_failing(moves, spot)
        if inquiry.rule is None and found.culprit and check.direction == "decode":
            inquiry.rule = found.culprit.requirement


def _shorter_runs_pass(lab: Laboratory, script: Script) -> bool:
    end = 8 * (ends_of(script)["stream"] + LATER[0])
    return lab.fails(with_steps(script, *(Fill("stream", end * part // 8) for part in range(1, 9)), close)) is False


def _goes_by_tokens(lab: Laboratory, script: Script, spot: Spot, found: Excerpt) -> bool:
    """The count of tokens is a round number, and as much data from fewer tokens is right."""
    if lab.check.direction != "decode":
        return False
    unit, count = roundest(found.tokens, near=8)
    if unit < 256 or (spot.axis == "stream" and abs(spot.end - spot.at) < abs(found.tokens - count)):
        return False
    return filler_fails(lab, script, "data", len(found.output) + LATER[0], script.setting.style) is False


def _weigh_probes(
    inquiry: Inquiry, spot: Spot, side: str, moves: dict[Move, bool], move: Move | None, found: Excerpt
) -> None:
    place = (
        f"from about byte {spot.at:,} of the {side} on"
        if spot.reach == "onward"
        else f"at byte {spot.at:,} of the {side}"
    )
    what = f" ({move.what})" if move else ""
    inquiry.seen.append(f"The fault needs both its tokens{what} and a place: right a little earlier, wrong {place}.")
    reader = found.culprit.requirement if found.culprit and found.wrong_byte is not None else ""
    state_behind = clues_for(inquiry.smallest.check.vector.format).state_behind
    if _nearly_all(moves) and len(set(map(rule_of, moves))) > 1 and reader in state_behind:
        inquiry.seen.append(f"Any token there leaves the wrong state, which shows when {reader} next reads it.")
        inquiry.rule = state_behind[reader]
    else:
        inquiry.seen += _which(moves)
        inquiry.rule = _most_failing(moves, spot)
        if inquiry.rule is None and spot.axis == "stream" and spot.end - spot.at < NEAR and _is_buffer(spot.at):
            inquiry.rule = NO_RULE


def _is_buffer(size: int) -> bool:
    return size >= 512 and roundest(size, near=1)[0] * 8 > size


def _nearly_all(moves: dict[Move, bool]) -> bool:
    return len(moves) > 1 and sum(moves.values()) >= NEARLY_ALL * len(moves)


def _most_failing(moves: dict[Move, bool], spot: Spot) -> str | None:
    """The rule with clearly the greatest share of its moves failing. Those of COMMON-binary are any format's tokens."""
    tried, failed = Counter(map(rule_of, moves)), Counter(rule_of(move) for move, fails in moves.items() if fails)
    shares = {rule: failed[rule] / tried[rule] for rule in requirements() if failed[rule] and rule != "COMMON-binary"}
    leading = [rule for rule, share in shares.items() if share > CLEARLY_MORE * max(shares.values())]
    # Kinds of copy share their code, and the spec states the plainest first. Fields share only the input's buffer.
    return NO_RULE if len(leading) > 1 and spot.axis == "stream" else next(iter(leading), None)


def _which(moves: dict[Move, bool]) -> list[str]:
    wrong = list(dict.fromkeys(rule_of(move) for move, fails in moves.items() if fails))
    right = [rule for rule in dict.fromkeys(map(rule_of, moves)) if rule not in wrong]
    if not wrong:
        return []
    return [f"There, tests of {listed(wrong)} fail" + f", and those of {listed(right)} pass" * bool(right) + "."]
