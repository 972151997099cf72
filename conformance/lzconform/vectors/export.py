"""Hands vectors to people with a harness of their own."""

import json
import os
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any

from lzconform.support.errors import SetupError
from lzconform.support.interrupts import held, scratch_folder
from lzconform.support.paths import SCHEMAS, real
from lzconform.vectors import MANIFEST, Vector
from lzconform.vectors.case import Attachment, Case
from lzconform.vectors.manifest import entry_for
from lzspec.atomic import write_atomically

Builder = Callable[[Vector], Vector]
"""Gives a sweep all the bytes that a golden file would have."""


def manifest_entries(vectors: list[Vector], build: Builder, staged: Path | None = None) -> list[dict[str, Any]]:
    """Cut down to these vectors' directions. With `staged`, their files are written under that folder."""
    entries = []
    for folder, group in _by_folder(vectors).items():
        stored = {entry["id"]: entry for entry in json.loads((folder / MANIFEST).read_bytes())["vectors"]}
        for vector in group:
            files: dict[str, bytes] = {}
            entry = entry_for(vector.format, as_case(build(vector)), (), files) if vector.sweep else stored[vector.id]
            entries.append(entry | {"directions": list(vector.directions)})
            for value in entry.get("plain"), entry.get("encoded"), *entry["parameters"].values():
                if staged and isinstance(value, dict):
                    name, source = value["file"], folder / value["file"]
                    content, sources = (files[name], []) if vector.sweep else (source.read_bytes(), [source])
                    write_atomically(staged / folder.name / name, content, overwrite=True, sources=sources)
    return entries


def _by_folder(vectors: list[Vector]) -> dict[Path, list[Vector]]:
    return {folder: [each for each in vectors if each.folder == folder] for folder in {v.folder: None for v in vectors}}


def as_case(vector: Vector) -> Case:
    """Of a built sweep."""
    parameters = {
        name: Attachment(vector.attachment_name(name), value) if isinstance(value, bytes) else value
        for name, value in vector.parameters.items()
    }
    return Case(
        vector.name,
        vector.purpose,
        vector.requirements,
        vector.stream_class,
        vector.encoded,
        vector.plain,
        vector.fault_bit,
        canonical="encode" in vector.directions and vector.stream_class == "valid",
        parameters=parameters,
        pieces=vector.pieces,
    )


def export(vectors: list[Vector], target: Path, build: Builder) -> None:
    """Write a vector folder, which appears whole or not at all."""
    target = real(target)
    if os.path.lexists(target) and (not target.is_dir() or any(target.iterdir())):
        raise SetupError(f"{target} exists and is not an empty folder; give another name")
    target.parent.mkdir(parents=True, exist_ok=True)
    with scratch_folder(target.parent, ".lzconform-") as scratch:
        staged = scratch / "vectors"
        for folder, group in _by_folder(vectors).items():
            (staged / folder.name).mkdir(parents=True)
            manifest = json.loads((folder / MANIFEST).read_bytes()) | {
                "vectors": manifest_entries(group, build, staged)
            }
            (staged / folder.name / MANIFEST).write_bytes(json.dumps(manifest, indent=1).encode() + b"\n")
        shutil.copyfile(SCHEMAS / "manifest.schema.json", staged / "manifest.schema.json")
        if not target.exists():
            os.rename(staged, target)
        else:  # It may be someone's current folder, so it is filled rather than replaced.
            with held():
                for child in staged.iterdir():
                    os.rename(child, target / child.name)
