"""A shell line that gives a program one test's input without the runner."""

import shlex
from dataclasses import replace
from pathlib import Path

from lzconform.adapters import Implementation
from lzconform.adapters.base import Request
from lzconform.adapters.template import Template
from lzconform.vectors import Vector, attached_files

SCRATCH = "\0"
"""Stands for a new folder until the words are quoted."""


def shell_line(implementation: Implementation, vector: Vector, request: Request) -> str | None:
    """The program gets copies, as it may remove or change a file. None if it has no command, or input is in pieces."""
    profile, route = implementation.profile, implementation.route(request)
    if request.pieces or not route or not profile.command_for(request.format, request.direction):
        return None
    request, steps = route[1], []
    files = attached_files(request.format, request.parameters)
    if vector.sweep:
        steps.append(
            _join(["lzconform", "export", f"{SCRATCH}/v", "--only", f"{vector.id}:{request.direction}"]) + " >&2"
        )
        vector = replace(vector, folder=Path(f"{SCRATCH}/v/{vector.format}"))
        copies = {name: str(vector.folder / vector.attachment_name(name)) for name in files}
    else:
        copies = {name: f"{SCRATCH}/{Path(str(path)).name}" for name, path in files.items()}
        steps += [_join(["cp", str(files[name]), copy]) for name, copy in copies.items()]
    template = Template(profile, replace(request, parameters=request.parameters | copies))
    original = str(vector.input_path(request.direction))
    if template.source:
        steps.append(_join(["cp", original, f"{SCRATCH}/{template.source}"]))
    if profile.folder:
        steps.append(_join(["cd", str(profile.folder)]))
    settings = [f"{name}={value}" for name, value in profile.environment.items()]
    command = _join((["env", *settings] if settings else []) + template.fill(f"{SCRATCH}/"))
    steps.append(command if template.source else f"{command} < {_join([original])}")
    if template.target:
        steps.append(_join(["cat", f"{SCRATCH}/{template.target}"]))
    if vector.sweep or files or template.source or template.target:
        steps.insert(0, "d=$(mktemp -d)")
    return steps[0] if len(steps) == 1 else f"({' && '.join(steps)})"


def _join(words: list[str]) -> str:
    return " ".join('"$d"'.join(part and shlex.quote(part) for part in word.split(SCRATCH)) or "''" for word in words)
