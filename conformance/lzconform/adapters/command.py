"""A program that is started once for each request."""

import os
from dataclasses import replace
from pathlib import Path

from lzconform.adapters.base import Adapter, Mishap, Reply, Request, Status
from lzconform.adapters.exit_status import was_killed
from lzconform.adapters.process import KEPT_MESSAGES, Child, Nursery, Stop
from lzconform.adapters.profile import Profile
from lzconform.adapters.template import Template
from lzconform.support.interrupts import held, scratch_folder, shielded
from lzconform.support.text import printable


class CommandAdapter(Adapter):
    def __init__(self, profile: Profile) -> None:
        self.profile = profile
        self.nursery = Nursery(profile)

    @held()
    def call(self, request: Request) -> Reply:
        template = Template(self.profile, request)
        if not template.source and not template.target:
            return self._run(request, template.fill(""), request.data, None)
        # A fresh folder each time: some programs refuse to overwrite, and others leave files beside their input.
        with scratch_folder() as folder:
            if template.source:
                (folder / template.source).write_bytes(request.data)
            target = folder / template.target if template.target else None
            reply = self._run(
                request, template.fill(f"{folder}{os.sep}"), b"" if template.source else request.data, target
            )
            if reply.status is Status.OK and target and not target.is_file():
                left = sorted(path.name for path in folder.iterdir() if path.name != template.source)
                instead = f", though it wrote {printable(', '.join(left[:3]))}" if left else ""
                return replace(reply, detail=f"It wrote no file {target.name}{instead}.", mishap=Mishap.NO_FILE)
            return reply

    @shielded()
    def close(self) -> None:
        self.nursery.close()

    def _run(self, request: Request, words: list[str], data: bytes, target: Path | None) -> Reply:
        child = self.nursery.start(words)

        def flooded() -> Stop | None:
            if target:  # Standard output is then only talk.
                child.shorten(child.output)
            size = len(child.output) if not target else target.stat().st_size if target.is_file() else 0
            return Stop.FLOOD if size > request.max_output else None

        try:
            stop = child.exchange(data, request.timeout, flooded, request.pieces)
        finally:
            child.end()
        return self._reply(child, stop, target)

    def _reply(self, child: Child, stop: Stop, target: Path | None) -> Reply:
        messages = bytes(child.output + child.errors if target else child.errors)
        if stop is not Stop.EXITED:
            return Reply(Status.TIMEOUT if stop is Stop.TIMEOUT else Status.FLOOD, messages=messages)
        exit_code = child.exit_code() or 0
        # PHP writes an uncaught error to standard output, as does any program behind 2>&1.
        last_words = bytes(child.output[-4 * KEPT_MESSAGES :]) if exit_code else b""
        status, detail = self.profile.exit_rules.classify(exit_code, bytes(child.errors) + b"\n" + last_words)
        output = bytes(child.output) if not target else target.read_bytes() if target.is_file() else b""
        return Reply(status, output, detail, messages, Mishap.KILLED if was_killed(exit_code) else None)
