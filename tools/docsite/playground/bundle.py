"""The Python that the page loads: the reference, the code that draws its traces, and what those import."""

import json
import re
import zipfile
from collections.abc import Iterator
from importlib.metadata import distribution
from pathlib import Path

from markdown import markdown

from docsite.repository import ROOT
from lzconform.vectors.requirements import requirements

OWN_FILES = {
    "reference": ["lzspec/**/*.py"],
    "tools": [
        "docsite/__init__.py",
        "docsite/templating.py",
        "docsite/templates/*.html",
        "docsite/drawing/*.py",
        "docsite/playground/__init__.py",
        "docsite/playground/address.py",
        "docsite/playground/answer.py",
    ],
}
PURE_LIBRARIES = ("jinja2", "markupsafe", "sortedcontainers")
"""Taken from this environment, so that the page draws with the same versions as the build."""


def python_files() -> Iterator[tuple[str, bytes]]:
    """All that runs on any platform, by its path in site-packages."""
    for folder, patterns in OWN_FILES.items():
        for path in sorted(path for pattern in patterns for path in (ROOT / folder).glob(pattern)):
            yield path.relative_to(ROOT / folder).as_posix(), path.read_bytes()
    for library in PURE_LIBRARIES:
        for file in distribution(library).files or ():
            if file.suffix == ".py" or file.name.startswith("LICENSE"):
                yield file.as_posix(), file.read_binary()
    yield "rules.json", json.dumps(rules()).encode()


def wheel_files(runtime: Path) -> Iterator[tuple[str, bytes]]:
    with zipfile.ZipFile(next(runtime.glob("*.whl"))) as wheel:
        yield from ((name, wheel.read(name)) for name in wheel.namelist() if "/test_" not in name)


def rules() -> dict[str, list[str]]:
    return {
        name: [f"../spec/{each.page.removesuffix('.md')}.html#{name}", _as_html(each.text)]
        for name, each in requirements().items()
    }


def _as_html(text: str) -> str:
    """A requirement's own links are relative to its page, so only their text is kept."""
    return re.sub(r"</?(p|a)\b[^>]*>", "", markdown(text))
