"""Child processes that cannot hang, flood or outlive the runner. Use them only while interrupts are held."""

import os
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from enum import Enum, auto
from itertools import chain, cycle, islice, repeat
from pathlib import Path

from lzconform.adapters.never_started import line_end_hint
from lzconform.adapters.profile import Profile
from lzconform.adapters.sanitizers import logging_to_stderr, telling_lines
from lzconform.adapters.system import host
from lzconform.support.errors import SetupError
from lzconform.support.interrupts import TICK, interrupted

KEPT_MESSAGES = 2048
"""Bytes kept from each end of standard error."""
GRACE = 0.5
"""How long a program's children may hold its pipes after it has exited."""
TURNS_TO_EMPTY_PIPES = 40
MARKER = "LZCONFORM_RUN"


class Stop(Enum):
    ANSWERED = auto()
    EXITED = auto()
    TIMEOUT = auto()
    FLOOD = auto()


class Nursery:
    """Starts children, and sees that none is left, nor any of their descendants."""

    def __init__(self, profile: Profile) -> None:
        self.folder, self.exit_rules = profile.folder, profile.exit_rules
        self.environment = {**os.environ, **profile.environment, MARKER: os.urandom(8).hex()}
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
            child.kill()
        if running or self.may_have_strays:
            host.kill_strays(MARKER, self.environment[MARKER])


class Child(host.Process):
    def __init__(self, words: Sequence[str], nursery: Nursery) -> None:
        self.nursery = nursery
        try:
            super().__init__(words, nursery.folder, nursery.environment)
        except OSError as error:
            cause = host.why_unrunnable(words[0], nursery.folder or Path.cwd(), error)
            raise SetupError(f"cannot run {words[0]}: {cause}{line_end_hint(words[:1], nursery.folder)}") from None
        except ValueError as error:
            raise SetupError(f"cannot run {words[0]}: {error}") from None

    def exchange(
        self,
        data: bytes,
        timeout: float,
        should_stop: Callable[[], Stop | None],
        pieces: bool = False,
        then_close: bool = True,
    ) -> Stop:
        """Write input and read output together, until the program exits or `should_stop` gives a reason."""
        deadline = time.monotonic() + timeout
        # With no time the program is only being started, and must not go on to work before it is killed.
        self.send(_cut(memoryview(data), pieces), pieces, then_close and timeout > 0)
        while not self.nursery.closed and not interrupted():
            if self.exit_code() is not None:
                return self._read_the_rest(should_stop)
            if (left := deadline - time.monotonic()) <= 0:
                break
            self.pump(min(TICK, left))
            self.shorten(self.errors)
            if stop := should_stop():
                return stop
        self.nursery.may_have_strays |= timeout > 0
        return Stop.TIMEOUT

    def _read_the_rest(self, should_stop: Callable[[], Stop | None]) -> Stop:
        """On a busy machine the grace can pass with nothing read, so some turns are taken in any case."""
        deadline, turns = time.monotonic() + GRACE, 0
        while not (stop := should_stop()) and self.open:
            left, turns = deadline - time.monotonic(), turns + 1
            if left <= 0 and turns > TURNS_TO_EMPTY_PIPES:
                self.nursery.may_have_strays = True
                break
            self.pump(min(TICK, max(left, 0)))
            self.shorten(self.errors)
        return stop or Stop.EXITED

    def shorten(self, messages: bytearray) -> None:
        """Keep both ends, and from between them what marks a crash."""
        if len(messages) > 3 * KEPT_MESSAGES:
            marks = telling_lines(bytes(messages)) + self.nursery.exit_rules.trace_in(bytes(messages))
            messages[KEPT_MESSAGES:-KEPT_MESSAGES] = b"\n[...]\n" + marks

    def end(self) -> None:
        """Kill what is left of the program, and free its pipes."""
        self.close()
        self.nursery.children.discard(self)


def _cut(data: memoryview, pieces: bool) -> Iterator[memoryview]:
    sizes = chain(islice(cycle((1, 1, 2, 3, 5, 7)), 48), repeat(509)) if pieces else repeat(host.CHUNK)
    while data:
        size = next(sizes)
        yield data[:size]
        data = data[size:]
