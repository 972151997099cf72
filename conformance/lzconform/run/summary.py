"""Sums up a run's results, and decides its exit status."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from lzconform.adapters.base import Mishap
from lzconform.diagnosis.grouping import find_causes
from lzconform.diagnosis.setup import find_setup_causes
from lzconform.run.results import Report, Result, Scope, Tally, answer_of, format_of
from lzconform.run.scope import describe_scope
from lzconform.run.verdicts import FAULTS, LEVELS, Check, Outcome
from lzconform.support.text import printable
from lzspec import FORMATS, __version__
from lzspec.trace import counted

FEWEST_VALID = 10
"""For each format and direction. The defaults have about ten times as many, but other values can have none."""


@dataclass(frozen=True)
class Coverage:
    """What was asked, and so the most that a verdict can claim."""

    level: str
    depth: str
    scope: list[Scope]
    is_selection: bool
    skipped: int


def build_report(
    implementation: str,
    vector_set: str,
    coverage: Coverage,
    pairs: list[tuple[Check, Result]],
    stale: list[str],
    notes: list[str],
    late_report: str,
) -> Report:
    """`late_report` is a sanitizer's, from a persistent program as it exited."""
    results = [result for _, result in pairs]
    exit_status, conclusion = _conclude(pairs, coverage, bool(stale), bool(late_report))
    if refused := sum("refused" in result for result in results):
        notes = [*notes, f"It refused {counted(refused, 'test')} above 4 MiB, as COMMON-size-limit allows."]
    about_setup, rest = find_setup_causes(pairs)
    return Report(
        lzconform=__version__,
        vector_set=printable(vector_set),
        implementation=printable(implementation),
        level=coverage.level,
        depth=coverage.depth if _went_to_the_end(pairs) else "quick",
        scope=coverage.scope,
        selection=coverage.is_selection,
        skipped=coverage.skipped,
        exit_status=exit_status,
        conclusion=conclusion,
        problems=[*map(printable, stale), *[f"as the program exited: {late_report}"] * bool(late_report)],
        notes=notes,
        counts=_count(result["outcome"] for result in results),
        tallies=_tally(results),
        findings=find_causes(rest) + about_setup,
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


def _went_to_the_end(pairs: list[tuple[Check, Result]]) -> bool:
    """Whether every sweep was run, and answered in time."""
    return not any(
        answer_of(result) in (Outcome.TIMEOUT, Outcome.NOT_RUN)
        for check, result in pairs
        if check.vector.depth == "full"
    )


def _on_passing_all(pairs: list[tuple[Check, Result]], scope: list[Scope]) -> tuple[int, str]:
    valid: Counter[tuple[str, str]] = Counter(
        check.part for check, result in pairs if check.level == "core" and result["outcome"] == Outcome.PASS
    )
    if not valid:
        return 2, "Nothing was tested but invalid input"
    fewest = min(valid[each["format"], each["direction"]] for each in scope)
    return 0, "Conforms" if fewest >= FEWEST_VALID else "Passed too few tests to show conformance"


def _conclude(pairs: list[tuple[Check, Result]], coverage: Coverage, stale: bool, late: bool) -> tuple[int, str]:
    counts = Counter(result["outcome"] for _, result in pairs)
    failed = [(check, result["failure"]) for check, result in pairs if result["outcome"] in FAULTS]
    passed = counts[Outcome.PASS]
    figures = [f"{passed} passed", f"{len(failed)} failed"]
    figures += [counted(counts[Outcome.KNOWN_FAILURE], "known failure")] * bool(counts[Outcome.KNOWN_FAILURE])
    figures += [f"{counts[outcome]} {outcome}" for outcome in (Outcome.UNSUPPORTED, Outcome.NOT_RUN) if counts[outcome]]
    figures += [f"{coverage.skipped} skipped"] * bool(coverage.skipped)
    depth = f"{coverage.depth} depth" if _went_to_the_end(pairs) else "quick depth and some sweeps"
    of_so_many = f"{passed} of {counted(len(pairs), 'selected test')}"
    if late or any(failure["setup"] not in (Mishap.TIMEOUT, Mishap.KILLED) for _, failure in failed):
        status, verdict = 1, "Does not conform"
    elif failed:  # It may be right, and only slow.
        status, verdict = 1, "Not shown to conform"
    elif stale:
        status, verdict = 1, "The list of known failures is out of date"
    elif counts[Outcome.NOT_RUN]:
        status, verdict = (1 if counts[Outcome.KNOWN_FAILURE] else 2), "The run is incomplete"
    elif counts[Outcome.KNOWN_FAILURE]:
        status, verdict = 0, "No new failures"
    elif not passed:
        return 2, f"Nothing was tested: {', '.join(figures)}."
    elif coverage.is_selection:
        status, verdict = 0, f"Passed {of_so_many}"
    else:
        status, verdict = _on_passing_all(pairs, coverage.scope)
    selection = f", passing {of_so_many}" * (coverage.is_selection and of_so_many not in verdict)
    scope = f", for {describe_scope(coverage.scope)}" * bool(coverage.scope)
    return status, f"{verdict} at {coverage.level} level, {depth}{scope}{selection}: {', '.join(figures)}."
