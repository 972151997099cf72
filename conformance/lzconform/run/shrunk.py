"""The smallest case that experiments found: confirmed, saved as a vector, and described."""

import hashlib
from dataclasses import replace

from lzconform.adapters import Implementation
from lzconform.adapters.by_hand import shell_line
from lzconform.diagnosis.failure import describe_failure
from lzconform.run.authority import Authority, confirm
from lzconform.run.results import Result
from lzconform.run.settings import Settings
from lzconform.run.verdicts import Check, Verdict
from lzconform.support.errors import SetupError
from lzconform.support.text import printable
from lzconform.vectors.export import as_case
from lzconform.vectors.saving import save


def keep_shrunk(
    verdict: Verdict, origin: Check, settings: Settings, implementation: Implementation, notes: list[str]
) -> Result:
    """If it cannot be saved, the line to run again is that of the sweep, and a note says why."""
    vector, direction = verdict.check.vector, verdict.check.direction
    confirm(vector, direction, stream_matters=verdict.level == "canonical")
    if vector.stream_class == "valid":
        vector = replace(vector, encoded=Authority().canonical(vector))
    digest = hashlib.sha256(ascii((direction, vector.parameters, vector.pieces)).encode() + vector.input(direction))
    name = f"{vector.format}/shrunk-{digest.hexdigest()[:12]}"
    vector = replace(
        vector, id=name, directions=(direction,), purpose=f"The smallest failing form of {origin.vector.id}."
    )
    command, shell = settings.command_for(origin), None
    if settings.save:
        try:
            saved = Check(save(vector.format, as_case(vector), settings.save, confirmed=True), direction)
            command = replace(settings, vectors=settings.save).command_for(saved)
            shell = shell_line(implementation, saved.vector, saved.request(0))
            notes.append(printable(f"Saved {name} in {settings.save}."))
        except (SetupError, OSError) as error:
            notes.append(printable(f"{name} was not saved: {getattr(error, 'strerror', error)}"))
    failure = describe_failure(replace(verdict, check=Check(vector, direction)), command, shell)
    outcome, seconds = verdict.outcome.value, round(verdict.seconds, 4)
    return Result(id=name, direction=direction, level=verdict.level, outcome=outcome, seconds=seconds, failure=failure)
