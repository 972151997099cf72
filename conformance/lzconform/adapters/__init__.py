"""Ways to reach an implementation, behind one class."""

import os
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from lzconform.adapters.base import Adapter, Reply, Request, Status
from lzconform.adapters.command import CommandAdapter
from lzconform.adapters.profile import FormatProfile, Profile, split_command
from lzconform.support.errors import SetupError
from lzconform.vectors import Direction

REFERENCE = Profile(
    "reference",
    module="lzconform.adapters.reference",
    reject_exceptions=("DecodeError", "EncodeError"),
    timeout=60,
)
REFERENCE_IN_PARALLEL = Profile(
    REFERENCE.name,
    persistent=(sys.executable, "-P", "-m", "lzconform.adapters.reference_server"),
    timeout=REFERENCE.timeout,
)


def name_implementation(impl: str | None, encode: str | None, decode: str | None, formats: Sequence[str]) -> Profile:
    """The profile that --impl, or --encode and --decode, stand for."""
    given: dict[Direction, str | None] = {"decode": decode, "encode": encode}
    commands = {direction: split_command(text) for direction, text in given.items() if text is not None}
    if commands:
        if impl is not None:
            raise SetupError("give either --impl, or --encode and --decode")
        if len(set(formats)) != 1:
            raise SetupError("--encode and --decode need one --format, to say what the commands implement")
        name = " / ".join(text for text in (encode, decode) if text)
        return Profile(name, formats={formats[0]: FormatProfile(tuple(commands), commands, parameters={})})
    if impl is None or impl == "reference":
        return REFERENCE
    if impl.startswith("python:"):
        if impl == "python:":
            raise SetupError("python: needs a module or a .py file after it")
        return Profile(impl, module=impl.removeprefix("python:"))
    if impl.startswith("persistent:"):
        return Profile(impl, persistent=split_command(impl.removeprefix("persistent:")))
    if impl.lower().endswith(".toml") and (" " not in impl or os.path.isfile(impl)):
        from lzconform.adapters.adapter_file import read_adapter_file

        return read_adapter_file(Path(impl))
    return Profile(impl, command=split_command(impl))


class Implementation(Adapter):
    """Sends each request where the profile says, or answers that it is unsupported."""

    def __init__(self, profile: Profile) -> None:
        self.profile = profile
        self.adapters: dict[tuple[str, Direction], Adapter] = {}
        commands = fallback = None
        for name, format_profile in profile.formats.items():
            for direction in format_profile.directions:
                if profile.command or direction in format_profile.commands:
                    self.adapters[name, direction] = commands = commands or CommandAdapter(profile)
                else:
                    self.adapters[name, direction] = fallback = fallback or _long_lived(profile)
        self.parallel = all(adapter.parallel for adapter in self.adapters.values())

    def check_runnable(self, formats: Sequence[str]) -> None:
        """Start each distinct program and stop it at once, so that a missing one is one error before any vector."""
        tried: set[object] = set()
        for (name, direction), adapter in self.adapters.items():
            program = adapter, self.profile.formats[name].commands.get(direction, ())[:1]
            if name in formats and adapter.parallel and program not in tried:
                tried.add(program)
                adapter.call(Request(name, direction, {}, b"", timeout=0))

    def route(self, request: Request) -> tuple[Adapter, Request] | None:
        """The adapter for a request and the request as it gets it, or None if the profile rules it out."""
        parameters = self.profile.to_pass(request.format, request.direction, request.parameters)
        if parameters is None:
            return None
        return self.adapters[request.format, request.direction], replace(request, parameters=parameters)

    def call(self, request: Request) -> Reply:
        route = self.route(request)
        return route[0].call(route[1]) if route else Reply(Status.UNSUPPORTED)

    def shell_line(self, request: Request, input_path: str) -> str | None:
        if request.pieces:  # A file would arrive whole.
            return None
        route = self.route(request)
        return route[0].shell_line(route[1], input_path) if route else None

    def close(self) -> None:
        for adapter in set(self.adapters.values()):
            adapter.close()


def _long_lived(profile: Profile) -> Adapter:
    from lzconform.adapters.module import ModuleAdapter
    from lzconform.adapters.persistent import PersistentAdapter

    return PersistentAdapter(profile) if profile.persistent else ModuleAdapter(profile)
