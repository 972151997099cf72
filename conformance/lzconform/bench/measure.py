"""Implementations side by side on one input: the best of a few interleaved round trips, within a time budget."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from lzconform.adapters.profile import Profile
from lzconform.bench.results import Cell, Cost, NoFigureError, Outcome
from lzconform.bench.trips import Trip, round_trip
from lzconform.support.interrupts import scratch_folder

PROBE_STEP = 16
SMALLEST_PROBE = 1000


@dataclass(frozen=True)
class Effort:
    repeats: int = 3
    budget: float = 10.0
    """Seconds for one cell. Another repeat starts only if it should fit."""
    timeout: float = 60.0


@dataclass
class _Entrant:
    profile: Profile
    cell: Cell
    trips: list[Trip] = field(default_factory=list)
    spent: float = 0.0


def measure(profiles: Sequence[Profile], format_name: str, name: str, data: bytes, effort: Effort) -> list[Cell]:
    entrants = [_Entrant(profile, Cell(profile.name, format_name, name, len(data))) for profile in profiles]
    with scratch_folder() as folder:
        original = folder.absolute() / "original"
        original.write_bytes(data)
        # In turns, so that a slow spell of the machine falls on all alike.
        for turn in range(effort.repeats):
            for entrant in entrants:
                if entrant.cell.outcome is Outcome.OK and entrant.spent * (turn + 1) <= effort.budget * turn:
                    _take_turn(entrant, original, data, effort)
    return [_best(entrant) for entrant in entrants]


def _take_turn(entrant: _Entrant, original: Path, data: bytes, effort: Effort) -> None:
    cell = entrant.cell
    try:
        if not entrant.trips:
            _skip_if_slow(entrant, original.with_name("probe"), data, effort)
        started = time.monotonic()
        entrant.trips.append(round_trip(entrant.profile, cell.format, original, effort.timeout))
        entrant.spent += time.monotonic() - started
    except NoFigureError as error:
        cell.outcome, cell.detail = error.outcome, error.detail


def _skip_if_slow(entrant: _Entrant, probe: Path, data: bytes, effort: Effort) -> None:
    """Foresee the time from ever longer beginnings of the input. The difference of two leaves start-up out."""
    steps = int(math.log(max(len(data) / SMALLEST_PROBE, 1), PROBE_STEP))
    sizes = [len(data) // PROBE_STEP**step for step in range(steps, 0, -1)] if steps > 1 else []
    earlier_size, earlier_seconds = 0, math.inf
    for size in sizes:
        probe.write_bytes(data[:size])
        started = time.monotonic()
        try:
            trip = round_trip(entrant.profile, entrant.cell.format, probe, effort.timeout)
        except NoFigureError as error:
            raise NoFigureError(error.outcome, error.detail and f"{error.detail} (first {size:,} bytes)") from None
        # Where the reference stood in, its time has to fit as well.
        seconds = trip.seconds if trip.encode and trip.decode else time.monotonic() - started
        growth = seconds - earlier_seconds
        foreseen = seconds + growth * (len(data) - size) / (size - earlier_size)
        # A small growth may be noise, and leaves time for the next probe.
        if growth > effort.budget / (2 * PROBE_STEP) and foreseen > effort.budget:
            raise NoFigureError(Outcome.SKIPPED, f"it would take about {foreseen:.0f} s")
        earlier_size, earlier_seconds = size, seconds


def _best(entrant: _Entrant) -> Cell:
    cell, trips = entrant.cell, entrant.trips
    if cell.outcome is Outcome.OK:
        cell.repeats = len(trips)
        cell.encode = _least([trip.encode for trip in trips if trip.encode])
        cell.decode = _least([trip.decode for trip in trips if trip.decode])
        if trips[0].encode:
            cell.compressed_bytes, cell.compressed_sha256 = trips[0].compressed_bytes, trips[0].compressed_sha256
    return cell


def _least(costs: list[Cost]) -> Cost | None:
    """The shortest time, with the greatest memory."""
    if not costs:
        return None
    peak = max((cost.peak_bytes for cost in costs if cost.peak_bytes), default=None)
    return replace(min(costs, key=lambda cost: cost.seconds), peak_bytes=peak)
