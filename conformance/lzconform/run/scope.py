"""Which formats, directions and parameters a run has shown."""

from collections import defaultdict
from collections.abc import Iterable

from lzconform.adapters.profile import Profile
from lzconform.adapters.template import takes_size
from lzconform.run.results import Result, Scope
from lzconform.run.verdicts import Check, Outcome
from lzconform.support.text import listed, printable
from lzconform.vectors import DIRECTIONS, attached_files
from lzspec import FORMATS
from lzspec.formats import codec
from lzspec.parameters import as_text

DEFAULTS, ALL = "default parameters", "all parameters"


def find_scope(pairs: list[tuple[Check, Result]], suite: Iterable[Check], profile: Profile) -> list[Scope]:
    """An entry for each format and direction that the implementation took on.

    `suite` is all that could be asked. It is empty for a user's own vectors, which cannot show all of anything.
    """
    shown, offered = defaultdict(list), defaultdict(list)
    for check, result in pairs:
        if result["outcome"] not in (Outcome.UNSUPPORTED, Outcome.NOT_RUN):
            shown[check.part].append(check)
    for check in suite:
        offered[check.part].append(check)
    return [
        Scope(
            format=name,
            direction=direction,
            parameters=printable(_parameters(name, shown[name, direction], offered[name, direction])),
            size_given=takes_size(profile.command_for(name, direction)),
        )
        for name in FORMATS
        for direction in DIRECTIONS
        if shown[name, direction]
    ]


def _parameters(format_name: str, shown: list[Check], offered: list[Check]) -> str:
    if offered and {check.arguments for check in shown} >= {check.arguments for check in offered}:
        return ALL
    taken, possible = _values(shown), _values(offered)
    words = []
    for name in (each.name for each in codec(format_name).PARAMETERS if each.name in taken):
        if offered and taken[name] >= possible[name]:
            words.append(name)
        elif len(taken[name]) > 3 or any(name in attached_files(format_name, each.vector.parameters) for each in shown):
            words.append(f"some values of {name}")
        else:
            words.append(f"{name}={'|'.join(sorted(map(as_text, taken[name])))}")
    if any(not check.vector.parameters for check in shown):
        return listed([DEFAULTS, *words])
    return f"only with {listed(words)}"


def _values(checks: list[Check]) -> dict[str, set[object]]:
    values: dict[str, set[object]] = defaultdict(set)
    for check in checks:
        for name, value in check.vector.parameters.items():
            values[name].add(value)
    return values


def describe_scope(scope: list[Scope]) -> str:
    """Such as "lzp and lz77 (decode, default parameters)". What is alike is said once."""
    directions: dict[tuple[str, str], list[str]] = defaultdict(list)
    for each in reversed(scope):
        directions[each["format"], each["parameters"] + ", size given" * each["size_given"]].append(each["direction"])
    formats: dict[str, list[str]] = defaultdict(list)
    for (name, terms), both in reversed(directions.items()):
        formats[f"{listed(both)}, {terms}"].append(name)
    return "; ".join(f"{listed(names)} ({terms})" for terms, names in formats.items())
