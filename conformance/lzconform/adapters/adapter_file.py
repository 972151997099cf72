"""Reads a TOML adapter file (docs/adapters.md)."""

import re
import tomllib
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from pathlib import Path
from typing import Any, TypeVar

from lzconform.adapters.exit_status import CRASH_PATTERNS, REJECT_EXIT_CODES, UNSUPPORTED_EXIT_CODE, ExitRules
from lzconform.adapters.profile import TIMEOUT, FormatProfile, Passing, Profile, Words, split_command
from lzconform.support.errors import SetupError
from lzconform.support.text import read_text_file
from lzconform.vectors import DIRECTIONS
from lzspec import FORMATS, ParameterError
from lzspec.formats import codec, parameter
from lzspec.parameters import File, as_text

WAYS = ("command", "persistent", "module")
TOP_KEYS = (
    *("name", *WAYS, "formats", "env", "timeout", "known_failures"),
    *("reject_exit_codes", "unsupported_exit_code", "crash_patterns", "reject_exceptions"),
)
FORMAT_KEYS = (*DIRECTIONS, "directions", "parameters", "fixed")
LONGEST_TIMEOUT = 86400
Value = TypeVar("Value")


class Table:
    """A TOML table whose errors name the key."""

    def __init__(self, content: object, prefix: str, keys: Iterable[str] | None) -> None:
        if not isinstance(content, dict):
            raise SetupError(f"{prefix.rstrip('.')} has to be a table")
        self.content: dict[str, Any] = content
        self.prefix = prefix
        if keys is not None:
            allowed = list(keys)
            for key in self.content.keys() - allowed:
                guesses = get_close_matches(key, allowed, n=1)
                advice = (
                    f"did you mean {guesses[0]}?" if guesses else f"the keys here are: {', '.join(allowed) or 'none'}"
                )
                raise SetupError(f"unknown key {prefix}{key}; {advice}")

    def get(self, key: str, default: Value, expected: str, is_right: Callable[[Any], object]) -> Value:
        value: Value = self.content.get(key, default)
        if key in self.content and not is_right(value):
            raise SetupError(f"{self.prefix}{key} has to be {expected}")
        return value

    def table(self, key: str, keys: Iterable[str] | None) -> "Table":
        return Table(self.content.get(key, {}), f"{self.prefix}{key}.", keys)

    def text(self, key: str, default: str = "") -> str:
        return self.get(key, default, "a string that is not empty", lambda value: value and is_text(value))

    def texts(self, key: str, default: Words) -> Words:
        return tuple(self.get(key, default, "a list of strings", list_of(is_text)))

    def words(self, key: str, folder: Path | None) -> Words:
        expected = "a string or a list of strings"
        value: str | Words = self.get(
            key, (), expected, lambda each: each and (is_text(each) or list_of(is_text)(each))
        )
        return split_command(value, folder) if isinstance(value, str) else tuple(value)


def is_text(value: object) -> bool:
    return isinstance(value, str) and "\0" not in value


def is_exit_code(value: object) -> bool:
    return type(value) is int and 1 <= value <= 255


def list_of(is_right: Callable[[Any], object]) -> Callable[[Any], bool]:
    return lambda value: isinstance(value, list) and all(map(is_right, value))


def read_adapter_file(path: Path) -> Profile:
    text = read_text_file(path)
    try:
        return _profile(Table(tomllib.loads(text), "", TOP_KEYS), path)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise SetupError(f"{path} is not TOML: {error}") from None
    except (SetupError, ParameterError) as error:
        raise SetupError(f"{path}: {error}") from None


def _profile(top: Table, path: Path) -> Profile:
    folder = path.absolute().parent
    ways = [way for way in WAYS if way in top.content]
    if len(ways) > 1:
        raise SetupError(f"give only one of {' and '.join(ways)}")
    tables = top.table("formats", FORMATS)
    if not ways and not tables.content:
        raise SetupError("it names nothing to run; give command, persistent, module, or a [formats.NAME] table")
    environment = top.table("env", None)
    is_timeout = lambda value: type(value) in (int, float) and 0 < value <= LONGEST_TIMEOUT  # noqa: E731
    return Profile(
        name=top.text("name", path.stem),
        command=top.words("command", folder),
        persistent=top.words("persistent", folder),
        module=top.text("module"),
        formats={
            name: _format_profile(name, tables.table(name, FORMAT_KEYS), bool(ways), folder)
            for name in tables.content or FORMATS
        },
        folder=folder,
        environment={name: environment.get(name, "", "a string", is_text) for name in environment.content},
        timeout=top.get("timeout", TIMEOUT, f"a number of seconds, above 0 and up to {LONGEST_TIMEOUT}", is_timeout),
        exit_rules=_exit_rules(top),
        reject_exceptions=top.texts("reject_exceptions", Profile.reject_exceptions),
        known_failures=folder / name if (name := top.text("known_failures")) else None,
    )


def _exit_rules(top: Table) -> ExitRules:
    rejecting = top.get(
        "reject_exit_codes", REJECT_EXIT_CODES, "a list of numbers from 1 to 255", list_of(is_exit_code)
    )
    unsupported = top.get("unsupported_exit_code", UNSUPPORTED_EXIT_CODE, "a number from 1 to 255", is_exit_code)
    if "reject_exit_codes" in top.content and unsupported in rejecting:
        raise SetupError(f"reject_exit_codes has {unsupported}, which is also the unsupported_exit_code")
    patterns = top.texts("crash_patterns", CRASH_PATTERNS)
    for pattern in patterns:
        try:
            re.compile(pattern)
        except re.error as error:
            raise SetupError(f"crash_patterns has {pattern}, which is no regular expression: {error}") from None
    return ExitRules(frozenset(rejecting), unsupported, patterns)


def _format_profile(name: str, table: Table, has_fallback: bool, folder: Path) -> FormatProfile:
    commands = {direction: table.words(direction, folder) for direction in DIRECTIONS if direction in table.content}
    if not commands and not has_fallback:
        raise SetupError(f"formats.{name} needs an encode or a decode command")
    possible = DIRECTIONS if has_fallback else tuple(commands)
    chosen = table.get("directions", possible, f"a list from {', '.join(possible)}", list_of(possible.__contains__))
    names = [each.name for each in codec(name).PARAMETERS]
    fixed = table.table("fixed", [each for each in names if not isinstance(parameter(name, each), File)])
    if isinstance(table.content.get("parameters"), list):
        table.content["parameters"] = {each: {} for each in table.texts("parameters", ())}
    declared = table.table("parameters", names)
    passings = {each: _passing(name, each, declared) for each in declared.content}
    return FormatProfile(
        directions=tuple(chosen),
        commands=commands,
        parameters=passings if commands or "parameters" in table.content else None,
        fixed={each: _value(name, each, value) for each, value in fixed.content.items()},
    )


def _passing(format_name: str, name: str, declared: Table) -> Passing:
    if not isinstance(declared.content[name], dict):
        return Passing(declared.words(name, None))
    table = declared.table(name, ("args", "values"))
    values: list[object] | None = table.get("values", None, "a list", lambda value: isinstance(value, list))
    checked = None if values is None else tuple(_value(format_name, name, value) for value in values)
    return Passing(table.words("args", None) or Passing.words, checked)


def _value(format_name: str, name: str, value: object) -> int | str:
    parsed = parameter(format_name, name).parse(as_text(value))
    if isinstance(parsed, bytes):
        raise SetupError(f"{name} is a file, and cannot be kept to certain values")
    return parsed
