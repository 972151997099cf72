"""A matrix of several JSON reports, with a column for each implementation."""

import json
from collections import Counter
from pathlib import Path

from lzconform.reports import markdown
from lzconform.reports.parts import aligned
from lzconform.run.results import Report, id_of
from lzconform.run.scope import describe_scope
from lzconform.run.verdicts import LEVELS, Outcome
from lzconform.support.errors import SetupError
from lzconform.support.schema import check_against_schema
from lzconform.support.text import printable, read_text_file
from lzspec import FORMATS

Table = list[list[str]]


def read_report(path: Path) -> Report:
    try:
        report: Report = json.loads(read_text_file(path))
    except (ValueError, RecursionError) as error:
        raise SetupError(f"{path} is not JSON: {error}; `lzconform run --json FILE` writes a report") from None
    check_against_schema(report, "report", path)
    return report


def matrix(by_file: dict[str, Report], each_test: bool = False) -> list[Table]:
    """Tables of passes by format and level, of failures by finding, and if asked of each test that one fails."""
    reports = list(by_file.values())
    names = [report["implementation"] for report in reports]
    names = [file if names.count(name) > 1 else name for file, name in zip(by_file, names, strict=True)]
    summary = [["passed", *names], ["vector set", *(report["vector_set"] for report in reports)]]
    summary.append(["level", *(report["level"] for report in reports)])
    # A report of lzspec 0.1.0 has none of the keys that are read with `get`.
    summary.append(["depth", *(report.get("depth", "quick") for report in reports)])
    summary.append(
        ["tests", *({True: "a selection", False: "all", None: "-"}[each.get("selection")] for each in reports)]
    )
    for name in FORMATS:
        cells = [
            describe_scope([each for each in report.get("scope", []) if each["format"] == name]) for report in reports
        ]
        summary += [[name, *(cell.replace(f"{name} ", "") or "-" for cell in cells)]] if any(cells) else []
        for level in LEVELS:
            cells = [_passed(report, name, level) for report in reports]
            summary += [[f"{name} {level}", *cells]] if set(cells) != {"-"} else []
    findings = list(map(_failures_by_finding, reports))
    tables = [summary, _side_by_side("failures", names, findings, sorted(set().union(*findings)))]
    if each_test:
        outcomes = [{id_of(result): result["outcome"] for result in report["results"]} for report in reports]
        plain = Outcome.PASS, Outcome.UNSUPPORTED
        odd = {test for each in outcomes for test, outcome in each.items() if outcome not in plain}
        tables.append(_side_by_side("test", names, outcomes, sorted(odd)))
    return [[[printable(cell) for cell in row] for row in table] for table in tables if len(table) > 1]


def _failures_by_finding(report: Report) -> dict[str, str]:
    counts = Counter(each.get("title", each["requirement"]) for each in report["findings"] for _ in each["tests"])
    return {title: str(count) for title, count in counts.items()}


def _passed(report: Report, format_name: str, level: str) -> str:
    counts: Counter[str] = Counter()
    for tally in report["tallies"]:
        if (tally["format"], tally["level"]) == (format_name, level):
            counts.update(tally["counts"])
    supported = counts.total() - counts[Outcome.UNSUPPORTED]
    return f"{counts[Outcome.PASS]} of {supported}" if supported else "-"


def _side_by_side(title: str, names: list[str], columns: list[dict[str, str]], keys: list[str]) -> Table:
    return [[title, *names], *([key, *(column.get(key, "-") for column in columns)] for key in keys)]


def render(tables: list[Table], kind: str) -> str:
    if kind == "html":
        from lzconform.reports.html import TEMPLATES

        return TEMPLATES.get_template("matrix.html").render(title="Comparison", tables=tables)
    if kind == "markdown":
        return "\n\n".join([markdown.MARK, *map(markdown.table, tables)]) + "\n"
    return "\n\n".join("\n".join(aligned(table, left_columns=1)) for table in tables)
