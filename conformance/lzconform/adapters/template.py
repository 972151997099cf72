"""A command with placeholders, and the words that it becomes for one request."""

import re
from functools import cached_property

from lzconform.adapters.base import Request
from lzconform.adapters.profile import Profile

# `${size}` belongs to a shell that the command starts.
FILE = re.compile(r"(?<!\$)\{(input|output)\}([\w.+~-]*)")
VALUE = re.compile(r"(?<!\$)\{(direction|format|size)\}")


class Template:
    def __init__(self, profile: Profile, request: Request) -> None:
        self.profile, self.request = profile, request
        self.words = profile.command_for(request.format, request.direction)

    @cached_property
    def with_values(self) -> list[str]:
        def value(found: re.Match[str]) -> str:
            return str(self.request.data_size() if found[1] == "size" else getattr(self.request, found[1]))

        return [VALUE.sub(value, word) for word in self.words]

    @cached_property
    def source(self) -> str | None:
        """The name of the file that has to hold the input, if the command reads one."""
        names = self._names("input")
        return "input" if "input" in names else next(iter(names), None)

    @cached_property
    def target(self) -> str | None:
        """Likewise for the result. Beside a bare placeholder, one with a suffix is a file of the command's own."""
        names = self._names("output")
        return "output" if "output" in names else next(reversed(names), None)

    def _names(self, placeholder: str) -> list[str]:
        return [
            kind + suffix for word in self.with_values for kind, suffix in FILE.findall(word) if kind == placeholder
        ]

    def fill(self, prefix: str) -> list[str]:
        """The words, with the names of files after a prefix: a folder and its separator."""
        words = []
        for word in self.with_values:
            if word == "{parameters}":
                words += self.profile.parameter_words(self.request.format, self.request.parameters)
            else:
                words.append(FILE.sub(lambda found: prefix + found[1] + found[2], word))
        return words


def takes_size(words: tuple[str, ...]) -> bool:
    return any("size" in VALUE.findall(word) for word in words)
