"""A script that runs one command from file to file, and prints its exit code, seconds and peak memory.

    python -I -S launcher.py STDIN STDOUT LARGEST_FILE WORD...

A process's ru_maxrss starts at the size of the process that it was forked from, so a child of Python would never
show less than Python. On Linux the command is forked from a shell instead, which then exits and leaves it to us.
"""

import fcntl
import os
import resource
import signal
import sys
import time
from contextlib import suppress

assert sys.platform != "win32"

PR_SET_CHILD_SUBREAPER = 36
GATE, NEWS, INPUT = 7, 8, 9
"""Descriptors for the shell, which can name only those of one digit."""
HAND_OVER = f'(read _ <&{GATE}; exec "$@" <&{INPUT} {GATE}<&- {NEWS}>&- {INPUT}<&-) & echo $! >&{NEWS}'
IGNORED_BY_PYTHON = (signal.SIGPIPE, signal.SIGXFSZ)


def adopt_orphans() -> bool:
    with suppress(ImportError, AttributeError, OSError):
        import ctypes

        return bool(ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) == 0)
    return False


def spawn(words: list[str], descriptors: dict[int, int]) -> int:
    actions = [(os.POSIX_SPAWN_DUP2, ours, theirs) for theirs, ours in descriptors.items()]
    return os.posix_spawnp(words[0], words, os.environ, file_actions=actions, setsigdef=IGNORED_BY_PYTHON)


def start_through_shell(words: list[str], source: int, target: int) -> tuple[int, float]:
    """The command waits at a gate until the shell has gone, so that the shell's time is not counted."""
    gate, opener = os.pipe()
    listener, news = os.pipe()
    wanted = {1: target, INPUT: source, GATE: gate, NEWS: news}
    # Out of the way first, or one descriptor could be overwritten before it is copied.
    descriptors = {theirs: fcntl.fcntl(ours, fcntl.F_DUPFD_CLOEXEC, 10) for theirs, ours in wanted.items()}
    os.waitpid(spawn(["/bin/sh", "-c", HAND_OVER, "sh", *words], descriptors), 0)
    os.close(descriptors[NEWS])
    os.close(news)
    process_id = int(os.read(listener, 32))
    started = time.perf_counter()
    os.write(opener, b"\n")
    return process_id, started


def main(input_path: str, output_path: str, largest_file: str, *words: str) -> None:
    source = os.open(input_path, os.O_RDONLY)
    target = os.open(output_path, os.O_WRONLY | os.O_CREAT, 0o600) if output_path else sys.stderr.fileno()
    with suppress(ValueError):  # A lower limit is already in force.
        resource.setrlimit(resource.RLIMIT_FSIZE, (int(largest_file), int(largest_file)))
    if adopting := adopt_orphans():
        process_id, started = start_through_shell(list(words), source, target)
    else:
        started = time.perf_counter()
        process_id = spawn(list(words), {0: source, 1: target})
    _, status, usage = os.wait4(process_id, 0)
    seconds = time.perf_counter() - started
    print(os.waitstatus_to_exitcode(status), seconds, usage.ru_maxrss * 1024 if adopting else 0)


if __name__ == "__main__":
    main(*sys.argv[1:])
