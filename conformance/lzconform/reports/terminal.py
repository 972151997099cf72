"""The report as lines for a terminal. They carry colour codes, which `click.echo` drops where they do not belong."""

from collections.abc import Iterator
from textwrap import indent

from click import style

from lzconform.reports.parts import Story, aligned, failure_lines, heading, labelled, remarks, stories, tally_table
from lzconform.run.results import Report, id_of

FINDINGS_SHOWN = 10
OTHERS_NAMED = 3


def render(report: Report, verbose: bool = False, slowest: int = 0) -> str:
    lines = [f"{report['implementation']}: {heading(report)}", ""]
    for number, story in enumerate(stories(report)):
        if verbose or number < FINDINGS_SHOWN:
            lines += _story_lines(story, verbose)
        else:
            lines.append(f"{style(story.title, bold=True)}, smallest {id_of(story.results[0])}")
    if len(report["findings"]) > FINDINGS_SHOWN and not verbose:
        lines += ["Add --verbose to see every failure in full.", ""]
    lines += [*aligned(tally_table(report), left_columns=2), ""]
    lines += remarks(report, slowest)
    lines.append(style(report["conclusion"], fg="red" if report["exit_status"] else "green", bold=True))
    return "\n".join(lines)


def _story_lines(story: Story, verbose: bool) -> Iterator[str]:
    yield style(story.title, fg="red", bold=True)
    lines = labelled("rule" if story.finding["requirement"] else "advice", story.finding["text"])
    for mistake in story.finding["mistakes"]:
        lines += labelled("fits", mistake)
    for sentence in story.finding.get("seen", ()):
        lines += labelled("seen", sentence)
    shown = story.results if verbose else story.results[:1]
    for result in shown:
        lines += ["", *failure_lines(result, story.finding["requirement"])]
    if others := [id_of(result) for result in story.results[len(shown) :]]:
        more = f", and {len(others) - OTHERS_NAMED} more" if len(others) > OTHERS_NAMED else ""
        lines += labelled("also", ", ".join(others[:OTHERS_NAMED]) + more)
    yield indent("\n".join(lines), "  ") + "\n"
