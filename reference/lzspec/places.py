"""Tells when two names lead to one file, so that no command writes over what it reads or has just written."""

import os
import re
import stat
import sys
from collections.abc import Iterable
from itertools import combinations
from typing import TypeAlias

Place: TypeAlias = str | os.PathLike[str] | int
"""A path, or the number of an open descriptor."""
Named: TypeAlias = tuple[str, Place]
"""What a message calls a place, and the place."""

MOST_LINKS = 40
OPEN_FILE = r"(?:/dev|(?P<process>/proc/\d+)(?:/task/\d+)?)/fd/(?P<number>[0-9]{1,9})"


def chain_of_links(path: str | os.PathLike[str]) -> list[str]:
    """A name, and each that it leads to. The last is where a write goes.

    `os.path.realpath` would take `missing/../a` for `a`, which the system, and so every check here, does not.
    """
    names = [os.fspath(path)]
    while len(names) <= MOST_LINKS and os.path.islink(names[-1]):
        names.append(os.path.join(os.path.dirname(names[-1]), os.readlink(names[-1])))
    return names


def open_file_link(path: str | os.PathLike[str]) -> re.Match[str] | None:
    """Follow links as far as /dev/fd/N or /proc/PID/fd/N, which stand for a file that a process holds open."""
    for folder, name in map(os.path.split, chain_of_links(path)):
        if name.isdigit() and (found := re.fullmatch(OPEN_FILE, os.path.join(os.path.realpath(folder), name))):
            return found
    return None


def descriptor_of(place: Place) -> int | None:
    """The descriptor of this process that a place stands for, as /dev/stdout does for 1."""
    if isinstance(place, int):
        return place
    link = open_file_link(place)
    return int(link["number"]) if link and link["process"] in (None, os.path.realpath("/proc/self")) else None


def is_stream(place: Place) -> bool:
    """Whether writing adds to the place. Anything else is a file, which writing makes or replaces."""
    if isinstance(place, int) or open_file_link(place):
        return True
    return os.path.exists(place) and not (os.path.isfile(place) or os.path.isdir(place))


def status_of(place: Place) -> os.stat_result | None:
    try:
        descriptor = descriptor_of(place)
        return os.stat(place if descriptor is None else descriptor)
    except (OSError, ValueError):
        return None


def find_clash(outputs: Iterable[Named], inputs: Iterable[Named] = ()) -> str | None:
    """The complaint, if an output is another output or an input. `inputs` is not walked unless an output exists."""
    outputs = list(outputs)
    for (name, place), (other_name, other) in combinations(outputs, 2):
        if _is_shared(place, other):
            return f"{name} and {other_name} are the same file; each output needs its own"
    # A terminal or a socket has two separate directions.
    written = [(name, status) for name, place in outputs if (status := status_of(place)) and _holds_data(status)]
    for other_name, other in inputs if written else ():
        read = status_of(other)
        for name, status in written:
            if read and os.path.samestat(status, read):
                return f"{name} and {other_name} are the same file; an output cannot be an input"
    return None


def find_second_reading(inputs: Iterable[Named]) -> str | None:
    """The complaint, if two inputs are one stream, which the first would leave empty."""
    for (name, place), (other_name, other) in combinations([each for each in inputs if is_stream(each[1])], 2):
        if _is_shared(place, other):
            return f"{name} and {other_name} are the same stream, which can be read only once"
    return None


def _holds_data(status: os.stat_result) -> bool:
    """Windows numbers no pipe or device."""
    return bool(status.st_ino) and not (stat.S_ISCHR(status.st_mode) or stat.S_ISSOCK(status.st_mode))


def _is_shared(one: Place, other: Place) -> bool:
    first, second = status_of(one), status_of(other)
    if descriptor_of(one) is not None and descriptor_of(one) == descriptor_of(other):
        return True
    if first and second:
        return _holds_data(first) and os.path.samestat(first, second)
    return not (first or second) and _future_name(one) == _future_name(other)


def _future_name(place: Place) -> Place:
    if isinstance(place, int):
        return place
    name = os.path.realpath(place)
    return name.casefold() if sys.platform in ("darwin", "win32") else name
