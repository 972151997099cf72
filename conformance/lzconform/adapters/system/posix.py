"""Processes on Linux, macOS and other POSIX systems."""

import fcntl
import os
import select
import signal
import sys
import termios
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from subprocess import PIPE, Popen

assert sys.platform != "win32"

CHUNK = 1 << 16
FIRST_NAP, LONGEST_NAP_FOR_A_PIECE = 0.00002, 0.001
ABORT_EXIT_CODE = None
KILLED = {-signal.SIGKILL, -signal.SIGTERM, -signal.SIGXCPU, -signal.SIGXFSZ}


class Process:
    """A program in a process group of its own, with three pipes that never block the caller."""

    def __init__(self, words: Sequence[str], folder: Path | None, environment: Mapping[str, str]) -> None:
        # We keep the read end as well. Only Linux counts unread bytes at the write end: macOS always says 0.
        self.far_end, writing = os.pipe()
        self.input = open(writing, "wb", buffering=0)  # noqa: SIM115 (until `close`)
        try:
            self.popen = Popen(
                words, 0, None, self.far_end, PIPE, PIPE, cwd=folder, env=environment, start_new_session=True
            )
        except BaseException:
            self._close_input()
            raise
        os.set_blocking(writing, False)
        assert self.popen.stdout and self.popen.stderr
        self.pipes = self.popen.stdout, self.popen.stderr
        self.piece: memoryview | None = None
        self.output, self.errors = bytearray(), bytearray()
        self.open = {self.popen.stdout.fileno(): self.output, self.popen.stderr.fileno(): self.errors}

    def send(self, pieces: Iterator[memoryview], paced: bool, then_close: bool) -> None:
        """If `paced`, each piece waits until the one before has been read."""
        self.pieces, self.paced, self.then_close = pieces, paced, then_close
        self.nap = FIRST_NAP
        self._next_piece()

    def has_sent_all(self) -> bool:
        return self.piece is None

    def pump(self, wait: float) -> None:
        """Write and read what can be, waiting at most so long for something to happen."""
        self._write()
        poller = select.poll()
        for descriptor in self.open:
            poller.register(descriptor, select.POLLIN)
        is_pacing = self.paced and self.piece is not None
        if self.piece is not None and not self.paced:
            poller.register(self.input, select.POLLOUT)
            wait = wait if self.open else min(wait, LONGEST_NAP_FOR_A_PIECE)
        elif is_pacing or not self.open:  # Nothing signals that a pipe has drained, or that the program has exited.
            if is_pacing or self.popen.poll() is None:
                time.sleep(self.nap)
            self.nap, wait = min(2 * self.nap, LONGEST_NAP_FOR_A_PIECE if is_pacing else wait), 0
        for descriptor, _ in poller.poll(wait * 1000):
            if descriptor in self.open:
                if chunk := os.read(descriptor, CHUNK):
                    self.open[descriptor] += chunk
                else:
                    del self.open[descriptor]

    def _write(self) -> None:
        if self.piece is None or (self.paced and any(fcntl.ioctl(self.far_end, termios.FIONREAD, bytes(4)))):
            return
        self.nap = FIRST_NAP
        self.piece = self.piece[self.input.write(self.piece) or 0 :]
        if not self.piece:
            self._next_piece()

    def _next_piece(self) -> None:
        self.piece = next(self.pieces, None)
        if self.piece is None and self.then_close:
            self.input.close()

    def exit_code(self) -> int | None:
        return self.popen.poll()

    def kill(self) -> None:
        with suppress(ProcessLookupError, PermissionError):  # macOS refuses if only zombies are left.
            os.killpg(self.popen.pid, signal.SIGKILL)

    def close(self) -> None:
        self.kill()
        self.popen.wait()
        self._close_input()
        for pipe in self.pipes:
            pipe.close()

    def _close_input(self) -> None:
        self.input.close()
        os.close(self.far_end)


def kill_strays(variable: str, value: str) -> None:
    """Find, by their environment, descendants that left their process group."""
    import psutil  # Only runs with a hang pay for the import.

    for process in psutil.process_iter():
        with suppress(psutil.Error, OSError):
            if process.environ().get(variable) == value:
                process.kill()


def is_path_of_program(text: str, folder: Path) -> bool:
    return "/" in text and os.path.isfile(folder / text)


def why_unrunnable(program: str, folder: Path, error: OSError) -> str:
    if isinstance(error, FileNotFoundError) and os.path.isfile(folder / program):
        return (
            "the interpreter on its first line is missing" if "/" in program else f"it is not on PATH; try ./{program}"
        )
    if isinstance(error, FileNotFoundError):
        return f"there is no such file in {folder}" if "/" in program else "it is not on PATH"
    return "it is not an executable file" if isinstance(error, PermissionError) else str(error.strerror)


def describe_fault(exit_code: int) -> str:
    """Nothing if the program chose this status itself."""
    return f"signal {-exit_code} ({signal.strsignal(-exit_code)})" if exit_code < 0 else ""


def terminal_takes_escapes() -> bool:
    return True


@contextmanager
def alarm(seconds: float, ring: Callable[[], None]) -> Iterator[None]:
    """Call `ring` in the main thread once the time is up, and again each second."""
    earlier = signal.signal(signal.SIGALRM, lambda *_: ring())
    signal.setitimer(signal.ITIMER_REAL, seconds, 1)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, earlier)
