"""The pieces that every readable form of a report shares."""

from collections.abc import Iterator
from dataclasses import dataclass
from textwrap import wrap

from lzconform.adapters.sanitizers import place_of
from lzconform.diagnosis.mistakes import MISTAKES
from lzconform.run.results import Failure, Finding, Report, Result, Tally, format_of, id_of
from lzconform.run.verdicts import Outcome
from lzconform.vectors.requirements import requirements
from lzspec.trace import counted

WIDTH = 100
MESSAGE_LINES = 12
WARNINGS_SHOWN = 10


@dataclass(frozen=True)
class Story:
    """A finding, with its failures: the smallest first."""

    title: str
    finding: Finding
    results: list[Result]


def stories(report: Report) -> Iterator[Story]:
    results = {id_of(result): result for result in report["results"]}
    for number, finding in enumerate(report["findings"], start=1):
        title = f"Finding {number}: {finding['title']} ({counted(len(finding['tests']), 'failure')})"
        shrunk = [finding["smallest"]] if "smallest" in finding else []
        yield Story(title, finding, [*shrunk, *(results[test] for test in finding["tests"])])


def heading(report: Report) -> str:
    return f"{report['level']} level, vector set {report['vector_set']}, lzconform {report['lzconform']}"


def remarks(report: Report, slowest: int = 0) -> list[str]:
    """Warnings, each once; notes; and problems."""
    warned: dict[str, list[str]] = {}
    for result in report["results"]:
        for warning in result.get("warnings", ()):
            warned.setdefault(place_of(warning), [warning]).append(id_of(result))
    lines = [
        f"Warning: {first} ({counted(len(tests), 'test')}, such as {tests[0]})" for first, *tests in warned.values()
    ]
    if len(lines) > WARNINGS_SHOWN:
        lines[WARNINGS_SHOWN:] = [f"Warning: {len(lines) - WARNINGS_SHOWN} more are in the JSON report"]
    slow = sorted(report["results"], key=lambda result: -result["seconds"])[:slowest]
    lines += [f"Slow: {result['seconds']:.3f} s {id_of(result)}" for result in slow]
    return lines + [f"Note: {note}" for note in report["notes"]] + [f"Problem: {each}" for each in report["problems"]]


def tally_table(report: Report) -> list[list[str]]:
    """A header, and a row for each format and level. The formats that are wholly unsupported share the last."""
    tried = {tally["format"] for tally in report["tallies"] if set(tally["counts"]) != {Outcome.UNSUPPORTED}}
    outcomes = list(dict.fromkeys([Outcome.PASS.value, *report["counts"]]))
    tallies = [tally for tally in report["tallies"] if tally["format"] in tried]
    if others := sum(format_of(result) not in tried for result in report["results"]):
        tallies.append(Tally(format="others" if tried else "all", level="all", counts={Outcome.UNSUPPORTED: others}))
    rows = [
        [tally["format"], tally["level"], *(str(tally["counts"].get(outcome, 0)) for outcome in outcomes)]
        for tally in tallies
    ]
    return [["format", "level", *outcomes], *rows]


def labelled(label: str, text: str) -> list[str]:
    return wrap(
        text,
        WIDTH,
        initial_indent=f"{label:<10}",
        subsequent_indent=" " * 10,
        break_on_hyphens=False,
        break_long_words=False,
    )


def failure_lines(result: Result, rule_shown: str | None = None) -> list[str]:
    """One failure in full. Under a finding, `rule_shown` is the rule that has been stated already, or "" for none."""
    failure = result["failure"]
    parameters = f", with {' '.join(failure['parameters'])}" if failure["parameters"] else ""
    lines = [f"{id_of(result)}: {failure['outcome']}{parameters}"]
    lines += labelled("purpose", failure["purpose"]) + labelled("result", failure["summary"]) + failure["details"]
    if failure["requirement"] not in ("", rule_shown) and rule_shown != "":
        rule = requirements().get(failure["requirement"])
        lines += labelled("rule", f"{failure['requirement']}: {rule.text if rule else 'not in the specs'}")
    if rule_shown is None:
        advice = dict.fromkeys(MISTAKES[each].advice for each in failure["fits"] if not MISTAKES[each].blanket)
        lines += [line for each in list(advice)[:3] for line in labelled("fits", each)]
    lines += _message_lines(failure)
    lines.append(f"rerun     {failure['reproduce']}")
    return lines + ([f"by hand   {failure['shell']}"] if failure["shell"] else [])


def _message_lines(failure: Failure) -> list[str]:
    lines = [line if len(line) <= 2 * WIDTH else line[: 2 * WIDTH] + "..." for line in failure["messages"].splitlines()]
    if len(lines) > MESSAGE_LINES:
        lines[MESSAGE_LINES // 2 : -MESSAGE_LINES // 2] = ["[...]"]
    return [f"{'' if number else 'stderr':<10}| {line}" for number, line in enumerate(lines)]


def aligned(table: list[list[str]], left_columns: int) -> list[str]:
    """A table as plain text, with the later columns set to the right."""
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return [
        "  ".join(
            cell.ljust(width) if number < left_columns else cell.rjust(width)
            for number, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in table
    ]
