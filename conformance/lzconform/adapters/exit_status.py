"""Tells success, rejection and crash apart by how a program ended."""

import re
from dataclasses import dataclass

from lzconform.adapters.base import Status
from lzconform.adapters.sanitizers import COLOUR, report_in, warnings_in
from lzconform.adapters.system import host

UNSUPPORTED_EXIT_CODE = 77
RUST_PANIC = 101
# A shell reports a failed start as 126 or 127, and a signal as 128 and up. 255 is exit(-1).
REJECT_EXIT_CODES = frozenset({*range(1, 126), 255} - {RUST_PANIC, host.ABORT_EXIT_CODE})

RUNTIME_EXIT_CODES = {1, 2, 255}
"""Those with which runtimes end on an uncaught exception. Only for these does a stack trace matter."""
CRASH_PATTERNS = (
    r"Traceback \(most recent call last\):",  # Python
    r'Exception in thread "',  # Java and other JVM languages
    r"^Node\.js v\d|^[ \t]+at .+:\d+:\d+\)?$",  # Node.js, Deno, Bun
    r"^goroutine \d+ \[",  # Go
    r"^thread .*panicked at",  # Rust
    r"Unhandled [eE]xception|Fatal error: +(Uncaught|exception|Allowed memory)",  # .NET, PHP, OCaml
    r"^\S+:\d+:in [`'].+\(\S*Error\)$",  # Ruby
    r"^stack traceback:",  # Lua
)


@dataclass(frozen=True)
class ExitRules:
    reject_exit_codes: frozenset[int] = REJECT_EXIT_CODES
    unsupported_exit_code: int = UNSUPPORTED_EXIT_CODE
    crash_patterns: tuple[str, ...] = CRASH_PATTERNS

    def classify(self, exit_code: int, errors: bytes) -> tuple[Status, str]:
        detail = describe_exit(exit_code)
        if report := report_in(errors):
            return Status.CRASH, f"{detail}, after {report}"
        if exit_code == 0:
            return Status.OK, detail
        # UBSan may have ended the program, with status 1. Only exact statuses can tell that from a rejection.
        if 1 in self.reject_exit_codes and (warnings := warnings_in(errors)):
            return Status.CRASH, f"{detail}, after {warnings[0]}"
        if exit_code == self.unsupported_exit_code:
            return Status.UNSUPPORTED, detail
        if exit_code not in self.reject_exit_codes:
            meaning = "is also that of abort()" if exit_code == host.ABORT_EXIT_CODE else "does not mean rejection"
            return Status.CRASH, host.describe_fault(exit_code) or f"{detail}, which {meaning}"
        if exit_code in RUNTIME_EXIT_CODES and self.trace_in(errors):
            return Status.CRASH, f"{detail}, with an uncaught error"
        return Status.REJECTED, detail

    def trace_in(self, errors: bytes) -> bytes:
        """The words that mark an uncaught error, as a line, or nothing."""
        text = COLOUR.sub(b"", errors).replace(b"\r", b"").decode(errors="replace")
        marks = (re.search(pattern, text, re.MULTILINE) for pattern in self.crash_patterns)
        return next((f"{found[0]}\n".encode() for found in marks if found), b"")


def was_killed(exit_code: int) -> bool:
    """By a limit or by another process, rather than by a fault of its own."""
    return exit_code in host.KILLED


def describe_exit(exit_code: int) -> str:
    return host.describe_fault(exit_code) or f"exit status {exit_code}"
