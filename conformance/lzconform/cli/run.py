"""`lzconform run`."""

import sys
from collections.abc import Iterable
from contextlib import AbstractContextManager, closing, nullcontext
from typing import Any

import click

from lzconform.cli.options import RUN, settings_from, with_options
from lzconform.cli.session import open_run, write_reports
from lzconform.reports import terminal
from lzconform.run.results import Result
from lzconform.run.verdicts import FAULTS, Check, Outcome
from lzconform.support.outputs import is_standard_output

NO_ENGINE = (
    "This lzspec has no native engine, so checking an encoder at full depth can take many minutes. "
    "Install it again with a C compiler, or use --depth quick."
)


@click.command("run")
@with_options(*RUN)
@click.option("-x", "--exitfirst", is_flag=True, help="Stop at the first failure.")
@click.option("-v", "--verbose", is_flag=True, help="Show every failure, not only the smallest of each finding.")
def run_command(exitfirst: bool, verbose: bool, **values: Any) -> int:
    """Run the vectors against an implementation.

    \b
      lzconform run --format lzp --encode "./lzp -c" --decode "./lzp -d"
      lzconform run --format lz77 --decode "./unpack {input} {output}"
      lzconform run --impl ./my-codec --level canonical --html report.html

    A report FILE of - is standard output. Exit status: 0 it conforms, 1 it does not, 2 the run could not be made.
    """
    settings = settings_from(values)
    results: list[Result] = []
    with closing(open_run(settings)) as run:
        run.start(run.checks)
        first_sweep = next((check for check in run.checks if check.vector.depth == "full"), None)
        for check in _with_progress(run.checks):
            if check is first_sweep and (cost := run.cost_of_sweeps(results)):
                print(f"At this speed full depth takes {cost} more; --depth quick would end here.", file=sys.stderr)
            if check is first_sweep and run.checks_slowly(results):
                print(NO_ENGINE, file=sys.stderr)
            results.append(run.result(check))
            if exitfirst and results[-1]["outcome"] in (*FAULTS, Outcome.UNEXPECTED_PASS):
                break
    with _status("Looking into the failures" * any("failure" in result for result in results)):
        report = run.conclude((check.id for check in run.checks), results)
    write_reports(report, settings)
    console = sys.stderr if any(map(is_standard_output, settings.reports.values())) else sys.stdout
    click.echo(terminal.render(report, verbose, settings.slowest), console)
    return report["exit_status"]


def _with_progress(checks: list[Check]) -> Iterable[Check]:
    if not sys.stderr.isatty():
        return checks
    from rich.console import Console  # Slow to import, and only a terminal needs it.
    from rich.progress import track

    return track(checks, "Testing", console=Console(file=sys.stderr), transient=True)


def _status(text: str) -> AbstractContextManager[object]:
    if not (text and sys.stderr.isatty()):
        return nullcontext()
    from rich.console import Console

    return Console(file=sys.stderr).status(text)
