"""A program that is started once for each request."""

import re
import shlex
from pathlib import Path

from lzconform.adapters.base import Adapter, Reply, Request, Status
from lzconform.adapters.process import KEPT_MESSAGES, Child, Feed, Nursery, Stop
from lzconform.adapters.profile import Profile, Words
from lzconform.support.interrupts import held, scratch_folder, shielded

PLACEHOLDER = re.compile(r"\{(input|output|direction|format)\}")


class CommandAdapter(Adapter):
    def __init__(self, profile: Profile) -> None:
        self.profile = profile
        self.nursery = Nursery(profile.folder, profile.environment)

    @held()
    def call(self, request: Request) -> Reply:
        reads_file, writes_file = self.uses_files(request)
        if not reads_file and not writes_file:
            return self._run(request, self.words(request, "", ""), request.data, None)
        # A fresh folder each time: some programs refuse to overwrite, and others leave files beside their input.
        with scratch_folder() as folder:
            source, target = folder / "input", folder / "output"
            if reads_file:
                source.write_bytes(request.data)
            words = self.words(request, str(source), str(target))
            return self._run(request, words, b"" if reads_file else request.data, target if writes_file else None)

    @shielded()
    def close(self) -> None:
        self.nursery.close()

    def shell_line(self, request: Request, input_path: str) -> str:
        settings = [f"{name}={value}" for name, value in self.profile.environment.items()]
        line = shlex.join((["env", *settings] if settings else []) + self.words(request, input_path, "./output.bin"))
        if not self.uses_files(request)[0]:
            line += f" < {shlex.quote(input_path)}"
        return f"(cd {shlex.quote(str(self.profile.folder))} && {line})" if self.profile.folder else line

    def uses_files(self, request: Request) -> tuple[bool, bool]:
        """Whether the command has {input}, and whether it has {output}."""
        template = " ".join(self._template(request))
        return "{input}" in template, "{output}" in template

    def words(self, request: Request, input_path: str, output_path: str) -> list[str]:
        values = {"input": input_path, "output": output_path, "direction": request.direction, "format": request.format}
        words = []
        for word in self._template(request):
            if word == "{parameters}":
                words += self.profile.parameter_words(request.format, request.parameters)
            else:
                words.append(PLACEHOLDER.sub(lambda found: values[found[1]], word))
        return words

    def _template(self, request: Request) -> Words:
        template = self.profile.formats[request.format].commands.get(request.direction)
        if template is None:
            template = self.profile.command
            if not any("{direction}" in word for word in template):
                template += ("{direction}", "{format}")
        return template if "{parameters}" in template else (*template, "{parameters}")

    def _run(self, request: Request, words: list[str], data: bytes, target: Path | None) -> Reply:
        child = self.nursery.start(words)

        def flooded() -> Stop | None:
            if target:  # Standard output is then only talk.
                del child.output[KEPT_MESSAGES:]
            size = len(child.output) if not target else target.stat().st_size if target.is_file() else 0
            return Stop.FLOOD if size > request.max_output else None

        try:
            stop = child.exchange(Feed(child, data, request.pieces, then_close=True), request.timeout, flooded)
        finally:
            child.end()
        return self._reply(child, stop, target)

    def _reply(self, child: Child, stop: Stop, target: Path | None) -> Reply:
        messages = bytes(child.output + child.errors if target else child.errors)
        if stop is not Stop.EXITED:
            return Reply(Status.TIMEOUT if stop is Stop.TIMEOUT else Status.FLOOD, messages=messages)
        status, detail = self.profile.exit_rules.classify(child.process.returncode, bytes(child.errors))
        if not target:
            return Reply(status, bytes(child.output), detail, messages)
        if not target.is_file():
            return Reply(status, b"", f"{detail}, and no output file", messages)
        return Reply(status, target.read_bytes(), detail, messages)
