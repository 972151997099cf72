"""The families of sweeps that every format has. A format supplies the moves, and how far each family goes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from lzconform.formats.builder import Axis, Builder, Move
from lzconform.formats.script import Fill, Place, Script, Setting, Step, close, recall
from lzconform.vectors import StreamClass
from lzconform.vectors.sweep import FLOOR, Kind, Sweep

KIB, MIB = 1 << 10, 1 << 20
AXES: tuple[Axis, ...] = ("stream", "data")
UNITS: dict[Axis, int] = {"stream": 8, "data": 1}
"""Positions in a byte."""
UNIT_NAMES: dict[Axis, str] = {"stream": "bits", "data": "bytes"}


def powers(base: int, top: int, times: Sequence[int] = (1,), least: int = 1) -> list[int]:
    """The powers of a number, and some multiples of each."""
    found = {factor * base**exponent for factor in times for exponent in range(top.bit_length())}
    return sorted(number for number in found if least <= number <= top)


def buffers(top: int, least: int = 64) -> list[int]:
    """The sizes of real buffers. Small ones are cheap, so they come with more multiples."""
    small = min(top, 200_000)
    return sorted(
        {*powers(2, top, (1,), least), *powers(10, top, (1,), least)}
        | {*powers(2, small, (3,), least), *powers(10, small, (2, 5), least)}
    )


def marks(top: int) -> list[int]:
    """The counts at which a table may grow or fill, or a counter wrap."""
    return sorted({*powers(2, top, (1, 3), 64), *powers(10, top, (1,), 10_000)})


def around(places: Iterable[int], reach: int = 1) -> list[int]:
    return sorted({place + off for place in places for off in range(-reach, reach + 1)})


SIZES = sorted({*around(buffers(200_000)), *buffers(MIB), *around([MIB])})
"""The lengths that the main endings are tried at."""
MULTIPLES = sorted(
    {*powers(10, 80_000, (3, 4, 6, 8), 300), *powers(2, 320 * KIB, (5,), KIB), 210_000, 360_000, 500_000}
    | {7 * 64 * KIB, 3 * 256 * KIB}
)
"""Lengths that fill the rarer sizes of buffer exactly. One ending is enough for them."""


def sweep(
    setting: Setting,
    kind: Kind,
    name: str,
    purpose: str,
    cites: str,
    size: int,
    steps: Iterable[Step],
    stream_class: StreamClass = "valid",
    pieces: bool = False,
) -> Sweep:
    way = "encode" if setting.directions == ("encode",) else ""
    return Sweep(
        "-".join(filter(None, ("sweep", kind, way, setting.name, name))),
        kind,
        purpose,
        tuple(dict.fromkeys(f"{cites} {setting.cites}".split())),
        setting.directions if stream_class == "valid" or way else ("decode",),
        size,
        Script(setting, tuple(steps), stream_class == "invalid" and not way),
        stream_class,
        setting.parameters,
        pieces,
    )


def trial(setting: Setting, kind: Kind, name: str, purpose: str, cites: str, size: int, *steps: Step) -> Sweep:
    """A valid stream that is closed after its steps. Its kind is `floor` if it is that long."""
    return sweep(setting, "floor" if size > FLOOR else kind, name, purpose, cites, size, [*steps, close])


def unstored(setting: Setting, kind: Kind, name: str, purpose: str, cites: str, size: int, *steps: Step) -> Sweep:
    """A vector of quick depth that is too long to store. Its stream is canonical."""
    both = replace(setting, directions=("decode", "encode"))
    return replace(sweep(both, kind, name, purpose, cites, size, steps), name=name)


def larger(setting: Setting, axis: Axis, size: int) -> int:
    """About how long the longer of stream and data is, when one of them has that size."""
    return int(size * max(1, setting.ratio if axis == "stream" else 1 / setting.ratio))


def sizes(
    setting: Setting, axis: Axis, lengths: Iterable[int], endings: Sequence[Move], kind: Kind = "size"
) -> Iterator[Sweep]:
    """The stream or the data has just so many bytes, and ends in each way. An ending closes the stream itself.

    With faults for endings, and kind `extreme`, these are the late faults. One that cuts the stream short has to be
    on the axis `stream`, where it is sure to end with a byte.
    """
    for length in lengths:
        trunk = length * UNITS[axis] - 4 * setting.gap * UNITS[axis]
        trunk -= trunk % (64 * UNITS[axis])
        for ending in endings:
            at = length * UNITS[axis] - ending.span(axis)
            shares = setting.shares and setting.first * UNITS[axis] <= trunk <= at - setting.gap * UNITS[axis]
            steps: list[Step] = [Fill(axis, trunk, setting.style, shared=True)] if shares else []
            steps.append(Place(ending, axis, at, setting.style))
            name, purpose = f"{axis}-{length}-{ending.name}", f"The {axis} has {length:,} bytes, and ends with "
            size, cites = larger(setting, axis, length), ending.cites + " COMMON-size-limit" * (kind == "floor")
            yield sweep(setting, kind, name, f"{purpose}{ending.what}.", cites, size, steps, ending.stream_class)


def boundaries(
    setting: Setting, axis: Axis, probe: Move, top: int, base: int = 2, depths: Iterable[int] | None = None
) -> Iterator[Sweep]:
    """A stream for each depth, in which a probe starts that far before each of the first refills of every buffer."""
    chosen = powers(base, top, (1,), setting.first)
    for place in powers(base, top, (3, 5, 7) if base == 2 else range(2, 10), setting.first):
        if all(abs(place - other) >= setting.gap for other in chosen):
            chosen.append(place)
    places = sorted(chosen)
    for depth in range(probe.span(axis) + 1) if depths is None else depths:
        steps: list[Step] = []
        for place in places:
            steps += [Place(probe, axis, place * UNITS[axis] - depth, setting.style), recall]
        name = f"{axis}-base-{base}-{probe.name}-{depth}"
        purpose = f"Powers of {base} and their multiples, up to {top:,} bytes of {axis}, "
        purpose += f"fall {depth} {UNIT_NAMES[axis]} into {probe.what}."
        size = larger(setting, axis, top)
        yield sweep(setting, "boundary", name, purpose, probe.cites, size, [*steps, close])


def shifts(setting: Setting, axis: Axis, what: str, cites: str, count: int, top: int, step: int = 1) -> Iterator[Sweep]:
    """A run of like tokens, moved on by a step in each stream, so that all phases meet buffers of any size at all."""
    start, end = setting.first * UNITS[axis], (top + setting.gap) * UNITS[axis]
    for shift in range(0, count * step, step):
        steps: list[Step] = [Fill(axis, start + shift), Fill(axis, end + shift, setting.style), recall, close]
        purpose = f"A run of {what} goes past {top:,} bytes of {axis}, moved on by {shift} {UNIT_NAMES[axis]}."
        yield sweep(setting, "boundary", f"{axis}-run-{shift}", purpose, cites, larger(setting, axis, top), steps)


def end_marks(
    setting: Setting, axis: Axis, say: Callable[[Any, bytes], object], depths: Sequence[int] = (1,)
) -> Iterator[Sweep]:
    """Code that refills a buffer may take its first or last byte for the end. `say` writes two bytes."""
    for byte in 0x00, 0xFF:
        write = partial(_say, say, bytes([byte, byte]))
        probe = Move(f"bytes-{byte:02x}", f"two bytes of {byte:02X}", "COMMON-binary", write)
        yield from boundaries(setting, axis, probe, 128 * KIB, depths=depths)


def _say(say: Callable[[Any, bytes], object], data: bytes, builder: Builder) -> None:
    say(builder, data)


def floor(setting: Setting, axis: Axis, ending: Move, beyond: Iterable[int] = (17 * MIB,)) -> Iterator[Sweep]:
    """Just under and at what every implementation must take, and past it. Give the axis that is the longer."""
    return sizes(setting, axis, (FLOOR - 1, FLOOR, FLOOR + 1, *beyond), [ending], "floor")


def in_pieces(setting: Setting, size: int, cites: str) -> Sweep:
    purpose = f"The input for {size:,} bytes of data arrives in pieces, so reads are short long after the first."
    steps: list[Step] = [Fill("data", size, setting.style), recall, close]
    return sweep(
        setting,
        "boundary",
        f"pieces-{size}",
        purpose,
        f"COMMON-short-reads {cites}",
        larger(setting, "data", size),
        steps,
        pieces=True,
    )
