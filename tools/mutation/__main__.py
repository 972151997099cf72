"""The command behind `make mutation`."""

import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TextIO

import click

from lzconform.run.suite import load_suite
from lzspec import FORMATS
from mutation.baseline import measure
from mutation.listing import CLASSES, column_of, complaints, load_survivors
from mutation.mutants import mutants_of
from mutation.probes import probes_of
from mutation.sources import GROUPS, SHARED, compile_source, group_of, read_sources
from mutation.trial import Result, try_mutants

COLUMNS = ("killed", "timed out", *CLASSES, "unlisted")


@click.command()
@click.option("--match", default="", help="Try only the mutants whose key has this text, such as lzd/encoder.py.")
@click.option("--quick", is_flag=True, help="Leave out the large vectors. What only they kill shows as unlisted.")
@click.option("--workers", type=click.IntRange(1), default=1, help="How many mutants to try at once.")
@click.option("--log", type=click.File("w", "utf-8"), help="Write each mutant's fate, and the vector that killed it.")
def main(match: str, quick: bool, workers: int, log: TextIO | None) -> None:
    """Mutate the codecs, and fail unless the vectors kill all but the listed survivors."""
    listed = {key: stated for key, stated in load_survivors().items() if match in key}
    sources = read_sources()
    mutants = [each for file, text in sources.items() for each in mutants_of(file, text) if match in each.key]
    if not mutants:
        raise click.UsageError(f"no mutant's key has {match!r}")
    groups = {group_of(mutant.file) for mutant in mutants}
    suite = load_suite(formats=FORMATS if SHARED in groups else groups, depth="quick")
    vectors = [each.built() for each in suite.vectors]
    probes = [probe for probe in probes_of(vectors) if not (quick and probe.is_large)]
    click.echo(f"Trying {len(mutants)} mutants against {len({probe.vector.id for probe in probes})} vectors", err=True)
    compiled = {file: compile_source(file, text) for file, text in sources.items()}
    trials = try_mutants(mutants, compiled, measure(compiled, probes), listed, workers)
    results = []
    with click.progressbar(trials, len(mutants), file=sys.stderr, show_pos=True) as progress:
        for result in progress:
            results.append(result)
            if log:
                killer = result.killer.id if result.killer else "-"
                print(result.fate.name.lower(), killer, result.mutant.key, sep="\t", file=log, flush=True)
    click.echo(table(results, listed))
    if problems := list(complaints(results, listed)):
        raise SystemExit("\n".join(problems))


def table(results: Sequence[Result], listed: Mapping[str, str]) -> str:
    """In Markdown. The figures of docs/mutation.md come from it."""
    counts: dict[str, Counter[str]] = {group: Counter() for group in (*GROUPS, "all")}
    for result in results:
        for group in group_of(result.mutant.file), "all":
            counts[group][column_of(result, listed)] += 1
    rows: list[Sequence[object]] = [("code", "mutants", *COLUMNS), ("---", *["---:"] * (1 + len(COLUMNS)))]
    rows += [(group, count.total(), *(count[each] for each in COLUMNS)) for group, count in counts.items() if count]
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in rows)


if __name__ == "__main__":
    main()
