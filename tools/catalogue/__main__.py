"""Runs the suite against each faulty implementation, and counts those caught and how their reports read.

`FAULTY list` prints a FORMAT/NAME on each line, and `FAULTY FORMAT/NAME` speaks the plain protocol.
"""

import json
import shlex
import subprocess
from collections import Counter
from contextlib import closing
from fnmatch import fnmatchcase
from pathlib import Path
from typing import TextIO

import click

from lzconform.run.engine import Run
from lzconform.run.results import Report, Result, id_of
from lzconform.run.settings import Settings
from lzconform.run.suite import DEPTHS
from lzspec.atomic import write_atomically

WITNESSES = Path(__file__).resolve().parents[2] / "conformance/faulty/witnesses.json"


def report_on(faulty: str, fault: str, depth: str) -> Report:
    settings = Settings(shlex.join([faulty, fault]), formats=(fault.partition("/")[0],), depth=depth)
    with closing(Run(settings)) as run:
        run.start(run.checks)
        results = [run.result(check) for check in run.checks]
    return run.conclude((check.id for check in run.checks), results)


def cost(result: Result) -> tuple[bool, int]:
    return result["outcome"] == "timeout", result["failure"]["input_size"]


@click.command(help=__doc__)
@click.argument("faulty", type=click.Path(exists=True, dir_okay=False, executable=True, resolve_path=True))
@click.option("--depth", type=click.Choice(DEPTHS), default="full")
@click.option("--only", default="*", help="A pattern for the faults.")
@click.option("--rules", type=click.File(), help="JSON with the right rules for each fault.")
@click.option("--witnesses", is_flag=True, help="Also renew conformance/faulty/witnesses.json.")
def main(faulty: str, depth: str, only: str, rules: TextIO | None, witnesses: bool) -> None:
    right_rules: dict[str, list[str]] = json.load(rules) if rules else {}
    listed = subprocess.run([faulty, "list"], capture_output=True, text=True, check=True).stdout
    tally: Counter[str] = Counter()
    cheapest = json.loads(WITNESSES.read_bytes())
    for fault in (line.split()[0] for line in listed.splitlines() if fnmatchcase(line.split()[0], only)):
        report = report_on(faulty, fault, depth)
        findings, rules_of_fault = report["findings"], right_rules.get(fault, [])
        click.echo(f"{fault}\t{', '.join(each['title'] for each in findings) or 'MISSED'}\t{' '.join(rules_of_fault)}")
        right = bool(findings) and findings[0]["requirement"] in rules_of_fault
        tally.update(faults=1, caught=bool(findings), single=len(findings) == 1, right=right)
        if failed := [result for result in report["results"] if "failure" in result]:
            cheapest[fault] = id_of(min(failed, key=cost))
    headed = f"; {tally['right']} are headed by a right rule" * bool(rules)
    click.echo(f"{tally['caught']} of {tally['faults']} caught; {tally['single']} read as one finding{headed}.")
    if witnesses:
        write_atomically(WITNESSES, json.dumps(cheapest, indent=1).encode() + b"\n", overwrite=True)


if __name__ == "__main__":
    main()
