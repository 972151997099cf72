"""A shell line that gives a program one test's input without the runner."""

from dataclasses import replace
from pathlib import Path

from lzconform.adapters import Implementation
from lzconform.adapters.base import Request
from lzconform.adapters.system import shell
from lzconform.adapters.template import Template
from lzconform.vectors import Vector, attached_files


def shell_line(implementation: Implementation, vector: Vector, request: Request) -> str | None:
    """The program gets copies, as it may remove or change a file. None if it has no command, or input is in pieces."""
    profile, route = implementation.profile, implementation.route(request)
    if request.pieces or not route or not profile.command_for(request.format, request.direction):
        return None
    request, steps = route[1], []
    files = attached_files(request.format, request.parameters)
    scratch = f"{shell.SCRATCH}/"
    if vector.sweep:
        export = ["lzconform", "export", f"{scratch}v", "--only", f"{vector.id}:{request.direction}"]
        steps.append(f"{shell.join(export)} >&2")
        vector = replace(vector, folder=Path(f"{scratch}v/{vector.format}"))
        copies = {name: str(vector.folder / vector.attachment_name(name)) for name in files}
    else:
        copies = {name: scratch + Path(str(path)).name for name, path in files.items()}
        steps += [shell.copy(str(files[name]), copy) for name, copy in copies.items()]
    template = Template(profile, replace(request, parameters=request.parameters | copies))
    original = str(vector.input_path(request.direction))
    if template.source:
        steps.append(shell.copy(original, scratch + template.source))
    stdin = None if template.source else original
    steps += shell.call(template.fill(scratch), profile.folder, profile.environment, stdin)
    if template.target:
        steps.append(shell.show(scratch + template.target))
    return shell.script(steps, needs_scratch=bool(vector.sweep or files or template.source or template.target))
