"""One timed call to an implementation, from a file to a file, in a process of its own."""

import json
import os
import shutil
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from lzconform.adapters.base import Reply, Request, Status
from lzconform.adapters.exit_status import describe_exit
from lzconform.adapters.persistent import ask, frame, read_reply
from lzconform.adapters.process import KEPT_MESSAGES, Child, Nursery, Stop
from lzconform.adapters.profile import Profile
from lzconform.adapters.template import Template
from lzconform.bench.machine import peak_memory
from lzconform.bench.results import Cost, NoFigureError, Outcome
from lzconform.support.interrupts import held, scratch_folder
from lzconform.support.text import printable
from lzconform.vectors import Direction

LAUNCHER = (
    ("-P", "-m", "lzconform.bench.launcher_windows")
    if sys.platform == "win32"
    else ("-I", "-S", str(Path(__file__).with_name("launcher.py")))
)
OUTCOMES = {Status.FLOOD: Outcome.WRONG_OUTPUT} | {
    each: Outcome[each.name] for each in Status if each.name in Outcome.__members__
}


@dataclass(frozen=True)
class Call:
    format: str
    direction: Direction
    source: Path
    target: Path
    timeout: float
    max_output: int
    data_size: int = 0

    def request(self, data: bytes = b"") -> Request:
        return Request(
            self.format, self.direction, {}, data, self.timeout, False, self.max_output, lambda: self.data_size
        )


@held()
def make_call(profile: Profile, call: Call) -> Cost:
    """Leave the result in `call.target`, or raise NoFigureError."""
    if profile.to_pass(call.format, call.direction, {}) is None:
        raise NoFigureError(Outcome.UNSUPPORTED)
    call.target.unlink(missing_ok=True)
    # A fresh folder each time: some programs refuse to overwrite, and others leave files beside their input.
    with scratch_folder(call.target.parent) as folder:
        if profile.command_for(call.format, call.direction):
            return _call_command(profile, call, folder)
        return _call_server(profile, call) if profile.persistent else _call_library(profile, call, folder)


def _call_command(profile: Profile, call: Call, folder: Path) -> Cost:
    template = Template(profile, call.request())
    target = folder / (template.target or "output")
    if template.source:
        shutil.copyfile(call.source, folder / template.source)  # The program may remove or change it.
    streams = [os.devnull if template.source else str(call.source), "" if template.target else str(target)]
    words = template.fill(f"{folder}{os.sep}")
    child = _run(profile, call, [sys.executable, *LAUNCHER, *streams, str(call.max_output), *words], target)
    exit_code, seconds, peak = child.output.split()
    status, detail = profile.exit_rules.classify(int(exit_code), bytes(child.errors))
    _require_success(call, Reply(status, detail=detail, messages=bytes(child.errors)))
    if not target.is_file():
        raise NoFigureError(Outcome.WRONG_OUTPUT, f"{call.direction}: no output file")
    target.rename(call.target)
    return Cost(float(seconds), int(peak) or None, "process")


def _call_library(profile: Profile, call: Call, folder: Path) -> Cost:
    answer = folder / "answer"
    job = vars(call) | {"module": profile.module, "reject_exceptions": profile.reject_exceptions, "answer": answer}
    _run(profile, call, [sys.executable, "-P", "-m", "lzconform.bench.library_call", json.dumps(job, default=str)])
    if not answer.exists():
        raise NoFigureError(Outcome.CRASH, f"{call.direction}: it ended the process")
    status, detail, messages, seconds, peak = json.loads(answer.read_bytes())
    _require_success(call, Reply(Status[status], detail=detail, messages=messages.encode()))
    return Cost(seconds, peak, "library")


def _call_server(profile: Profile, call: Call) -> Cost:
    with _started(profile, profile.persistent) as child:
        # Any answer at all shows that start-up is over.
        reply, _ = _ask(child, replace(call, direction="encode"), b"")
        if reply.status not in (Status.CRASH, Status.TIMEOUT, Status.FLOOD):
            reply, seconds = _ask(child, call, call.source.read_bytes())
        _require_success(call, reply)
        call.target.write_bytes(reply.output)
        return Cost(seconds, _largest_peak(child), "request")


def _ask(child: Child, call: Call, data: bytes) -> tuple[Reply, float]:
    child.output.clear()
    request = call.request(data)
    framed = frame(request)
    started = time.perf_counter()
    stop = ask(child, framed, request)
    seconds = time.perf_counter() - started
    return read_reply(child, stop), seconds


def _largest_peak(child: Child) -> int | None:
    """A wrapper script may have left the work to a child of its own."""
    import psutil

    try:
        family = [child.popen.pid, *(each.pid for each in psutil.Process(child.popen.pid).children(recursive=True))]
    except psutil.Error:
        return None
    return max(filter(None, map(peak_memory, family)), default=None)


@contextmanager
def _started(profile: Profile, words: Sequence[str]) -> Iterator[Child]:
    with closing(Nursery(profile)) as nursery:
        child = nursery.start(words)
        try:
            yield child
        except BaseException:
            nursery.may_have_strays |= child.exit_code() is None
            raise
        finally:
            child.end()


def _run(profile: Profile, call: Call, words: Sequence[str], result: Path | None = None) -> Child:
    """Run one of our own scripts to a clean end."""

    def watch() -> Stop | None:
        del child.output[KEPT_MESSAGES:]
        with suppress(OSError):  # Windows has no limit on the size of a file.
            return Stop.FLOOD if result and result.stat().st_size > call.max_output else None
        return None

    with _started(profile, words) as child:
        stop = child.exchange(b"", call.timeout, watch)
    if stop is not Stop.EXITED:
        _require_success(call, Reply(Status[stop.name]))
    if exit_code := child.exit_code():
        _require_success(call, Reply(Status.CRASH, detail=describe_exit(exit_code), messages=bytes(child.errors)))
    return child


def _require_success(call: Call, reply: Reply) -> None:
    if reply.status is Status.OK:
        return
    ending = {Status.TIMEOUT: f"no result in {call.timeout:g} s", Status.FLOOD: "far too much output"}
    last_words = [printable(line[:200]) for line in reply.messages.strip().splitlines()[-1:]]
    detail = ": ".join([call.direction, ending.get(reply.status, reply.detail), *last_words])
    raise NoFigureError(OUTCOMES[reply.status], detail)
