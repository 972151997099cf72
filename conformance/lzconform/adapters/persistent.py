"""A program that answers many requests (docs/protocol.md)."""

import re
from functools import partial

from lzconform.adapters.base import Adapter, Mishap, Reply, Request, Status
from lzconform.adapters.exit_status import describe_exit, was_killed
from lzconform.adapters.process import Child, Nursery, Stop
from lzconform.adapters.profile import Profile
from lzconform.support.interrupts import held, shielded
from lzconform.support.text import printable
from lzspec.parameters import as_text

RESPONSE = re.compile(rb"(ok|rejected|unsupported) ([0-9]{1,20})\r?\n")
LONGEST_LINE = 40
STATUSES = {b"ok": Status.OK, b"rejected": Status.REJECTED, b"unsupported": Status.UNSUPPORTED}
TIME_TO_EXIT = 2.0


class PersistentAdapter(Adapter):
    def __init__(self, profile: Profile) -> None:
        self.words = profile.persistent
        self.nursery = Nursery(profile)
        self.idle: list[Child] = []
        self.parting = b""

    @held()
    def call(self, request: Request) -> Reply:
        try:
            child = self.idle.pop()
        except IndexError:
            child = self.nursery.start(self.words)
        reusable = False
        try:
            reply = read_reply(child, ask(child, frame(request), request))
            # A program that answered before it had read the whole request would take the rest for the next one.
            reusable = reply.status in STATUSES.values() and child.has_sent_all()
        finally:
            if reusable:
                child.output.clear()
                child.errors.clear()
                self.idle.append(child)
            else:
                child.end()
        return reply

    @shielded()
    def close(self) -> None:
        while self.idle:
            child = self.idle.pop()
            # The end of its input lets a program exit by itself, and write out coverage or its leaks.
            child.exchange(b"", TIME_TO_EXIT, child.output.clear)
            child.end()
            self.parting += child.errors
        self.nursery.close()

    def parting_words(self) -> bytes:
        return self.parting


def frame(request: Request) -> bytes:
    lines = [f"{request.direction} {request.format} {len(request.parameters)} {len(request.data)}"]
    lines += [f"{name}={as_text(value)}" for name, value in request.parameters.items()]
    return "\n".join(lines).encode(errors="surrogateescape") + b"\n" + request.data


def ask(child: Child, framed: bytes, request: Request) -> Stop:
    state = partial(_response_state, child.output, request.max_output)
    return child.exchange(framed, request.timeout, state, request.pieces, then_close=False)


def _response_state(output: bytearray, max_output: int) -> Stop | None:
    """ANSWERED as soon as the output is a whole response, or cannot become one."""
    if line := RESPONSE.match(output):
        if int(line[2]) > max_output:
            return Stop.FLOOD
        return Stop.ANSWERED if len(output) >= line.end() + int(line[2]) else None
    return Stop.ANSWERED if b"\n" in output or len(output) > LONGEST_LINE else None


def read_reply(child: Child, stop: Stop) -> Reply:
    output, messages = bytes(child.output), bytes(child.errors)
    if stop is Stop.EXITED:
        exit_code = child.exit_code() or 0
        mishap = Mishap.KILLED if was_killed(exit_code) else None if exit_code else Mishap.PROTOCOL
        return Reply(Status.CRASH, b"", f"{describe_exit(exit_code)} before it had answered", messages, mishap)
    if stop is not Stop.ANSWERED:
        return Reply(Status.TIMEOUT if stop is Stop.TIMEOUT else Status.FLOOD, messages=messages)
    line = RESPONSE.match(output)
    if not line:
        detail = f"its response starts '{printable(output[:LONGEST_LINE])}', which is not STATUS SIZE"
        return Reply(Status.CRASH, output, detail, messages, Mishap.PROTOCOL)
    status, body = STATUSES[line[1]], output[line.end() :]
    if len(body) > int(line[2]):
        detail = f"its response is longer than the {int(line[2])} bytes it announced"
        return Reply(Status.CRASH, b"", detail, messages, Mishap.PROTOCOL)
    if status is Status.OK:
        return Reply(status, body, "status ok", messages)
    return Reply(status, b"", f"status {line[1].decode()}", body[:4096] + messages)
