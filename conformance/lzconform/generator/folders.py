"""Writes the vector folders from their cases, or finds where the folders have drifted from them."""

import json
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from lzconform.generator import cases_for
from lzconform.support.errors import SetupError
from lzconform.support.outputs import check_outputs
from lzconform.support.paths import SCHEMAS, is_ours
from lzconform.vectors import MANIFEST
from lzconform.vectors.manifest import build_folder
from lzspec.atomic import write_atomically

SCHEMA = "manifest.schema.json"
SAVED_CASE = re.compile(rb"lzconform fuzz|/shrunk-[0-9a-f]{12}")
NOT_OUR_JSON = (OSError, ValueError, RecursionError, LookupError, TypeError, AttributeError)


def differences(root: Path, formats: Iterable[str]) -> Iterator[tuple[Path, bytes | None]]:
    """Each file that is not as it should be, with its right content: None for one that only the old manifest names."""
    wanted = {root / SCHEMA: (SCHEMAS / SCHEMA).read_bytes()}
    for name in dict.fromkeys(formats):
        wanted |= {root / name / file: content for file, content in build_folder(name, cases_for(name)).items()}
        for path in sorted(_named_by_manifest(root / name)):
            if path not in wanted and path.is_file():
                yield path, None
    for path, content in wanted.items():
        if not path.is_file() or path.read_bytes() != content:
            yield path, content


def generate(root: Path, formats: Iterable[str]) -> int:
    """Bring the folders up to date, and return how many files that changed. A bad case or a refusal changes none."""
    formats = list(formats)
    check_outputs({f"the manifest of {name}": root / name / MANIFEST for name in formats})
    changes = list(differences(root, formats))
    if not is_ours(root):  # Ours may be in any state, as after a merge.
        _spare_other_files(root, formats, [path for path, content in changes if content is not None])
    for path, content in changes:
        if content is None:
            path.unlink()
        else:
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, content, overwrite=True)
    return len(changes)


def _spare_other_files(root: Path, formats: list[str], to_write: list[Path]) -> None:
    ours = {path for name in formats for path in _named_by_manifest(root / name)}
    ours |= {root / SCHEMA} if _title(root / SCHEMA) == _title(SCHEMAS / SCHEMA) else set()
    for path in to_write:
        if path.is_symlink():
            raise SetupError(f"{path} is a link to another file; remove it or give --vectors another folder")
        if path.exists() and not (path in ours and path.is_file()):
            raise SetupError(f"{path} is in the way, and no manifest there names it; move it or give another folder")
        if path.name == MANIFEST and path in ours and SAVED_CASE.search(path.read_bytes()):
            raise SetupError(f"{path} lists vectors that run or fuzz has saved; give --vectors another folder")
        if os.path.lexists(path.parent) and not path.parent.is_dir():
            raise SetupError(f"{path.parent} is not a folder")


def _named_by_manifest(folder: Path) -> set[Path]:
    """The manifest, if it is one, and the files beside it that it names."""
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        values = [each for entry in manifest["vectors"] for each in (*entry.values(), *entry["parameters"].values())]
        names = {MANIFEST, *(each["file"] for each in values if isinstance(each, dict) and "sha256" in each)}
        return {path for path in folder.iterdir() if path.name in names} if manifest["format"] == folder.name else set()
    except NOT_OUR_JSON:
        return set()


def _title(schema: Path) -> object:
    try:
        return json.loads(schema.read_bytes())["title"]
    except NOT_OUR_JSON:
        return None
