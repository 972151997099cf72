"""Everything that a user can say about an implementation, from the command line or from a file."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

from lzconform.adapters.exit_status import ExitRules
from lzconform.adapters.system import host, shell
from lzconform.support.errors import SetupError
from lzconform.vectors import DIRECTIONS, Direction, Parameters
from lzspec import FORMATS
from lzspec.formats import parameter
from lzspec.parameters import as_text

Words: TypeAlias = tuple[str, ...]
TIMEOUT = 10.0
OPERATOR = re.compile(r"\|\|?|&&|;|(?:<|[12&]?>>?)(?:\{(?:in|out)put\}\S*|&[12]|/dev/null)?")


@dataclass(frozen=True)
class Passing:
    """How one parameter reaches a program, and which values it supports: None for all."""

    words: Words = ("{name}={value}",)
    values: tuple[int | str, ...] | None = None


@dataclass(frozen=True)
class FormatProfile:
    directions: tuple[Direction, ...] = DIRECTIONS
    commands: Mapping[Direction, Words] = field(default_factory=dict)
    """In place of the implementation's own command, protocol or module."""
    parameters: Mapping[str, Passing] | None = None
    """None: pass them all, and let the implementation say what it does not support."""
    fixed: Parameters = field(default_factory=dict)
    """Values that are built in, and so never passed."""


@dataclass(frozen=True)
class Profile:
    name: str
    command: Words = ()
    persistent: Words = ()
    module: str = ""
    formats: Mapping[str, FormatProfile] = field(default_factory=lambda: dict.fromkeys(FORMATS, FormatProfile()))
    folder: Path | None = None
    """Where relative paths start, and programs run. None: the current folder."""
    environment: Mapping[str, str] = field(default_factory=dict)
    timeout: float = TIMEOUT
    exit_rules: ExitRules = field(default_factory=ExitRules)
    reject_exceptions: Words = ("ValueError",)
    known_failures: Path | None = None

    def to_pass(self, format_name: str, direction: Direction, parameters: Parameters) -> Parameters | None:
        """The parameters to hand over, or None if the profile says that this is unsupported."""
        profile = self.formats.get(format_name)
        if profile is None or direction not in profile.directions:
            return None
        for name, value in profile.fixed.items():
            if parameters.get(name, parameter(format_name, name).default) != value:
                return None
        rest = {name: value for name, value in parameters.items() if name not in profile.fixed}
        if profile.parameters is not None:
            for name, value in rest.items():
                passing = profile.parameters.get(name)
                if passing is None or (passing.values is not None and value not in passing.values):
                    return None
        return rest

    def command_for(self, format_name: str, direction: Direction) -> Words:
        """With its placeholders. Empty if a persistent program or a module takes these requests."""
        words = self.formats[format_name].commands.get(direction, self.command)
        if words and direction not in self.formats[format_name].commands and "{direction}" not in " ".join(words):
            words += ("{direction}", "{format}")
        return words if not words or "{parameters}" in words else (*words, "{parameters}")

    def parameter_words(self, format_name: str, parameters: Parameters) -> list[str]:
        declared = self.formats[format_name].parameters or {}
        return [
            word.replace("{name}", name).replace("{value}", _as_argument(name, value))
            for name, value in parameters.items()
            for word in declared.get(name, Passing()).words
        ]


def _as_argument(name: str, value: object) -> str:
    text = as_text(value)
    return f"hex:{text.encode().hex()}" if name == "alphabet" and not shell.carries(text) else text


def split_command(command: str, folder: Path | None = None) -> Words:
    """Cut a command into words as a shell would, without running one. A path to a file is one word as it stands."""
    if host.is_path_of_program(command, folder or Path()):
        return (command,)
    try:
        words = tuple(shell.split(command))
    except ValueError as error:
        raise SetupError(f"cannot split the command {command}: {str(error).lower()}") from None
    if not words:
        raise SetupError("a command is empty")
    if operator := next(filter(OPERATOR.fullmatch, words), None):
        raise SetupError(
            f"the command {command} has {operator}, but no shell runs it; "
            f"use {{input}} and {{output}} for files, or {shell.PIPELINE} for a pipeline"
        )
    return words
