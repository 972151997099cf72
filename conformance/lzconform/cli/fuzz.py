"""`lzconform fuzz`."""

import secrets
from pathlib import Path
from typing import Any

import click

from lzconform.cli.options import IMPLEMENTATION, PATH, RUN, Seconds, settings_from, with_options
from lzconform.support.outputs import check_outputs, implementation_files, vector_files
from lzconform.support.text import printable
from lzconform.vectors import saving
from lzspec.trace import counted

DEFAULT_SECONDS = 60.0
DEFAULT_FOLDER = "fuzz-vectors"
SHARED = "level", "direction", "jobs", "fail_on_warnings"


@click.command("fuzz")
@with_options(*IMPLEMENTATION, *(option for option in RUN if option.key in SHARED))
@click.option("--seed", metavar="N", type=click.IntRange(0), help="Make the same cases again. Default: a new one.")
@click.option("--time", "seconds", metavar="SECONDS", type=Seconds(), help="For search and shrinking. Default: 60.")
@click.option("--cases", metavar="N", type=click.IntRange(1), help="Stop after N cases. Alone, it lifts --time.")
@click.option("--save", metavar="FOLDER", type=PATH, default=DEFAULT_FOLDER, help=f"Default: {DEFAULT_FOLDER}.")
def fuzz_command(seed: int | None, seconds: float | None, cases: int | None, save: Path, **values: Any) -> int:
    """Search for a difference from the reference, shrink it, and save it as a vector.

    \b
      lzconform fuzz --format lzp --encode "./lzp -c" --decode "./lzp -d"
      lzconform fuzz --impl ./my-codec --level canonical --time 600

    Exit status: 0 nothing was found, 1 there is a difference, 2 the run could not be made.
    """
    from lzconform.fuzz import report  # The makers are slow to import, and --help does not need them.
    from lzconform.fuzz.campaign import Campaign

    settings = settings_from(values)
    check_outputs({}, [*implementation_files(settings.impl), *vector_files(save)])
    seed = secrets.randbelow(10**9) if seed is None else seed
    seconds = seconds or (None if cases else DEFAULT_SECONDS)
    campaign = Campaign(settings, seed, seconds)
    saving.check_folder(save, campaign.formats)
    budget = " or ".join(([f"{seconds:g} s"] if seconds else []) + ([counted(cases, "case")] if cases else []))
    click.echo(f"{printable(campaign.profile.name)}: {settings.level} level, seed {seed}, up to {budget}\n")

    campaign.run(cases, click.echo)
    if campaign.difference:
        click.echo(report.save_and_describe(campaign, campaign.difference, save))
    status, lines = report.summary(campaign)
    if status != 2 or not campaign.interrupted:
        click.echo("\n".join(lines))
    if campaign.interrupted:
        raise KeyboardInterrupt
    return status
