"""The report as Markdown, for a pull request or a job summary."""

import re

from lzconform.reports.parts import failure_lines, heading, remarks, stories, tally_table
from lzconform.run.results import Report, id_of

MARK = "<!-- Written by lzconform -->"


def render(report: Report) -> str:
    blocks = [
        f"{MARK}\n# {escape(report['implementation'])}",
        f"**{escape(report['conclusion'])}**",
        escape(heading(report)),
        table(tally_table(report)),
        *map(escape, remarks(report)),
    ]
    for story in stories(report):
        blocks += [f"## {story.title}", f"> {story.finding['text']}"]
        blocks += [f"Fits a known mistake: {escape(mistake)}." for mistake in story.finding["mistakes"]]
        blocks += [escape(sentence) for sentence in story.finding.get("seen", ())]
        blocks.append(fenced("\n".join(failure_lines(story.results[0], story.finding["requirement"]))))
        if others := list(map(id_of, story.results[1:])):
            blocks.append("Also: " + ", ".join(f"`{test}`" for test in others))
    return "\n\n".join(blocks) + "\n"


def escape(text: str) -> str:
    """Character references mean the same in every dialect, and backslashes do not."""
    return re.sub(r"[\\`*_\[\]<>&|~#$@{}]|:(?=//)", lambda found: f"&#{ord(found[0])};", text)


def table(rows: list[list[str]]) -> str:
    lines = [[escape(cell) for cell in row] for row in rows]
    lines.insert(1, ["---"] * len(rows[0]))
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def fenced(text: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}text\n{text}\n{fence}"
