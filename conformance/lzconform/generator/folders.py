"""Writes the vector folders from their cases, or finds where the folders have drifted from them."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from lzconform.generator import cases_for
from lzconform.support.paths import SCHEMAS
from lzconform.vectors.manifest import build_folder
from lzspec.atomic import write_atomically

SCHEMA = "manifest.schema.json"
GENERATED_SUFFIXES = {".plain", ".encoded", ".model", ".dict"}


def differences(root: Path, formats: Iterable[str]) -> Iterator[tuple[Path, bytes | None]]:
    """Each file that is not as it should be, with its right content: None for one that should not be there."""
    wanted = {root / SCHEMA: (SCHEMAS / SCHEMA).read_bytes()}
    for name in formats:
        wanted |= {root / name / file: content for file, content in build_folder(name, cases_for(name)).items()}
        for path in sorted((root / name).glob("*")):
            if path not in wanted and path.suffix in GENERATED_SUFFIXES:
                yield path, None
    for path, content in wanted.items():
        if not path.is_file() or path.read_bytes() != content:
            yield path, content


def generate(root: Path, formats: Iterable[str]) -> int:
    """Bring the folders up to date, and return how many files that changed. A bad case changes none."""
    changes = list(differences(root, formats))
    for path, content in changes:
        if content is None:
            path.unlink()
        else:
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, content, overwrite=True)
    return len(changes)
