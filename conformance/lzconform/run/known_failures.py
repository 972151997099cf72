"""A list of the tests that are expected to fail."""

import re
from collections.abc import Iterable
from pathlib import Path

from lzconform.support.errors import SetupError
from lzconform.support.text import read_text_file
from lzconform.vectors import DIRECTIONS
from lzspec.atomic import write_atomically

ENTRY = re.compile(r"[a-z0-9]+/[^\s:]+(:(decode|encode))?")
HEADING = "# Known failures for lzconform: a vector's ID on each line, with :decode or :encode for one direction."


class KnownFailures:
    def __init__(self, path: Path | None = None) -> None:
        self.lines = read_text_file(path).splitlines() if path else []
        for number, line in enumerate(self.lines, start=1):
            if _entry(line) and not ENTRY.fullmatch(_entry(line)):
                raise SetupError(f"line {number} of {path} is not a vector's ID, such as lzp/rfc-1978:decode")
        self.entries = list(filter(None, map(_entry, self.lines)))
        self.check_ids = {check_id for entry in self.entries for check_id in _check_ids(entry)}

    def unmatched(self, all_check_ids: set[str]) -> list[str]:
        return [entry for entry in self.entries if all_check_ids.isdisjoint(_check_ids(entry))]

    def write(self, path: Path, failed: Iterable[str], obsolete: set[str], all_check_ids: set[str]) -> None:
        """Add the failed tests and drop the obsolete ones. Comments, and entries that this run left alone, stay."""
        lines = []
        for line in self.lines or [HEADING]:
            listed = [check_id for check_id in _check_ids(_entry(line)) if check_id in all_check_ids]
            kept = [check_id for check_id in listed if check_id not in obsolete]
            if not _entry(line) or (listed and kept == listed):
                lines.append(line)
            else:
                lines += [line.replace(_entry(line), check_id, 1) for check_id in kept]
        lines += sorted(set(failed) - self.check_ids)
        write_atomically(path, "".join(f"{line}\n" for line in lines).encode(), overwrite=True)


def _entry(line: str) -> str:
    return line.partition("#")[0].strip()


def _check_ids(entry: str) -> list[str]:
    return [entry] if ":" in entry else [f"{entry}:{direction}" for direction in DIRECTIONS]
