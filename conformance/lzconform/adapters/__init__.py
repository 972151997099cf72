"""Ways to reach an implementation, behind one class."""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from lzconform.adapters.base import Adapter, Mishap, Reply, Request, Status
from lzconform.adapters.command import CommandAdapter
from lzconform.adapters.never_started import line_end_hint, start_failure
from lzconform.adapters.profile import FormatProfile, Profile, split_command
from lzconform.adapters.sanitizers import VALGRIND_LEAK, report_in
from lzconform.support.errors import SetupError
from lzconform.support.interrupts import scratch_folder
from lzconform.vectors import Direction, Parameters, attached_files
from lzspec import EncodeError, ParameterError
from lzspec.formats import codec

REFERENCE = Profile(
    "reference",
    module="lzconform.adapters.reference",
    reject_exceptions=("DecodeError", "EncodeError"),
    timeout=60,
)
SERVER = sys.executable, "-P", "-m", "lzconform.adapters.reference_server"
REFERENCE_IN_PARALLEL = Profile(REFERENCE.name, persistent=SERVER, timeout=REFERENCE.timeout)
NATIVE = Profile("native", persistent=(*SERVER, "native"))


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
    if impl == "native":
        from lzspec import fast

        if not fast.AVAILABLE:
            raise SetupError("this lzspec has no native engine; install it again where a C compiler works")
        return NATIVE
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

    def check_runnable(self, formats: Sequence[str], timeout: float = 0) -> None:
        """Start each distinct program, so that a missing one is one error before any vector."""
        tried: set[object] = set()
        for (name, direction), adapter in self.adapters.items():
            program = adapter, self.profile.formats[name].commands.get(direction, ())[:1]
            if name in formats and adapter.parallel and program not in tried:
                tried.add(program)
                ask = self.call if timeout else self._ask  # With no time, its messages may not have been read.
                ask(simple_request(name, direction, self.profile.formats[name].fixed, b"", timeout))

    def route(self, request: Request) -> tuple[Adapter, Request] | None:
        """The adapter for a request and the request as it gets it, or None if the profile rules it out."""
        parameters = self.profile.to_pass(request.format, request.direction, request.parameters)
        if parameters is None:
            return None
        return self.adapters[request.format, request.direction], replace(request, parameters=parameters)

    def call(self, request: Request) -> Reply:
        reply = self._ask(request)
        if cause := start_failure(reply):
            self._check_started(request, cause)
        if report := report_in(reply.messages):
            detail = reply.detail if report in reply.detail else report
            mishap = Mishap.LEAK if "leak" in report.lower() else None
            return Reply(Status.CRASH, reply.output, detail, reply.messages, mishap)
        if VALGRIND_LEAK in reply.detail:
            return replace(reply, mishap=Mishap.LEAK)
        return replace(reply, mishap=Mishap.TIMEOUT) if reply.status is Status.TIMEOUT else reply

    def _ask(self, request: Request) -> Reply:
        if not (route := self.route(request)):
            return Reply(Status.UNSUPPORTED)
        with _own_files(route[1]) as request:
            return route[0].call(request)

    def _check_started(self, request: Request, cause: str) -> None:
        """Such words prove it only if the simplest requests get them too."""
        name, direction, profile = request.format, request.direction, self.profile
        for data in b"", b"abc":
            probe = simple_request(name, direction, profile.formats[name].fixed, data, request.timeout)
            if not start_failure(self._ask(probe)):
                return
        words = profile.command_for(name, direction) or profile.persistent or (profile.module,)
        raise SetupError(f"cannot run {words[0]}: {cause}{line_end_hint(words, profile.folder)}")

    def parting_words(self) -> bytes:
        return b"".join(adapter.parting_words() for adapter in set(self.adapters.values()))

    def close(self) -> None:
        for adapter in set(self.adapters.values()):
            adapter.close()


def simple_request(name: str, direction: Direction, parameters: Parameters, data: bytes, timeout: float) -> Request:
    """One that asks for a few bytes of data to be encoded, or for their stream to be decoded."""
    given = data
    if direction == "decode":
        with suppress(ParameterError, EncodeError):  # A header's width, or an alphabet, can be unfit for the data.
            given = codec(name).encode(data, **parameters)
    return Request(name, direction, parameters, given, timeout, data_size=data.__len__)


@contextmanager
def _own_files(request: Request) -> Iterator[Request]:
    """The request with copies of its model or dictionary, which a program may update or remove."""
    if not (files := attached_files(request.format, request.parameters)):
        yield request
        return
    with scratch_folder() as folder:
        copies = {name: folder / (name if isinstance(file, bytes) else Path(file).name) for name, file in files.items()}
        for name, file in files.items():
            copies[name].write_bytes(file if isinstance(file, bytes) else Path(file).read_bytes())
        yield replace(request, parameters=request.parameters | {name: str(path) for name, path in copies.items()})


def _long_lived(profile: Profile) -> Adapter:
    from lzconform.adapters.module import ModuleAdapter
    from lzconform.adapters.persistent import PersistentAdapter

    return PersistentAdapter(profile) if profile.persistent else ModuleAdapter(profile)
