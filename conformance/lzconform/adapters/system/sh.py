"""Command lines as a POSIX shell reads them."""

import shlex
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

SCRATCH = "\0"
"""In a word, this stands for the new folder that `script` makes."""
PIPELINE = "sh -c '...'"

split = shlex.split


def carries(text: str) -> bool:
    """Whether every program gets this argument as it is."""
    return True


def join(words: Iterable[str]) -> str:
    return " ".join('"$d"'.join(part and shlex.quote(part) for part in word.split(SCRATCH)) or "''" for word in words)


def copy(source: str, target: str) -> str:
    return join(["cp", source, target])


def show(file: str) -> str:
    return join(["cat", file])


def call(words: Sequence[str], folder: Path | None, environment: Mapping[str, str], stdin: str | None) -> list[str]:
    settings = [f"{name}={value}" for name, value in environment.items()]
    command = join([*(["env", *settings] if settings else []), *words]) + (f" < {join([stdin])}" if stdin else "")
    return [join(["cd", str(folder)]), command] if folder else [command]


def script(steps: Sequence[str], needs_scratch: bool) -> str:
    steps = ["d=$(mktemp -d)", *steps] if needs_scratch else steps
    return steps[0] if len(steps) == 1 else f"({' && '.join(steps)})"
