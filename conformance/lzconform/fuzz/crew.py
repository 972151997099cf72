"""Worker processes, each with an implementation of its own. Threads would queue for the GIL to make their cases.

They are plain children that speak pickle, and stop at the end of their input. So none outlives a killed fuzzer, and
nothing forks or imports the caller's script again, as multiprocessing would.
"""

import os
import pickle
import signal
import subprocess
import sys
import time
from _thread import interrupt_main
from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import islice
from queue import Empty, SimpleQueue
from threading import Thread
from typing import IO, Any

from lzconform.adapters import Implementation
from lzconform.fuzz.examiner import Batch, Examiner
from lzconform.fuzz.making import Ticket
from lzconform.support.errors import SetupError
from lzconform.support.interrupts import TICK, check_interrupts, held, shielded, stop_on_signals

ALONE = 0.3
"""Seconds before workers start. A plain fault is found sooner than they would be ready."""
BATCH_SECONDS = 0.05
TIME_TO_STOP = 5


class Crew:
    def __init__(self, examiner: Examiner, jobs: int) -> None:
        self.examiner, self.jobs = examiner, jobs
        self.workers: list[subprocess.Popen[bytes]] = []
        self.idle: list[subprocess.Popen[bytes]] = []
        self.replies: SimpleQueue[tuple[subprocess.Popen[bytes], Any]] = SimpleQueue()
        self.cases, self.seconds = 0, 0.0

    def work_through(self, tickets: Iterator[Ticket]) -> Iterator[Batch]:
        """In the order of the tickets, whichever worker is done first. Takes no more of them after the deadline."""
        turns: list[list[Batch]] = []
        pending: dict[subprocess.Popen[bytes], list[Batch]] = {}
        while (self.jobs == 1 or self.seconds < ALONE) and (some := self._take(tickets)):
            yield self._note(self.examiner.work_through(some))
        while True:
            while len(pending) < self.jobs and (some := self._take(tickets)):
                worker = self.idle.pop() if self.idle else self._start()
                _send(worker.stdin, some)
                turns.append(pending.setdefault(worker, []))
            if not pending:
                return
            worker, batch = self._receive()
            if not isinstance(batch, Batch):
                raise SetupError(f"a worker of the fuzzer ended with status {worker.wait()}; try --jobs 1")
            pending.pop(worker).append(self._note(batch))
            self.idle.append(worker)
            while turns and turns[0]:
                yield turns.pop(0)[0]

    def _take(self, tickets: Iterator[Ticket]) -> list[Ticket]:
        size = int(BATCH_SECONDS * self.cases / (self.seconds + BATCH_SECONDS)) + 1
        return list(islice(tickets, size)) if self.examiner.remaining() > 0 else []

    def _note(self, batch: Batch) -> Batch:
        self.cases, self.seconds = self.cases + len(batch.tried), self.seconds + batch.seconds
        return batch

    @held()
    def _start(self) -> "subprocess.Popen[bytes]":
        worker = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,  # Out of the reach of Ctrl-C, which is for this process to act on.
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self.workers.append(worker)
        Thread(target=self._listen, args=[worker], daemon=True).start()
        _send(worker.stdin, self.examiner.terms)
        return worker

    def _listen(self, worker: "subprocess.Popen[bytes]") -> None:
        assert worker.stdout
        for message in _messages(worker.stdout):
            self.replies.put((worker, message))
        self.replies.put((worker, None))

    def _receive(self) -> "tuple[subprocess.Popen[bytes], Any]":
        while True:
            check_interrupts()
            with suppress(Empty):
                return self.replies.get(timeout=TICK)

    def dismiss(self) -> bytes:
        """Once all are idle, let their programs exit by themselves. Returns what those wrote to standard error."""
        for worker in self.workers:
            _send(worker.stdin, [])
        words = b""
        for _ in self.workers:
            while (message := self._receive()[1]) is not None:  # Each worker's last message is None.
                words += message
        return words

    @shielded()
    def close(self) -> None:
        for worker in self.workers:
            assert worker.stdin
            with suppress(OSError):
                worker.stdin.close()
        deadline = time.monotonic() + TIME_TO_STOP
        for worker in self.workers:
            with suppress(subprocess.TimeoutExpired):
                worker.wait(deadline - time.monotonic())
            worker.kill()
            worker.wait()


def _send(pipe: IO[bytes] | None, message: object) -> None:
    assert pipe
    with suppress(OSError):  # The reader of the other pipe notices that the process has gone.
        pickle.dump(message, pipe)
        pipe.flush()


def _messages(pipe: IO[bytes]) -> Iterator[Any]:
    with pipe, suppress(EOFError, pickle.UnpicklingError):
        while True:
            yield pickle.load(pipe)


def _serve() -> None:
    source, sink = open(os.dup(0), "rb"), open(os.dup(1), "wb")  # noqa: SIM115
    for descriptor in 0, 1:  # A module under test must not read or write the messages.
        os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)
    orders: SimpleQueue[Any] = SimpleQueue()

    def listen() -> None:
        for message in _messages(source):
            orders.put(message)
        interrupt_main(signal.SIGTERM)
        orders.put(None)

    stop_on_signals()
    Thread(target=listen, daemon=True).start()
    if terms := orders.get():
        with closing(Implementation(terms.source.profile)) as implementation:
            while tickets := orders.get():
                _send(sink, Examiner(implementation, terms).work_through(tickets))
        _send(sink, implementation.parting_words())


if __name__ == "__main__":
    with suppress(KeyboardInterrupt):
        _serve()
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
