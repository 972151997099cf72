"""Follows each page as a reader would: saves its titled files, runs its commands, and compares what they print.

A line of three dots stands for one or more lines, and nothing else is left out of the comparison.
`make manual` sets RENEW_MANUAL, which first rewrites the output on the pages from these runs.
"""

import os
import re
import shutil
import subprocess
import sys
from difflib import SequenceMatcher
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("spec/*.md")]
BLOCK = re.compile(r'^```(\w+)(?: title="(.+)")?\n((?s:.*?))^```$', re.MULTILINE)
COMMAND = re.compile(r"^\$ (.+)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
GAP = re.compile(r"(^ *\.\.\.\n)", re.MULTILINE)
NUMBER = re.compile(r"\d+(?:[,.]\d+)*")
SAYS_FAILURE = re.compile(r"^(Does not conform|lzspec: )", re.MULTILINE)


def read(page):
    return page.read_text(encoding="utf-8")


def blocks(page, language):
    return [body for kind, title, body in BLOCK.findall(read(page)) if kind == language and not title]


def pages_with(language):
    return sorted(page.relative_to(ROOT).as_posix() for page in PAGES if f"```{language}\n" in read(page))


def shows(shown, printed):
    return bool(re.fullmatch("(?:.*\n)+".join(map(re.escape, GAP.split(shown)[::2])), printed))


def renewed(shown, printed):
    """What was printed, with gaps where `shown` has them: beside the lines most like those beside them now."""
    lines, parts, end = printed.splitlines(keepends=True), GAP.split(shown), 0

    def most_like(line, first):
        return max(range(first, len(lines)), key=lambda index: SequenceMatcher(None, line, lines[index]).ratio())

    for index in range(0, len(parts), 2):
        if old := parts[index].splitlines(keepends=True):
            start = most_like(old[0], end) if index > 0 else 0
            end = most_like(old[-1], start) + 1 if index < len(parts) - 1 else len(lines)
            parts[index] = "".join(lines[start:end])
    return "".join(parts) if shown else printed


def run(command, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["sh", "-c", command],
        cwd=folder,
        env=os.environ | {"PATH": path},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )
    assert done.returncode == bool(SAYS_FAILURE.search(done.stdout)), f"$ {command}\n{done.stdout}"
    return done.stdout


def save_files(page, folder):
    for _, title, body in BLOCK.findall(read(page)):
        if title:
            (folder / title).write_text(body, encoding="utf-8")


@pytest.mark.parametrize("name", pages_with("console"))
def test_the_commands_print_what_the_page_shows(tmp_path, name):
    page = ROOT / name
    if "unlzp" in read(page):  # The tutorial's faulty decoder.
        if not shutil.which("cc"):
            pytest.skip("needs a C compiler")
        save_files(ROOT / "docs/tutorial.md", tmp_path)
        run("cc -o unlzp unlzp.c", tmp_path)
    save_files(page, tmp_path)
    sessions = blocks(page, "console")
    assert len(sessions) == read(page).count("```console"), "A block is indented, or has a title"

    def follow(match):
        command, shown = match.groups()
        printed = run(command, tmp_path)
        if os.environ.get("RENEW_MANUAL") and not shows(shown, printed):
            shown = renewed(shown, printed)
        assert shows(shown, printed), f"`make manual` renews the page.\n$ {command}\n{printed}"
        return f"$ {command}\n{shown}"

    for session in sessions:
        assert session.startswith("$ ")
        if (new := COMMAND.sub(follow, session)) != session:
            page.write_text(read(page).replace(session, new, 1), encoding="utf-8")


@pytest.mark.parametrize("name", pages_with("python"))
def test_the_python_examples_run(name):
    for example in blocks(ROOT / name, "python"):
        exec(example, {})


def test_the_readme_s_figures_stand_in_the_pages_that_it_links():
    table = read(ROOT / "README.md").split("## Figures")[1].split("##")[0]
    rows = re.findall(r"^\| \[.+?\]\((docs/\w+\.md).*?\|(.+)", table, re.MULTILINE)
    assert len(rows) == table.count("\n|") - 2
    for name, text in rows:
        assert set(NUMBER.findall(text)) <= set(NUMBER.findall(read(ROOT / name))), name


@pytest.mark.parametrize(
    "shown", ["...\n3 passed\n", "a\n...\n", "a\n2 passed\n", "a\n...\nb\n2 passed\n", "a...\n", ""]
)
def test_only_whole_lines_may_be_left_out(shown):
    printed = "a\nb\n2 passed\n"
    assert shows(shown, printed) == (shown == "a\n...\n")


def test_renewing_keeps_the_gaps():
    printed = "head\nFinding 1 (5 failures)\nnew\n  fits a tail\nrest\n2 passed\n"
    assert renewed("...\nFinding 1 (4 failures)\n  fits a tail\n  ...\n1 passed\n", printed) == (
        "...\nFinding 1 (5 failures)\nnew\n  fits a tail\n  ...\n2 passed\n"
    )
