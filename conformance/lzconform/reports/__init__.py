"""The report of a run, and the forms that it can take. Every form is made from the same JSON document."""

import json
import sys
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path

from lzconform.run.results import Report
from lzconform.support.errors import SetupError
from lzconform.support.outputs import check_writable
from lzspec.atomic import write_atomically
from lzspec.places import is_stream

KINDS = {"json": "JSON", "junit": "JUnit XML", "markdown": "Markdown", "html": "self-contained HTML"}
STANDARD_OUTPUT = Path("-")
MARKS = (b'{\n "lzconform":', b"<!-- Written by lzconform -->")
"""One of these is near the top of everything that we write."""


def check_destination(path: Path) -> None:
    """An earlier report may be replaced, but no other file."""
    if path == STANDARD_OUTPUT or is_stream(path):
        return
    try:
        check_writable(path)
        if path.is_file():
            with path.open("rb") as file:
                top = file.read(200)
            if top and not any(mark in top for mark in MARKS):
                raise SetupError(f"{path} exists and is not an lzconform report; remove it or choose another name")
    except OSError as error:
        raise SetupError(f"cannot write {path}: {error.strerror}") from None


def write_report(report: Report, kind: str, path: Path) -> None:
    if kind == "json":
        write_text(json.dumps(report, indent=1) + "\n", path)
    else:
        write_text(import_module(f"lzconform.reports.{kind}").render(report), path)


def write_text(text: str, path: Path, sources: Iterable[Path] = ()) -> None:
    if path == STANDARD_OUTPUT:
        sys.stdout.buffer.write(text.encode())
        sys.stdout.flush()
    else:
        write_atomically(path, text.encode(), overwrite=True, sources=sources)
