"""Sums up a run's results, and decides its exit status."""

from collections import Counter
from collections.abc import Iterable

from lzconform.diagnosis.grouping import find_causes
from lzconform.run.results import Report, Result, Tally, format_of
from lzconform.run.verdicts import FAULTS, LEVELS, Check, Outcome
from lzconform.support.text import printable
from lzspec import FORMATS, __version__
from lzspec.trace import counted


def build_report(
    implementation: str, level: str, vector_set: str, pairs: list[tuple[Check, Result]], unmatched: list[str]
) -> Report:
    results = [result for _, result in pairs]
    counts = _count(result["outcome"] for result in results)
    problems = [f"the known failure {printable(entry)} matches no test; remove it" for entry in unmatched]
    problems += [
        f"the known failure {check.id} passes; remove it"
        for check, result in pairs
        if result["outcome"] == Outcome.UNEXPECTED_PASS
    ]
    exit_status, conclusion = _conclude(Counter(counts), level, problems)
    return Report(
        lzconform=__version__,
        vector_set=printable(vector_set),
        implementation=printable(implementation),
        level=level,
        exit_status=exit_status,
        conclusion=conclusion,
        problems=problems,
        counts=counts,
        tallies=_tally(results),
        findings=find_causes(pairs),
        results=results,
    )


def _tally(results: list[Result]) -> list[Tally]:
    rows: dict[tuple[str, str], list[str]] = {(name, level): [] for name in FORMATS for level in LEVELS}
    for result in results:
        rows[format_of(result), result["level"]].append(result["outcome"])
        if result["level"] == "canonical":  # Its stream was valid, so the core row reads the same at every level.
            rows[format_of(result), "core"].append(Outcome.PASS)
    return [Tally(format=name, level=level, counts=_count(row)) for (name, level), row in rows.items() if row]


def _count(outcomes: Iterable[str]) -> dict[str, int]:
    counts = Counter(outcomes)
    return {outcome.value: counts[outcome] for outcome in Outcome if counts[outcome]}


def _conclude(counts: Counter[str], level: str, problems: list[str]) -> tuple[int, str]:
    failed = sum(counts[outcome] for outcome in FAULTS)
    figures = [f"{counts[Outcome.PASS]} passed", f"{failed} failed"]
    figures += [counted(counts[Outcome.KNOWN_FAILURE], "known failure")] * bool(counts[Outcome.KNOWN_FAILURE])
    figures += [f"{counts[outcome]} {outcome}" for outcome in (Outcome.UNSUPPORTED, Outcome.NOT_RUN) if counts[outcome]]
    if failed:
        status, verdict = 1, f"Does not conform at {level} level"
    elif problems:
        status, verdict = 1, "The list of known failures is out of date"
    elif counts[Outcome.NOT_RUN]:
        status, verdict = (1 if counts[Outcome.KNOWN_FAILURE] else 2), "The run is incomplete"
    elif counts[Outcome.KNOWN_FAILURE]:
        status, verdict = 0, f"No new failures at {level} level"
    elif not counts[Outcome.PASS]:
        status, verdict = 2, "Nothing was tested"
    else:
        status, verdict = 0, f"Conforms at {level} level" + " in what it supports" * bool(counts[Outcome.UNSUPPORTED])
    return status, f"{verdict}: {', '.join(figures)}."
