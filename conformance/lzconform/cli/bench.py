"""`lzconform bench`."""

import re
import sys
from collections.abc import Sequence
from contextlib import closing
from decimal import Decimal
from typing import Any

import click

from lzconform.adapters import Implementation, name_implementation
from lzconform.adapters.profile import FormatProfile, Profile
from lzconform.bench import inputs, report
from lzconform.bench.measure import Effort, measure
from lzconform.bench.results import FAULTS, Outcome
from lzconform.cli.options import FORMAT, PATH, Seconds, with_options
from lzconform.reports import check_destination, write_text
from lzconform.support.errors import SetupError
from lzconform.support.outputs import check_outputs, implementation_files, is_standard_output
from lzconform.support.text import printable
from lzspec import FORMATS
from lzspec.limits import MAX_SIZE

RENDERERS = {"json": report.as_json, "markdown": report.as_markdown}
ZLIB = Profile("zlib", module="lzconform.bench.zlib_peer", formats={"huffman": FormatProfile()})
MULTIPLES = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9}


def size(text: str) -> int:
    found = re.fullmatch(r"([0-9]+(?:\.[0-9]+)?(?:e[0-9]{1,2})?)([kmg]?)b?", text.lower())
    number = Decimal(found[1]) * MULTIPLES[found[2]] if found else None
    if number is None or number > MAX_SIZE or number != int(number):
        raise click.BadParameter(f"{text} is not a number of bytes up to 256 MiB, such as 1000, 300k, 5M or 1e8")
    return int(number)


@click.command("bench")
@click.argument("paths", nargs=-1, type=PATH, metavar="[FILE|FOLDER]...")
@click.option("--impl", "impls", metavar="IMPL", multiple=True, help="As for run, or zlib. Repeatable.")
@click.option("--encode", metavar="COMMAND", help="An encoder for one --format, measured after every --impl.")
@click.option("--decode", metavar="COMMAND", help="A decoder for one --format, likewise.")
@with_options(FORMAT)
@click.option("--corpus", type=PATH, metavar="FOLDER", help="Its files, and text made from its English books.")
@click.option("--random", type=size, multiple=True, help="So many random printable characters. Repeatable.")
@click.option("--text", type=size, multiple=True, help="So many bytes of generated text. Repeatable.")
@click.option("--noise", type=size, multiple=True, help="So many random bytes. Repeatable.")
@click.option("--zeros", type=size, multiple=True, help="So many zero bytes. Repeatable.")
@click.option("--max-bytes", type=size, help="Bounds the default generated inputs. Default: 100k; 5M with --corpus.")
@click.option("--repeats", type=click.IntRange(1, 1000), default=Effort.repeats, metavar="N", help="Default: 3.")
@click.option("--budget", type=Seconds(), default=Effort.budget, metavar="SECONDS", help="For each cell. Default: 10.")
@click.option("--timeout", type=Seconds(), metavar="SECONDS", help="For each call. Default: 6 budgets, at least 60.")
@click.option("--json", type=PATH, metavar="FILE", help="Write the figures as JSON.")
@click.option("--markdown", type=PATH, metavar="FILE", help="Write the figures as Markdown.")
def bench_command(formats: Sequence[str], repeats: int, budget: float, timeout: float | None, **values: Any) -> int:
    """Measure size, speed and peak memory side by side.

    \b
      lzconform bench --impl reference --impl ./my-codec
      lzconform bench --impl zlib --impl ./my-codec --format huffman --corpus corpus/
      lzconform bench --format lzp --encode "./lzp -c" --decode "./lzp -d" --random 1e7 big.log

    Speeds are compared with the first implementation's. Every round trip is checked. A report FILE of - is standard
    output. Exit status: 0 no round trip failed, 1 one did, 2 the run could not be made.
    """
    destinations = {kind: values[kind] for kind in RENDERERS if values[kind]}
    given = [*values["paths"], *filter(None, [values["corpus"]])]
    files = [path for top in given for _, path in inputs.walk(top)]
    read = [*(("the input", path) for path in files), *implementation_files(*values["impls"])]
    check_outputs({f"--{kind}": path for kind, path in destinations.items()}, read)
    for path in destinations.values():
        check_destination(path)
    generated = {kind: values[kind] for kind in inputs.KINDS}
    work = inputs.choose(values["paths"], values["corpus"], generated, values["max_bytes"])
    profiles = _profiles(values["impls"], values["encode"], values["decode"], formats)
    offered = [name for name in FORMATS if any(name in profile.formats for profile in profiles)]
    formats = list(dict.fromkeys(formats)) or offered
    effort = Effort(repeats, budget, timeout or max(Effort.timeout, 6 * budget))
    rows = _rows(profiles, formats, work, effort)
    click.echo(report.as_terminal(rows), err=any(map(is_standard_output, destinations.values())))
    for kind, path in destinations.items():
        write_text(RENDERERS[kind](rows), path, sources=files)
    outcomes = {cell.outcome for row in rows for cell in row}
    if outcomes == {Outcome.UNSUPPORTED}:
        raise SetupError("nothing was measured: no implementation supports these formats")
    return int(not outcomes.isdisjoint(FAULTS))


def _profiles(impls: Sequence[str], encode: str | None, decode: str | None, formats: Sequence[str]) -> list[Profile]:
    profiles = [ZLIB if impl == "zlib" else name_implementation(impl, None, None, formats) for impl in impls]
    if encode is not None or decode is not None or not profiles:
        profiles.append(name_implementation(None, encode, decode, formats))
    for profile in profiles:
        with closing(Implementation(profile)) as implementation:
            implementation.check_runnable(formats or list(FORMATS), profile.timeout)
    return profiles


def _rows(
    profiles: Sequence[Profile], formats: Sequence[str], work: Sequence[inputs.Input], effort: Effort
) -> list[report.Row]:
    from rich.console import Console  # Slow to import, so not for --help.
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn

    columns = BarColumn(20), MofNCompleteColumn(), TextColumn("{task.description}", markup=False)
    console, hidden = Console(file=sys.stderr), not sys.stderr.isatty()
    # No refreshing thread: it would take time from what is being measured.
    with Progress(*columns, console=console, transient=True, auto_refresh=False, disable=hidden) as progress:
        task, rows = progress.add_task("", total=len(work) * len(formats)), []
        for each in work:
            data = each.make()
            for name in formats:
                progress.update(task, description=printable(f"{name}, {each.name}"), refresh=True)
                rows.append(measure(profiles, name, each.name, data, effort))
                progress.advance(task)
    return list(rows)
