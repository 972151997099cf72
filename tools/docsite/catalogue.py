"""The catalogue of the vectors: a page and an archive for each format, and the files themselves."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File

from docsite.pages import GeneratedPage
from docsite.playground.address import MAX_SIZE, PAGE, address
from docsite.repository import ROOT, path_of, served, zipped
from lzconform.vectors import Vector, VectorSet
from lzspec import FORMATS

MOST_BYTES_SHOWN = 32
LAST_BYTES_SHOWN = 8
LONGEST_ADDRESS = 4096
"""A vector that fits, with its files, is small enough for a link to the playground."""


class Download(NamedTuple):
    label: str
    file: str
    size: int
    hex: str


def files(vector_set: VectorSet, config: MkDocsConfig) -> Iterator[File]:
    by_format = {name: [each for each in vector_set.vectors if each.format == name] for name in FORMATS}
    counts = {name: Counter(each.stream_class for each in vectors) for name, vectors in by_format.items()}
    summary = {"counts": counts, "formats": FORMATS, "version": vector_set.version}
    yield GeneratedPage(config, "vectors", "vectors/index.html", "vectors.html", "All vectors", **summary)
    yield served("vectors/manifest.schema.json", config)
    for name, vectors in by_format.items():
        paths = sorted(ROOT.glob(f"vectors/{name}/*"))
        yield from (served(path_of(path), config) for path in paths)
        archive = zipped((f"{name}/{path.name}", path.read_bytes()) for path in paths)
        yield File.generated(config, f"vectors/{name}.zip", content=archive)
        yield _page(name, vectors, config)


def _page(name: str, vectors: list[Vector], config: MkDocsConfig) -> GeneratedPage:
    path, title = f"vectors/{name}", f"{FORMATS[name]} vectors"
    values = {"format": name, "vectors": vectors, "downloads": _downloads, "parameter_file": _parameter_file}
    playground = {"playground": PAGE, "address": vector_address}
    return GeneratedPage(config, path, f"{path}/index.html", "catalogue.html", title, **values, **playground)


def vector_address(vector: Vector) -> str | None:
    """What opens a small vector in the playground: its stream, or its data if it has none."""
    kind, content = ("data", vector.plain or b"") if vector.encoded is None else ("stream", vector.encoded)
    opens = address(vector.format, vector.parameters, kind, content)
    return opens if len(opens) <= LONGEST_ADDRESS and len(vector.plain or b"") <= MAX_SIZE else None


def _downloads(vector: Vector) -> list[Download]:
    return [
        Download(label, f"{vector.name}.{label}", len(content), _shortened_hex(content))
        for label, content in (("encoded", vector.encoded), ("plain", vector.plain))
        if content is not None
    ]


def _shortened_hex(content: bytes) -> str:
    """The end stays, because that is where many vectors differ."""
    if len(content) <= MOST_BYTES_SHOWN:
        return content.hex(" ")
    return f"{content[: MOST_BYTES_SHOWN - LAST_BYTES_SHOWN].hex(' ')} … {content[-LAST_BYTES_SHOWN:].hex(' ')}"


def _parameter_file(vector: Vector, value: int | str) -> str | None:
    return Path(str(value)).name if Path(str(value)).parent == vector.folder else None
