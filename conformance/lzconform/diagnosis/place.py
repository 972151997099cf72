"""Where a shrunk fault lies, and which tokens it takes there."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from lzconform.diagnosis.laboratory import Laboratory
from lzconform.diagnosis.shrinking import last_placed, moved, position, roundest, with_steps
from lzconform.formats.builder import Axis, Move
from lzconform.formats.families import AXES, UNITS
from lzconform.formats.script import Fill, Place, Script, Setting, close, recall
from lzconform.run.verdicts import Check

Reach = Literal["end", "across", "onward"]
"""A fault shows if the stream ends at its place, if a token lies across that, or anywhere from there on."""
LATER = 1237, 2903
"""Bytes to move a token on by, which are no buffer's size."""
MOVES_A_RULE = 4
LEAST_ODDS = 64


@dataclass(frozen=True)
class Spot:
    axis: Axis
    at: int
    """The round number of bytes just before the shrunk case ends, or that end if there is none."""
    end: int
    before: int
    """The end of the nearest shorter case, which was right."""
    reach: Reach


def ends_of(script: Script) -> dict[Axis, int]:
    builder = script.run()
    return {axis: -(-builder.at(axis) // UNITS[axis]) for axis in AXES}


def is_at_start(script: Script) -> bool:
    """Whether its last place comes before any buffer could end."""
    index = last_placed(script)
    step = None if index is None else script.steps[index]
    room = script.setting.first + script.setting.gap
    return not isinstance(step, Fill | Place) or position(step) <= room * UNITS[step.axis]


def find_spot(lab: Laboratory, script: Script) -> Spot | None:
    """None if the fault has followed its token to the start, or shows at no place that can be named."""
    if (index := last_placed(script)) is None or is_at_start(script):
        return None
    step = script.steps[index]
    assert isinstance(step, Fill | Place)
    is_valid = lab.check.vector.stream_class == "valid"  # What follows a fault has no bearing on its place.
    ends = ends_of(script if is_valid else with_steps(script, *script.steps[: index + 1]))

    def odds(axis: Axis) -> float:
        """Against an end so near so round a number by chance. The step's own axis has the benefit of the doubt."""
        unit, at = roundest(ends[axis])
        return unit / (abs(ends[axis] - at) + 8) * (8 if axis == step.axis else 1)

    axis = max(AXES, key=odds)
    is_round = odds(axis) >= LEAST_ODDS
    axis = axis if is_round else step.axis
    steps = [each for each in script.steps if each is not close]
    reach: Reach = "across"
    if all(lab.fails(moved(script, index, by)) for by in LATER):
        reach = "onward"
    elif index == len(steps) - 1:
        longer = with_steps(script, *steps, Fill("data", ends["data"] + LATER[0]), close)
        reach = "across" if lab.fails(longer) else "end"
    if reach != "onward" and not is_round:
        return None
    shorter = (moved(script, index, -by) for by in range(1, 20))
    right = next((each for each in shorter if lab.fails(each) is False and not _ends_at(each, axis, ends[axis])), None)
    if right is None:
        return None
    return Spot(
        axis,
        roundest(ends[axis])[1] if is_round else ends[axis],
        ends[axis],
        ends_of(right)[axis] if is_valid else 0,
        reach,
    )


def _ends_at(script: Script, axis: Axis, end: int) -> bool:
    return not script.invalid and ends_of(script)[axis] == end


def filler_fails(lab: Laboratory, script: Script, axis: Axis, to: int, style: str) -> bool | None:
    return lab.fails(with_steps(script, Fill(axis, to * UNITS[axis], style), close))


def try_other_moves(lab: Laboratory, spot: Spot, others: Iterable[Check]) -> dict[Move, bool]:
    """Put the moves of other sweeps at the spot. Gives, for each that could be tried, whether it fails there."""
    failing = {}
    for setting, move in _moves(others, spot):
        answers = []
        for script in _scripts(setting, move, spot):
            answers.append(lab.fails(script))
            if answers[-1]:
                break
        if any(answer is not None for answer in answers):
            failing[move] = any(answers)
    return failing


def telling_byte(lab: Laboratory, spot: Spot, scripts: Iterable[Script]) -> int | None:
    """The value, if the answer is wrong just when the input has one certain byte at the spot."""
    seen: dict[bool | None, set[bytes]] = defaultdict(set)
    for script in scripts:
        if check := lab.built(script):
            seen[lab.fails(script)].add(check.vector.input(check.direction)[spot.at : spot.at + 1])
    value = b"".join(seen[True])
    return value[0] if len(seen[True]) == len(value) == 1 and seen[False] - {b""} and value not in seen[False] else None


def rule_of(move: Move) -> str:
    return move.cites.split()[0]


def _moves(others: Iterable[Check], spot: Spot) -> list[tuple[Setting, Move]]:
    """A few for each rule, spread over those that there are: endings for a fault at the end, else probes."""
    by_rule: dict[str, dict[str, tuple[Setting, Move]]] = defaultdict(dict)
    for check in others:
        if check.vector.sweep and isinstance(script := check.vector.sweep.build, Script):
            for step in script.steps[:2]:
                is_ending = step is script.steps[-1]
                if isinstance(step, Place) and step.axis == spot.axis and is_ending == (spot.reach == "end"):
                    by_rule[rule_of(step.move)].setdefault(step.move.name, (script.setting, step.move))
    groups = [list(group.values()) for group in by_rule.values()]
    return [each for group in groups for each in group[:: -(-len(group) // MOVES_A_RULE)]]


def _scripts(setting: Setting, move: Move, spot: Spot) -> Iterator[Script]:
    unit, span = UNITS[spot.axis], move.span(spot.axis)
    if spot.reach == "end":
        yield Script(setting, (Place(move, spot.axis, spot.end * unit - span, setting.style),))
        return
    depths = [-LATER[0] * unit] if spot.reach == "onward" else [span // 2, 1, max(span - 1, 0), 0, unit]
    for depth in dict.fromkeys(depths):
        yield Script(setting, (Place(move, spot.axis, spot.at * unit - depth, setting.style), recall, close))
