"""The list of mutants that no vector can kill, and how a run is held against it."""

import tomllib
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from mutation.trial import Fate, Result

PATH = Path(__file__).with_name("survivors.toml")
CLASSES = ("equivalent", "speed", "parameter", "limit", "report")


def load_survivors() -> dict[str, str]:
    """The class of each listed mutant, by its key."""
    classes: dict[str, str] = {}
    for entry in tomllib.loads(PATH.read_text(encoding="utf-8"))["survivors"]:
        if entry.get("class") not in CLASSES or not entry.get("reason") or not entry.get("mutants"):
            raise SystemExit(f"{PATH}: an entry needs a reason, mutants and one of {', '.join(CLASSES)}: {entry}")
        for key in entry["mutants"]:
            if key in classes:
                raise SystemExit(f"{PATH}: listed twice: {key}")
            classes[key] = entry["class"]
    return classes


def column_of(result: Result, listed: Mapping[str, str]) -> str:
    """Where a mutant is counted."""
    stated = listed.get(result.mutant.key)
    if result.fate is Fate.SURVIVED:
        return stated or "unlisted"
    if stated == "speed" and result.fate in (Fate.TIMED_OUT, Fate.OUT_OF_MEMORY):
        return stated  # Whether a wasteful mutant meets a limit depends on the machine, so that is no kill.
    return "timed out" if result.fate is Fate.TIMED_OUT else "killed"


def complaints(results: Iterable[Result], listed: Mapping[str, str]) -> Iterator[str]:
    unseen = set(listed)
    for result in results:
        key, column = result.mutant.key, column_of(result, listed)
        unseen.discard(key)
        if column == "unlisted":
            yield f"Survives, and is not listed: {key}"
        elif key in listed and result.killer and column not in CLASSES:
            yield f"Listed, but {result.killer.id} kills it: {key}"
    for key in sorted(unseen):
        yield f"Listed, but there is no such mutant: {key}"
