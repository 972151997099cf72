"""The options that `lzconform run` and `pytest conformance` share, declared once."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import click

from lzconform.reports import KINDS
from lzconform.run.settings import Settings
from lzconform.run.suite import DEPTHS
from lzconform.run.verdicts import LEVELS
from lzconform.vectors import DIRECTIONS
from lzspec import FORMATS

Command = TypeVar("Command", bound=Callable[..., Any])


class Seconds(click.FloatRange):
    def __init__(self) -> None:
        super().__init__(0, 86400, min_open=True)

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        seconds: float = super().convert(value, param, ctx)
        if seconds != seconds:
            self.fail("nan is not a number of seconds", param, ctx)
        return seconds


@dataclass(frozen=True)
class Option:
    key: str
    """The field of Settings, or the kind of report."""
    flag: str
    metavar: str | None
    help: str
    type: Any = click.STRING
    multiple: bool = False
    pytest_flag: str = ""
    """Where well-known pytest plugins have taken the flag."""


SAVED = Path("shrunk-vectors")
PATH = click.Path(path_type=Path)
FORMAT = Option("formats", "--format", None, "Only this format. Repeatable.", click.Choice(list(FORMATS)), True)
IMPLEMENTATION = (
    Option(
        "impl",
        "--impl",
        "IMPL",
        "What to test: reference (the default), native, an adapter file NAME.toml, a command that speaks the plain "
        "protocol, persistent:COMMAND, or python:MODULE.",
    ),
    Option("encode", "--encode", "COMMAND", "An encoder for one --format. Takes {input}, {output} and {size}."),
    Option("decode", "--decode", "COMMAND", "A decoder for one --format, likewise."),
    FORMAT,
    Option(
        "timeout",
        "--timeout",
        "SECONDS",
        "For each call, and again for each MiB. Default: 10.",
        Seconds(),
        pytest_flag="--impl-timeout",
    ),
)
LEVEL = Option("level", "--level", None, "How much to ask. Default: strict.", click.Choice(LEVELS))
SELECTION = (
    LEVEL,
    Option("only", "--only", "ID", "Only this vector, or ID:DIRECTION. Takes * and ?. Repeatable.", multiple=True),
    Option("skip", "--skip", "ID", "Leave out this vector or test, likewise.", multiple=True),
    Option(
        "depth",
        "--depth",
        None,
        "quick: the golden files. full: the sweeps too, which a program gets by default.",
        click.Choice(DEPTHS),
    ),
    Option("direction", "--direction", None, "Only this direction.", click.Choice(DIRECTIONS)),
    Option("vectors", "--vectors", "FOLDER", "Other vectors, such as those that fuzz has saved.", PATH),
)
RUN = (
    *IMPLEMENTATION,
    *SELECTION,
    Option("jobs", "--jobs", "N", "Programs at once. Default: one for each core.", click.IntRange(1, 256)),
    Option(
        "fail_on_warnings", "--fail-on-warnings", None, "Fail a test on a warning from UBSan or Valgrind.", click.BOOL
    ),
    Option("save", "--save", "FOLDER", f"For the shrunk case of a failed sweep. Default: {SAVED}.", PATH),
    Option("slowest", "--slowest", "N", "Show the N slowest tests.", click.IntRange(0)),
    Option("known_failures", "--known-failures", "FILE", "Expect the tests in this list to fail.", PATH),
    Option("write_known_failures", "--write-known-failures", "FILE", "Write or update such a list.", PATH),
    *(
        Option(kind, f"--{kind}", "FILE", f"Write a {title} report.", PATH, pytest_flag=f"--report-{kind}")
        for kind, title in KINDS.items()
    ),
)


def settings_from(values: Mapping[str, Any]) -> Settings:
    """`values` has each option's key, with None or () for one that was not given."""
    given = {key: value for key, value in values.items() if value is not None}
    return Settings(
        reports={kind: given[kind] for kind in KINDS if kind in given},
        **{key: value for key, value in given.items() if key not in KINDS},
    )


def with_options(*options: Option) -> Callable[[Command], Command]:
    """A decorator that gives a click command these options."""

    def decorate(command: Command) -> Command:
        for each in reversed(options):
            command = click.option(
                each.flag,
                each.key,
                metavar=each.metavar,
                help=each.help,
                type=each.type,
                multiple=each.multiple,
                is_flag=each.type is click.BOOL,
            )(command)
        return command

    return decorate
