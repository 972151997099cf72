"""Tells a program that never reached its own code from one that failed there."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from lzconform.adapters.base import Reply, Status
from lzconform.adapters.sanitizers import COLOUR
from lzconform.support.text import printable

CAUSES = (
    r"No such file|: not found|command not found|bad interpreter|Permission denied|Exec format error",  # Shells, env
    r"is not recognized as an internal or external|cannot find the (file|path) specified",  # cmd.exe
    r"Illegal option|invalid option\b.*\r|[Ss]yntax error",
    r"error while loading shared libraries|symbol lookup error|version `.*' not found|Library not loaded",  # Loaders
    r"No module named|^(Import|Syntax|Indentation|Tab)Error\b",  # Python
    r"Cannot find (module|package)|Module not found",  # Node.js, Deno, Bun
    r"Could not find or load main class|Unable to access jarfile|Invalid or corrupt jarfile|no main manifest",  # JVM
    r"Main method not found|NoClassDefFoundError|UnsupportedClassVersionError|UnsatisfiedLinkError|compilation failed",
    r"Can't locate .* in @INC|\(LoadError\)|Could not open input file|module '.*' not found",  # Perl, Ruby, PHP, Lua
    r"could not (find `Cargo.toml`|compile)|No rule to make target|go.mod file not found",  # Build tools
    r"application to execute does not exist|Could not execute because|You must install (or update )?\.NET",
    r"runtime does not come first|unexpected memory mapping|Shadow memory range|ReserveShadowMemoryRange",  # Sanitizers
)
CAUSE = re.compile("|".join(CAUSES))
WINDOWS_LOADER = re.compile(r"exception \w+ \(a DLL .*?\)")
SHELL_STATUSES = "exit status 126", "exit status 127"


def start_failure(reply: Reply) -> str:
    """The words of a loader or a runtime that could not start the program, if the reply has any."""
    if reply.status not in (Status.CRASH, Status.REJECTED):
        return ""
    if loader := WINDOWS_LOADER.match(reply.detail):
        return loader[0]
    words = reply.messages or reply.output[:1000]  # PHP and .NET complain on standard output.
    lines = COLOUR.sub(b"", words).decode(errors="replace").strip().split("\n")
    cause = next(filter(CAUSE.search, lines), "")
    if not cause and reply.detail.startswith(SHELL_STATUSES):
        cause = lines[-1] or reply.detail.partition(",")[0]
    return printable(cause.strip()[:300])


def line_end_hint(words: Sequence[str], folder: Path | None) -> str:
    """A CR at the end of a script's line becomes part of the name before it."""
    for word in words:
        with suppress(OSError, ValueError):
            if (path := (folder or Path()) / word).is_file():
                with path.open("rb") as file:
                    line = file.readline(1000)
                if line.endswith(b"\r\n") and (path.suffix == ".sh" or (line[:2] == b"#!" and word == words[0])):
                    return f"; the lines of {word} end with CR LF, so save it with LF"
    return ""
