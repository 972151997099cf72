"""Measures the project's performance targets, and rewrites the figures of docs/performance.md and its chart."""

import os
import re
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

import performance_chart
import performance_peers
import performance_reference
import performance_runner
import performance_tables
from lzconform.bench.inputs import BOOKS, find_books
from lzconform.bench.machine import describe_machine
from lzconform.support.interrupts import stop_on_signals
from lzspec.atomic import write_atomically
from performance_bench import ROOT, Bench

SECTIONS: dict[str, Callable[[Bench], str]] = {
    "lzd": performance_reference.lzd,
    "scaling": performance_reference.scaling,
    "memory": performance_reference.memory,
    "tables": performance_tables.tables,
    "runner": performance_runner.runner,
}
NAMES = ["peers", *SECTIONS]
FOLDER = click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path)
FILE = click.Path(exists=True, dir_okay=False, resolve_path=True, path_type=Path)
PEER_FILES = {"howerj": "lzp", "casimir": "main.py"}


@click.command(help=__doc__)
@click.argument("corpus", type=FOLDER)
@click.option("--howerj", type=FOLDER, help="howerj/lzp, with its lzp built.")
@click.option("--casimir", type=FOLDER, help="CasimirLaine/data-compressor-python.")
@click.option("--paulway", type=FILE, help="symboliser.py of PaulWay/LZPW.")
@click.option("--lzc", type=FILE, default=ROOT / "native/build/lzc", help="The C example, built.")
@click.option("--only", type=click.Choice(NAMES), multiple=True, help="Only this section. Repeatable.")
@click.option("--quick", is_flag=True, help="Small inputs and no repeats, to try a section. The page says so.")
@click.option("--exhaustive", is_flag=True, help="Also the author's LZ77 and Huffman decoder at 100 MB.")
@click.option("--docs", type=FOLDER, default=ROOT / "docs", help="The folder of the page to rewrite.")
def main(only: Sequence[str], docs: Path, **values: Any) -> None:
    stop_on_signals()
    bench, page = Bench(**values), docs / "performance.md"
    names = [name for name in NAMES if name in only or not only]
    check_setup(bench, page, names)
    for name in names:
        started = time.monotonic()
        figures = measure_peers(bench, docs) if name == "peers" else SECTIONS[name](bench)
        # At once, so that an interrupted run keeps the sections that it has finished.
        rewrite(page, name, f"{figures}\n\n{provenance(bench, name)}")
        click.echo(f"## {name} ({time.monotonic() - started:.0f} s)\n\n{figures}\n")
    for fault in bench.faults:
        click.echo(f"failed: {fault}", err=True)
    sys.exit(bool(bench.faults))


def check_setup(bench: Bench, page: Path, names: Sequence[str]) -> None:
    if len(find_books(bench.corpus)) < len(BOOKS):
        raise click.UsageError(f"{bench.corpus} has to hold these books of the Canterbury corpus: {', '.join(BOOKS)}")
    if not os.access(bench.lzc, os.X_OK):
        raise click.UsageError(f"{bench.lzc} is not an executable file")
    for option, file in PEER_FILES.items():
        if (folder := getattr(bench, option)) and not (folder / file).is_file():
            raise click.UsageError(f"--{option} {folder} has no {file}")
    content = page.read_text(encoding="utf-8") if page.is_file() else ""
    for name in names:
        if not section(name).search(content):
            raise click.UsageError(f"{page} has no lines <!-- figures: {name} --> and <!-- end of figures -->")


def measure_peers(bench: Bench, docs: Path) -> str:
    races = list(performance_peers.races(bench))
    chart = docs / "assets/performance.svg"
    chart.parent.mkdir(exist_ok=True)
    write_atomically(chart, performance_chart.draw(races, bench.quick).encode(), overwrite=True)
    return performance_peers.render(races)


def provenance(bench: Bench, name: str) -> str:
    """Each section has its own, since sections can be measured apart. Paths would mean nothing to a reader."""
    peers = {"peers": ("howerj", "casimir", "paulway"), "tables": ("casimir",)}.get(name, ())
    words = ["python tools/performance.py CORPUS", f"--only {name}"]
    words += [f"--{peer} {peer.upper()}" for peer in peers if getattr(bench, peer)]
    words += ["--quick"] * bench.quick + ["--exhaustive"] * (bench.exhaustive and name == "tables")
    warning = "**A trial run on small inputs: the verdicts do not count.** " * bench.quick
    return f"{warning}Measured by `{' '.join(words)}` on {describe_machine()}."


def section(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?<=<!-- figures: {name} -->\n).*?(?=<!-- end of figures -->)", re.DOTALL)


def rewrite(page: Path, name: str, figures: str) -> None:
    content = section(name).sub(lambda _: f"\n{figures}\n\n", page.read_text(encoding="utf-8"), count=1)
    write_atomically(page, content.encode(), overwrite=True)


if __name__ == "__main__":
    main()
