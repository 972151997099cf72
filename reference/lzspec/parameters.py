"""The kinds of parameter: what each allows, and how it is written as text (COMMON-parameters)."""

import os
import re
from dataclasses import dataclass
from typing import TypeAlias

from lzspec.buffers import Buffer, as_bytes
from lzspec.errors import ParameterError, ParameterTypeError

FileValue: TypeAlias = str | os.PathLike[str] | Buffer
"""A path, or the content of a file."""

MAX_FILE_SIZE = 256 * 1024 * 1024


@dataclass(frozen=True)
class Parameter:
    """A parameter whose text is its value. A default of None means that it is absent unless given."""

    name: str
    default: int | str | None
    summary: str

    def allowed(self) -> str:
        return "text, or hex: and pairs of hex digits"

    def parse(self, text: str) -> int | str | bytes:
        return text

    def refuse(self, value: object) -> ParameterError:
        return ParameterError(f"{self.name}={value!a:.60} is not allowed; {self.name} is {self.allowed()}")

    def bytes_of(self, value: Buffer) -> bytes:
        try:
            return as_bytes(value)
        except TypeError:
            raise ParameterTypeError(*self.refuse(value).args) from None


@dataclass(frozen=True)
class Number(Parameter):
    least: int
    greatest: int

    def allowed(self) -> str:
        return f"a whole number from {self.least} to {self.greatest}"

    def parse(self, text: str) -> int:
        return self.check(int(text) if re.fullmatch("[0-9]{1,20}", text) else text)

    def check(self, value: object) -> int:
        if type(value) is not int or not self.least <= value <= self.greatest:
            raise self.refuse(value)
        return value


@dataclass(frozen=True)
class Choice(Parameter):
    words: tuple[str, ...]

    def allowed(self) -> str:
        return f"one of {', '.join(self.words)}"

    def parse(self, text: str) -> str:
        return self.check(text)

    def check(self, value: object) -> str:
        if not isinstance(value, str) or value not in self.words:
            raise self.refuse(value)
        return value


@dataclass(frozen=True)
class Switch(Parameter):
    def allowed(self) -> str:
        return "true or false"

    def parse(self, text: str) -> bool:
        return self.check({"true": True, "false": False}.get(text, text))

    def check(self, value: object) -> bool:
        if not isinstance(value, bool):
            raise self.refuse(value)
        return value


@dataclass(frozen=True)
class File(Parameter):
    def allowed(self) -> str:
        return "the path of a file"

    def parse(self, text: str) -> bytes:
        return self.content(text)

    def content(self, value: FileValue) -> bytes:
        if not isinstance(value, str | os.PathLike):
            return self.bytes_of(value)
        if "\0" in str(value):
            raise self.refuse(value)
        try:
            with open(value, "rb") as file:
                content = file.read(MAX_FILE_SIZE + 1)
        except OSError as error:
            raise ParameterError(f"cannot read the {self.name} file {str(value)!r}: {error.strerror}") from None
        if len(content) > MAX_FILE_SIZE:
            raise ParameterError(f"the {self.name} file {str(value)!r} is over the limit of 256 MiB")
        return content


def as_text(value: object) -> str:
    """A parameter's value as a command line spells it."""
    return str(value).lower() if isinstance(value, bool) else str(value)
