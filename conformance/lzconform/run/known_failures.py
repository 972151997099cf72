"""A list of the tests that are expected to fail."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from fnmatch import filter as matching
from pathlib import Path

from lzconform.run.results import Result
from lzconform.run.verdicts import FAULTS, Outcome
from lzconform.support.errors import SetupError
from lzconform.support.text import listed, read_text_file
from lzconform.vectors import DIRECTIONS
from lzspec import FORMATS
from lzspec.atomic import write_atomically

ENTRY = re.compile(r"([a-z0-9]+/[^\s:]+|[^\s:]*[*?][^\s:]*)(?::(decode|encode|\*))?(?:\s+\[([^\]]*)\])?")
HEADING = "# Known failures for lzconform: a test's ID or a pattern on each line, and in brackets how it fails."


@dataclass(frozen=True)
class Entry:
    name: str
    tests: tuple[str, ...]
    """Those of the suite that it matches."""
    kinds: tuple[str, ...]
    """Empty for any."""

    @property
    def is_pattern(self) -> bool:
        return "*" in self.name or "?" in self.name

    def allows(self, kind: str) -> bool:
        return kind in (self.kinds or FAULTS)


class KnownFailures:
    def __init__(self, path: Path | None, all_tests: set[str]) -> None:
        self.lines = read_text_file(path).splitlines() if path else []
        self.entries = {
            index: _parse(_entry(line), all_tests, f"line {index + 1} of {path}")
            for index, line in enumerate(self.lines)
            if _entry(line)
        }
        self.by_test: dict[str, list[Entry]] = {}
        for entry in self.entries.values():
            for test in entry.tests:
                self.by_test.setdefault(test, []).append(entry)

    def is_a_list(self) -> bool:
        """A .gitignore reads as one whose entries are all stale, and `write` would empty it."""
        ours = (entry.tests or entry.name.partition("/")[0] in FORMATS for entry in self.entries.values())
        return not self.entries or HEADING in self.lines or any(ours)

    def apply(self, test: str, outcome: Outcome) -> Outcome:
        entries = self.by_test.get(test, [])
        if outcome in FAULTS and any(entry.allows(outcome) for entry in entries):
            return Outcome.KNOWN_FAILURE
        if outcome is Outcome.PASS and not all(entry.is_pattern for entry in entries):
            return Outcome.UNEXPECTED_PASS
        return outcome

    def problems(self, results: Mapping[str, Result]) -> list[str]:
        """What is out of date, as far as these results show."""
        found = [f"{entry.name} matches no test; remove it" for entry in self.entries.values() if not entry.tests]
        found += [
            f"{entry.name} matches no test that fails; remove it"
            for entry in self.entries.values()
            if entry.tests and entry.is_pattern and _is_spent(entry, results)
        ]
        for test, result in results.items():
            if result["outcome"] == Outcome.UNEXPECTED_PASS:
                found.append(f"{test} passes; remove it")
            elif result["outcome"] in FAULTS and test in self.by_test:
                kinds = listed(list(dict.fromkeys(kind for each in self.by_test[test] for kind in each.kinds)), "or")
                found.append(f"{test} is listed as {kinds}, but is now: {result['outcome']}")
        return [f"the known failure {each}" for each in found]

    def write(self, path: Path, results: Mapping[str, Result]) -> None:
        """Record these results. Comments, live patterns, and entries that this run left alone stay."""
        failed = {test: result["failure"]["outcome"] for test, result in results.items() if "failure" in result}
        passed = {test for test, result in results.items() if result["outcome"] == Outcome.PASS}
        ran = passed | set(failed)
        lines, covered = [HEADING] * (not self.lines), set[str]()
        for index, line in enumerate(self.lines):
            entry = self.entries.get(index)
            if entry is None or (entry.tests and not entry.is_pattern and ran.isdisjoint(entry.tests)):
                lines.append(line)
            elif not entry.is_pattern:
                kept = [_text(test, (failed[test],) if test in failed else entry.kinds) for test in entry.tests]
                kept = [text for test, text in zip(entry.tests, kept, strict=True) if test not in passed]
                lines += [line.replace(_entry(line), text, 1) for text in kept]
                covered.update(entry.tests)
            elif not _is_spent(entry, results):
                lines.append(line)
                covered.update(test for test in entry.tests if test in failed and entry.allows(failed[test]))
        lines += [_text(test, (failed[test],)) for test in sorted(set(failed) - covered)]
        write_atomically(path, "".join(f"{line}\n" for line in lines).encode(), overwrite=True)


def _parse(text: str, all_tests: set[str], place: str) -> Entry:
    if not (found := ENTRY.fullmatch(text)):
        raise SetupError(f"{place} is not a vector's ID, such as lzp/rfc-1978:decode")
    kinds = tuple(" ".join(kind.split()) for kind in found[3].split(",")) if found[3] is not None else ()
    if unknown := [kind for kind in kinds if kind not in FAULTS]:
        raise SetupError(f"{place} has [{unknown[0]}]; a failure is {listed(list(FAULTS), 'or')}")
    names = [f"{found[1]}:{direction}" for direction in DIRECTIONS if found[2] in (None, "*", direction)]
    if re.search(r"[*?]", found[1]):
        names = sorted(test for name in names for test in matching(all_tests, name))
    return Entry(text.split()[0], tuple(name for name in names if name in all_tests), kinds)


def _is_spent(pattern: Entry, results: Mapping[str, Result]) -> bool:
    """Every test that it matches has run, and none has failed."""
    settled = Outcome.PASS, Outcome.UNEXPECTED_PASS, Outcome.UNSUPPORTED
    return all(test in results and results[test]["outcome"] in settled for test in pattern.tests)


def _entry(line: str) -> str:
    return line.partition("#")[0].strip()


def _text(test: str, kinds: tuple[str, ...]) -> str:
    return f"{test} [{', '.join(kinds)}]" if kinds else test
