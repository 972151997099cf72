"""The figures as a terminal table, Markdown and JSON."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from typing import TypeAlias

from lzconform.bench.machine import describe_machine
from lzconform.bench.results import FAULTS, METHODS, Cell, Cost, Outcome, speedup
from lzconform.reports import markdown
from lzconform.reports.parts import aligned
from lzconform.support.text import printable
from lzconform.vectors import Direction
from lzspec import FORMATS, __version__
from lzspec.trace import counted

Row: TypeAlias = Sequence[Cell]
"""Every implementation on one input in one format. The first is the baseline."""
BOTH_WAYS: tuple[Direction, ...] = ("encode", "decode")
HEADINGS = ["input", "implementation", "bytes", "ratio"]
HEADINGS += [heading for way in BOTH_WAYS for heading in (f"{way} MB/s", "vs first", "peak MB")]
MEGABYTE = 1e6


def figure(value: float) -> str:
    """Three significant digits, with no exponent."""
    decimals = max(2 - int(f"{value:.2e}".partition("e")[2]), 0) if value else 0
    return f"{value:,.{decimals}f}"


def as_terminal(rows: Sequence[Row]) -> str:
    blocks = [f"{title}\n" + "\n".join(aligned(table, left_columns=2)) for title, table in _tables(rows).items()]
    return "\n\n".join([*blocks, "\n".join(_notes(rows))])


def as_markdown(rows: Sequence[Row]) -> str:
    blocks = [f"{markdown.MARK}\n# Benchmark"]
    blocks += [f"## {title}\n\n{markdown.table(table)}" for title, table in _tables(rows).items()]
    return "\n\n".join([*blocks, "\n".join(f"- {markdown.escape(note)}" for note in _notes(rows))]) + "\n"


def as_json(rows: Sequence[Row]) -> str:
    results = [
        asdict(cell) | {f"{way}_speedup": speedup(cell, row[0], way) for way in BOTH_WAYS}
        for row in rows
        for cell in row
    ]
    return json.dumps({"lzconform": __version__, "machine": describe_machine(), "results": results}, indent=1) + "\n"


def _tables(rows: Sequence[Row]) -> dict[str, list[list[str]]]:
    tables: dict[str, list[list[str]]] = {}
    for row in rows:
        table = tables.setdefault(FORMATS[row[0].format], [HEADINGS])
        for cell in row:
            label = printable(cell.input) if cell is row[0] else ""
            table.append([label, printable(cell.implementation), *_figures(cell, row[0])])
    return tables


def _figures(cell: Cell, first: Cell) -> list[str]:
    if cell.outcome is not Outcome.OK:
        return [cell.outcome.upper() if cell.outcome in FAULTS else cell.outcome, *[""] * (len(HEADINGS) - 3)]
    size = cell.compressed_bytes
    columns = [
        "" if size is None else f"{size:,}",
        f"{size / cell.input_bytes:.3f}" if size is not None and cell.input_bytes else "",
    ]
    for way in BOTH_WAYS:
        times = None if cell is first else speedup(cell, first, way)
        columns += _cost_columns(cell.cost(way), cell.input_bytes, times)
    return columns


def _cost_columns(cost: Cost | None, size: int, times: float | None) -> list[str]:
    if cost is None:
        return [Outcome.UNSUPPORTED, "", ""]
    peak = figure(cost.peak_bytes / MEGABYTE) if cost.peak_bytes else ""
    return [figure(size / MEGABYTE / cost.seconds), f"{figure(times)}x" if times else "", peak]


def _notes(rows: Sequence[Row]) -> list[str]:
    cells = [cell for row in rows for cell in row]
    methods = {(cell.implementation, cost.method): 1 for cell in cells for cost in (cell.encode, cell.decode) if cost}
    notes = [f"Machine: {describe_machine()}."]
    notes += [f"{name} is timed as {METHODS[method]}." for name, method in methods]
    notes += [
        f"{cell.implementation}, {cell.format}, {cell.input}: {cell.outcome}: {cell.detail}"
        for cell in cells
        if cell.outcome in FAULTS
    ]
    if skipped := sum(cell.outcome is Outcome.SKIPPED for cell in cells):
        notes.append(f"Skipped {counted(skipped, 'cell')} as too slow; raise --budget to measure more.")
    if failed := sum(cell.outcome in FAULTS for cell in cells):
        notes.append(f"{counted(failed, 'round trip')} failed.")
    elif any(cell.outcome is Outcome.OK for cell in cells):
        notes.append("Every measured round trip gave back its input.")
    return [printable(note) for note in notes]
