"""What sanitizers write to standard error. Their exit statuses can be set to anything, so only the text counts."""

import re
from collections.abc import Mapping

from lzconform.support.text import printable

REPORT = re.compile(
    rb"(?:ERROR|WARNING|FATAL): \w+Sanitizer:[^\r\n]*"
    rb"|FATAL: \w+Sanitizer [^\r\n]*"
    rb"|SUMMARY: (?!UndefinedBehavior)\w+Sanitizer:[^\r\n]*"
    rb"|\b\w{1,30}Sanitizer(?::DEADLYSIGNAL|: CHECK failed| CHECK failed| has encountered a fatal error)"
    rb"|WARNING: DATA RACE"  # Go's ThreadSanitizer.
)
"""AddressSanitizer, LeakSanitizer, MemorySanitizer, ThreadSanitizer and their kin."""
WARNING = re.compile(
    rb"^[^\r\n]{0,300}(?::\d+|<unknown>|0x[0-9a-f]+\)): runtime error: [^\r\n]*"
    rb"|^ubsan: [a-z-]+[^\r\n]*"  # Its minimal runtime.
    rb"|^==\d+== (?:Invalid (?:read|write|free)|Conditional jump|Use of uninitialised|Syscall param"
    rb"|Mismatched free|Source and destination overlap|[^\r\n]{0,80} are definitely lost)[^\r\n]*",
    re.MULTILINE,
)
"""UndefinedBehaviorSanitizer and Valgrind, which by default let the program go on."""
VALGRIND_LEAK = "are definitely lost"
COLOUR = re.compile(rb"\x1b\[[0-9;]*m")
OPTIONS = "ASAN_OPTIONS", "HWASAN_OPTIONS", "LSAN_OPTIONS", "MSAN_OPTIONS", "TSAN_OPTIONS", "UBSAN_OPTIONS"
LINES_KEPT = 3
LONGEST_LINE = 400


def report_in(messages: bytes) -> str:
    """The first line of the first report, or nothing."""
    return next(map(printable, _lines(REPORT, messages)), "")


def warnings_in(messages: bytes) -> list[str]:
    return list(map(printable, _lines(WARNING, messages)))


def fault_in(messages: bytes, warnings_too: bool) -> str:
    """The line that fails a program by itself, or nothing."""
    return report_in(messages) or next(iter(warnings_in(messages) if warnings_too else ()), "")


def place_of(warning: str) -> str:
    """Without the values, which differ from call to call."""
    return re.sub(r"runtime error: .*|^==\d+==.*(?=definitely lost)|in loss record.*|^==\d+==", "", warning)


def telling_lines(messages: bytes) -> bytes:
    """What has to survive when long messages are cut."""
    return b"".join(line + b"\n" for pattern in (REPORT, WARNING) for line in _lines(pattern, messages))


def logging_to_stderr(environment: Mapping[str, str]) -> dict[str, str]:
    """The variables to change, so that no report goes to a file where the runner would miss it."""
    return {name: f"{environment[name]}:log_path=stderr" for name in OPTIONS if "log_path" in environment.get(name, "")}


def _lines(pattern: re.Pattern[bytes], messages: bytes) -> list[bytes]:
    found = pattern.findall(COLOUR.sub(b"", messages))
    return list(dict.fromkeys(line[:LONGEST_LINE] for line in found))[:LINES_KEPT]
