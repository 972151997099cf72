"""Runs the vectors against each faulty implementation, and counts those caught and those that read as one finding.

python tools/run_catalogue.py conformance/faulty/build/faulty
"""

import json
import shlex
from collections import Counter
from contextlib import closing
from pathlib import Path

import click

from catalogue import faulty_argument, list_faults
from lzconform.run.engine import Run
from lzconform.run.results import Result, id_of
from lzconform.run.settings import Settings
from lzspec.atomic import write_atomically

TIMEOUT = 3
WITNESSES = Path(__file__).resolve().parents[1] / "conformance/faulty/witnesses.json"


def cost(result: Result) -> tuple[bool, int]:
    return result["outcome"] == "timeout", result["failure"]["input_size"]


@click.command(help=__doc__)
@faulty_argument
@click.option("--witnesses", is_flag=True, help="Also renew conformance/faulty/witnesses.json.")
def main(faulty: str, witnesses: bool) -> None:
    tally: Counter[str] = Counter()
    cheapest: dict[str, str] = {}
    for fault in list_faults(faulty):
        settings = Settings(shlex.join([faulty, fault]), formats=(fault.partition("/")[0],), timeout=TIMEOUT)
        with closing(Run(settings)) as run:
            run.start(run.checks)
            results = [run.result(check) for check in run.checks]
        findings = run.conclude((check.id for check in run.checks), results)["findings"]
        click.echo(f"{fault}\t{', '.join(each['requirement'] for each in findings) or 'MISSED'}")
        tally.update(faults=1, caught=bool(findings), single=len(findings) == 1)
        if failed := [result for result in results if "failure" in result]:
            cheapest[fault] = id_of(min(failed, key=cost))
    click.echo(f"{tally['caught']} of {tally['faults']} caught; {tally['single']} read as one finding.")
    if witnesses:
        write_atomically(WITNESSES, json.dumps(cheapest, indent=1).encode() + b"\n", overwrite=True)


if __name__ == "__main__":
    main()
