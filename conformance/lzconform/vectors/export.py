"""Hands vectors to people with a harness of their own."""

import json
import os
import shutil
from pathlib import Path
from typing import Any

from lzconform.support.errors import SetupError
from lzconform.support.interrupts import held, scratch_folder
from lzconform.support.paths import SCHEMAS
from lzconform.vectors import MANIFEST, Vector


def manifests_of(vectors: list[Vector]) -> dict[Path, dict[str, Any]]:
    """Each folder's manifest, cut down to these vectors and their directions."""
    directions = {vector.id: list(vector.directions) for vector in vectors}
    manifests = {folder: json.loads((folder / MANIFEST).read_bytes()) for folder in {v.folder: None for v in vectors}}
    for manifest in manifests.values():
        entries = [entry for entry in manifest["vectors"] if entry["id"] in directions]
        manifest["vectors"] = [entry | {"directions": directions[entry["id"]]} for entry in entries]
    return manifests


def manifest_entries(vectors: list[Vector]) -> list[dict[str, Any]]:
    return [entry for manifest in manifests_of(vectors).values() for entry in manifest["vectors"]]


def export(vectors: list[Vector], target: Path) -> None:
    """Write a vector folder, which appears whole or not at all."""
    target = target.resolve()
    if target.exists() and (not target.is_dir() or any(target.iterdir())):
        raise SetupError(f"{target} exists and is not an empty folder; give another name")
    target.parent.mkdir(parents=True, exist_ok=True)
    with scratch_folder(target.parent, ".lzconform-") as scratch:
        staged = scratch / "vectors"
        for folder, manifest in manifests_of(vectors).items():
            (staged / folder.name).mkdir(parents=True)
            (staged / folder.name / MANIFEST).write_bytes(json.dumps(manifest, indent=1).encode() + b"\n")
            for entry in manifest["vectors"]:
                for value in entry.get("plain"), entry.get("encoded"), *entry["parameters"].values():
                    if isinstance(value, dict):
                        shutil.copyfile(folder / value["file"], staged / folder.name / value["file"])
        shutil.copyfile(SCHEMAS / "manifest.schema.json", staged / "manifest.schema.json")
        if not target.exists():
            os.rename(staged, target)
        else:  # It may be someone's current folder, so it is filled rather than replaced.
            with held():
                for child in staged.iterdir():
                    os.rename(child, target / child.name)
