"""Child processes that cannot hang, flood or outlive the runner. Use them only while interrupts are held."""

import os
import select
import signal
import struct
import subprocess
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from enum import Enum, auto
from itertools import chain, cycle, islice, repeat
from pathlib import Path

from lzconform.adapters.never_started import line_end_hint
from lzconform.adapters.sanitizers import logging_to_stderr, telling_lines
from lzconform.support.errors import SetupError
from lzconform.support.interrupts import TICK, interrupted

CHUNK = 1 << 16
KEPT_MESSAGES = 2048
"""Bytes kept from each end of standard error."""
FIRST_NAP, LONGEST_NAP_FOR_A_PIECE = 0.00002, 0.001
GRACE = 0.5
"""How long a program's children may hold its pipes after it has exited."""
MARKER = "LZCONFORM_RUN"


class Stop(Enum):
    ANSWERED = auto()
    EXITED = auto()
    TIMEOUT = auto()
    FLOOD = auto()


class Nursery:
    """Starts children, each in a process group of its own, and sees that none is left."""

    def __init__(self, folder: Path | None, environment: Mapping[str, str]) -> None:
        if os.name != "posix":
            raise SetupError("testing a program needs Linux, macOS or another POSIX system; on Windows, use WSL")
        self.folder = folder
        self.environment = {**os.environ, **environment, MARKER: os.urandom(8).hex()}
        self.environment |= logging_to_stderr(self.environment)
        self.children: set[Child] = set()
        self.lock = threading.Lock()
        self.closed = False
        self.may_have_strays = False

    def start(self, words: Sequence[str]) -> "Child":
        with self.lock:  # Held while starting, so that `close` misses no child.
            if self.closed:
                raise SetupError("the run was stopped")
            child = Child(words, self)
            self.children.add(child)
        return child

    def close(self) -> None:
        with self.lock:
            self.closed = True
            running = list(self.children)
        for child in running:
            child.kill_group()
        if running or self.may_have_strays:
            self._kill_strays()

    def _kill_strays(self) -> None:
        """Find, by their environment, descendants that left their process group."""
        import psutil  # Only runs with a hang pay for the import.

        for process in psutil.process_iter():
            with suppress(psutil.Error, OSError):
                if process.environ().get(MARKER) == self.environment[MARKER]:
                    process.kill()


class Child:
    def __init__(self, words: Sequence[str], nursery: Nursery) -> None:
        self.nursery = nursery
        self.output = bytearray()
        self.errors = bytearray()
        pipe = subprocess.PIPE
        try:
            self.process = subprocess.Popen(
                words,
                bufsize=0,
                stdin=pipe,
                stdout=pipe,
                stderr=pipe,
                cwd=nursery.folder,
                env=nursery.environment,
                start_new_session=True,
            )
        except OSError as error:
            cause = why_unrunnable(words[0], nursery.folder, error) + line_end_hint(words[:1], nursery.folder)
            raise SetupError(f"cannot run {words[0]}: {cause}") from None
        except ValueError as error:
            raise SetupError(f"cannot run {words[0]}: {error}") from None
        assert self.process.stdin and self.process.stdout and self.process.stderr
        self.pipes = self.process.stdin, self.process.stdout, self.process.stderr
        self.open = {self.process.stdout.fileno(): self.output, self.process.stderr.fileno(): self.errors}

    def exchange(self, feed: "Feed", timeout: float, should_stop: Callable[[], Stop | None]) -> Stop:
        """Write input and read output together, until the program exits or `should_stop` gives a reason."""
        deadline = time.monotonic() + timeout
        nap = FIRST_NAP
        while (now := time.monotonic()) < deadline and not self.nursery.closed and not interrupted():
            feed.write()
            if self.open or not feed.finished:
                self._read(feed, min(TICK, deadline - now))
            elif self.process.poll() is None:  # The pipes close a moment before the exit shows.
                time.sleep(nap)
                nap = min(2 * nap, TICK)
            if stop := should_stop():
                return stop
            if self.process.poll() is not None:
                if not self.open:
                    return Stop.EXITED
                deadline = min(deadline, now + GRACE)
        self.nursery.may_have_strays |= timeout > 0
        return Stop.TIMEOUT if self.process.poll() is None else Stop.EXITED

    def _read(self, feed: "Feed", wait: float) -> None:
        poller = select.poll()
        for descriptor in self.open:
            poller.register(descriptor, select.POLLIN)
        if not feed.finished and feed.pieces:
            time.sleep(feed.nap)  # Nothing signals that a pipe has drained.
            wait = 0
        elif not feed.finished:
            poller.register(feed.descriptor, select.POLLOUT)
        for descriptor, _ in poller.poll(wait * 1000):
            if descriptor in self.open:
                if chunk := os.read(descriptor, CHUNK):
                    self.open[descriptor] += chunk
                else:
                    del self.open[descriptor]
        shorten(self.errors)

    def kill_group(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)

    def end(self) -> None:
        """Kill what is left of the program, and free its pipes."""
        self.kill_group()
        self.process.wait()
        for pipe in self.pipes:
            pipe.close()
        self.nursery.children.discard(self)


class Feed:
    """Input on its way to a child. In pieces, each waits until the one before has been read."""

    def __init__(self, child: Child, data: bytes, pieces: bool, then_close: bool) -> None:
        self.pipe = child.pipes[0]
        self.descriptor = self.pipe.fileno()
        self.rest = memoryview(data)
        self.pieces = pieces
        self.sizes = chain(islice(cycle((1, 1, 2, 3, 5, 7)), 48 if pieces else 0), repeat(509 if pieces else CHUNK))
        self.then_close = then_close
        self.finished = False
        self.nap = FIRST_NAP
        os.set_blocking(self.descriptor, False)

    def write(self) -> None:
        if self.finished or (self.pieces and self._unread()):
            self.nap = min(2 * self.nap, LONGEST_NAP_FOR_A_PIECE)
            return
        self.nap = FIRST_NAP
        try:
            self.rest = self.rest[os.write(self.descriptor, self.rest[: next(self.sizes)]) :]
        except BlockingIOError:
            return
        except BrokenPipeError:  # Not reading the input is the program's right.
            self.rest = self.rest[:0]
        self.finished = not self.rest
        if self.finished and self.then_close:
            self.pipe.close()

    def _unread(self) -> int:
        import fcntl  # These two are missing on Windows, where the rest of the package works.
        import termios

        count: int = struct.unpack("i", fcntl.ioctl(self.descriptor, termios.FIONREAD, bytes(4)))[0]
        return count


def shorten(messages: bytearray) -> None:
    """Keep both ends, and from between them what a sanitizer wrote."""
    if len(messages) > 3 * KEPT_MESSAGES:
        messages[KEPT_MESSAGES:-KEPT_MESSAGES] = b"\n[...]\n" + telling_lines(bytes(messages))


def why_unrunnable(program: str, folder: Path | None, error: OSError) -> str:
    exists = ((folder or Path()) / program).is_file()
    if isinstance(error, FileNotFoundError) and exists:
        return (
            "the interpreter on its first line is missing" if "/" in program else f"it is not on PATH; try ./{program}"
        )
    if isinstance(error, FileNotFoundError):
        return f"there is no such file in {folder or Path.cwd()}" if "/" in program else "it is not on PATH"
    if isinstance(error, PermissionError):
        return "it is not an executable file"
    return str(error.strerror)
