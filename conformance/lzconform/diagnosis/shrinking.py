"""Makes a failing script as short as it can be: fewer steps, and then each place as early as it will go."""

from collections.abc import Callable
from dataclasses import replace

from lzconform.diagnosis.laboratory import Laboratory
from lzconform.formats.families import UNITS
from lzconform.formats.script import Fill, Place, Script, Step, close

MOST_DROPPED_SINGLY = 6
NEAR = 300
"""Bytes. A shrunk case ends no later than this after its place."""


def with_steps(script: Script, *steps: Step) -> Script:
    return replace(script, steps=steps)


def last_placed(script: Script) -> int | None:
    """The index of the step that places a fault, or else of the last one that has a position."""
    placed = [index for index, step in enumerate(script.steps) if isinstance(step, Fill | Place)]
    faults = [
        at for at, step in enumerate(script.steps) if isinstance(step, Place) and step.move.stream_class != "valid"
    ]
    return max(faults or placed, default=None)


def position(step: Step) -> int:
    assert isinstance(step, Fill | Place)
    return step.to if isinstance(step, Fill) else step.at


def moved(script: Script, index: int, by: int) -> Script:
    """With that step so many bytes later. It keeps its phase within a byte."""
    step = script.steps[index]
    assert isinstance(step, Fill | Place)
    to = position(step) + by * UNITS[step.axis]
    step = replace(step, to=to, shared=False) if isinstance(step, Fill) else replace(step, at=to)
    return with_steps(script, *script.steps[:index], step, *script.steps[index + 1 :])


def cut_after(lab: Laboratory, script: Script, byte: int) -> Script:
    """Filler alone, to just past a byte of data that came out wrong. Its phase goes by its end, so some are tried."""
    cuts = (with_steps(script, Fill("data", byte + more, script.setting.style), close) for more in range(2, 26))
    return next(filter(lab.fails, cuts), script)


def shrink(lab: Laboratory, script: Script) -> Script:
    script = _fewer_steps(lab, script)
    index = last_placed(script)
    if index is None:
        return script
    step = script.steps[index]
    assert isinstance(step, Fill | Place)
    room = position(step) // UNITS[step.axis]
    to_start = room - script.setting.first - script.setting.gap
    if to_start > 0 and lab.fails(moved(script, index, -to_start)):
        script, room = moved(script, index, -to_start), room - to_start
    while (half := roundest(room + NEAR // 2)[1] // 2) > NEAR and lab.fails(moved(script, index, -half)):
        script, room = moved(script, index, -half), room - half  # A smaller buffer, whose second refill was met.
    return moved(script, index, -reach(lambda by: lab.fails(moved(script, index, -by)), room))


def fewer_bytes(data: bytes, fails: Callable[[bytes], bool | None]) -> bytes:
    """From the end, and likewise from the start. Short data is cut inside too."""
    data = cut_end(data, fails)
    data = cut_end(data[::-1], lambda less: fails(less[::-1]))[::-1]
    return cut_inside(data, len(data) // 2, fails) if len(data) <= NEAR else data


def cut_end(data: bytes, fails: Callable[[bytes], bool | None]) -> bytes:
    """By halving, which finds the size at which a fault sets in with a few trials."""
    for power in reversed(range(len(data).bit_length())):
        if fails(less := data[: -(1 << power)]):
            data = less
    return data


def cut_inside(data: bytes, width: int, fails: Callable[[bytes], bool | None]) -> bytes:
    """Drop pieces of that width, then of half that, and so on."""
    while width:
        for start in reversed(range(0, len(data), width)):
            if fails(less := data[:start] + data[start + width :]):
                data = less
        width //= 2
    return data


def roundest(end: int, near: int = NEAR) -> tuple[int, int]:
    """The greatest power of 2 or 10 with a multiple just before an end, or one past it; and that multiple."""
    powers = [base**exponent for base in (2, 10) for exponent in range(end.bit_length() + 1)]
    unit = max(each for each in powers if each <= end + 1 and (end + 1) % each <= min(near, end // 4))
    return unit, (end + 1) // unit * unit


def reach(holds: Callable[[int], bool | None], most: int) -> int:
    """How far from 0 something goes on holding. It doubles and then halves, as most faults hold only near by."""
    good, bad = 0, 1
    while bad <= most and holds(bad):
        good, bad = bad, 2 * bad
    bad = min(bad, most + 1)
    while bad - good > 1:
        middle = (good + bad) // 2
        good, bad = (middle, bad) if holds(middle) else (good, middle)
    return good


def _fewer_steps(lab: Laboratory, script: Script) -> Script:
    steps, low = script.steps, 0
    if script.invalid or lab.check.vector.stream_class != "valid":
        high = low = len(steps)  # Its fault is at its end.
    else:
        high = len(steps)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if lab.fails(with_steps(script, *steps[:middle], close)) else (middle, high)
    ending = (close,) if high < len(steps) or close in steps[-1:] else ()
    steps = tuple(step for step in steps[:high] if step is not close)
    kept = 1
    while kept < len(steps) and not lab.fails(with_steps(script, *steps[-kept:], *ending)):
        kept *= 2
    steps = steps[-kept:]
    if len(steps) <= MOST_DROPPED_SINGLY:
        for index in reversed(range(len(steps) - 1)):
            if lab.fails(with_steps(script, *steps[:index], *steps[index + 1 :], *ending)):
                steps = steps[:index] + steps[index + 1 :]
    shorter = with_steps(script, *steps, *ending)
    return shorter if lab.fails(shorter) else script
