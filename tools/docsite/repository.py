"""Lays the site out like the repository, so that relative links mean the same in both."""

import io
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

ROOT = Path(__file__).resolve().parents[2]


def path_of(path: Path) -> str:
    return path.relative_to(ROOT).as_posix()


def served(path: str, config: MkDocsConfig) -> File:
    """A file of the repository, read where it is: Markdown becomes a page, and the rest is copied."""
    return File(path, str(ROOT), config.site_dir, config.use_directory_urls)


def zipped(contents: Iterable[tuple[str, bytes]]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in contents:  # A bare ZipInfo has a fixed date, so builds repeat exactly.
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def mirror(files: Files, config: MkDocsConfig) -> Iterator[File]:
    """The theme's files as they are, the manual moved down into docs/, the README, the changelog and the specs."""
    for file in files:
        yield served(f"docs/{file.src_uri}", config) if file.src_dir == config.docs_dir else file
    for path in ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted(ROOT.glob("spec/*.md")):
        yield served(path_of(path), config)
