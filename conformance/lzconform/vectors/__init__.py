"""Reads a folder of vectors through its manifests."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from lzconform.support.errors import SetupError
from lzconform.support.paths import VECTORS, real
from lzconform.support.schema import check_against_schema
from lzspec import FORMATS, ParameterError
from lzspec.formats import parameter
from lzspec.parameters import File, as_text

if TYPE_CHECKING:
    from lzconform.vectors.sweep import Sweep

Direction: TypeAlias = Literal["decode", "encode"]
StreamClass: TypeAlias = Literal["valid", "invalid", "either"]
Parameters: TypeAlias = dict[str, int | str | bytes]
"""Only those that differ from their defaults. A file is its absolute path, or in a sweep its content."""

DIRECTIONS: tuple[Direction, ...] = ("decode", "encode")
MANIFEST = "manifest.json"


@dataclass(frozen=True)
class Vector:
    """One entry of a manifest, with its files read. docs/vectors.md describes the fields."""

    id: str
    stream_class: StreamClass
    directions: tuple[Direction, ...]
    parameters: Parameters
    requirements: tuple[str, ...]
    exercises: tuple[str, ...]
    purpose: str
    origin: str
    plain: bytes | None
    encoded: bytes | None
    fault_bit: int | None
    pieces: bool
    folder: Path
    sweep: "Sweep | None" = None
    """If so, it has no bytes until it is `built`."""
    size_before_fault: int | None = None

    @property
    def format(self) -> str:
        return self.id.partition("/")[0]

    @property
    def name(self) -> str:
        return self.id.partition("/")[2]

    @property
    def size(self) -> int:
        """Of the larger of its stream and its data."""
        return max(len(self.plain or b""), len(self.encoded or b"")) or (self.sweep.size if self.sweep else 0)

    @property
    def depth(self) -> str:
        """The least that runs it. A sweep with another kind of name has taken the place of a golden file."""
        return "full" if self.sweep and self.name.startswith("sweep-") else "quick"

    def built(self) -> "Vector":
        """With its bytes, which are too many to keep for every sweep."""
        if not self.sweep or self.plain is not None or self.encoded is not None:
            return self
        made = self.sweep.build()
        if self.stream_class == "invalid" and made.encoded is not None:
            given = None if made.plain is None else len(made.plain)
            return replace(self, encoded=made.encoded, fault_bit=made.fault_bit, size_before_fault=given)
        return replace(self, encoded=made.encoded, plain=made.plain, fault_bit=made.fault_bit)

    def attachment_name(self, parameter_name: str) -> str:
        """What the file of a sweep's parameter is called when it is exported."""
        content = self.parameters[parameter_name]
        assert isinstance(content, bytes)
        return f"{hashlib.sha256(content).hexdigest()[:12]}.{parameter_name}"

    def input(self, direction: Direction) -> bytes:
        return (self.encoded if direction == "decode" else self.plain) or b""

    def expected(self, direction: Direction) -> bytes | None:
        """None if the input has to be rejected."""
        return self.plain if direction == "decode" else self.encoded

    def input_path(self, direction: Direction) -> Path:
        return self.folder / f"{self.name}.{'encoded' if direction == 'decode' else 'plain'}"


@dataclass(frozen=True)
class VectorSet:
    version: str
    """The manifests' version, a plus sign, and a digest of the manifests, which changes with any vector."""
    vectors: list[Vector]


def attached_files(format_name: str, parameters: Parameters) -> dict[str, str | bytes]:
    return {
        name: value
        for name, value in parameters.items()
        if not isinstance(value, int) and isinstance(parameter(format_name, name), File)
    }


def load_vectors(root: Path = VECTORS, formats: Iterable[str] = FORMATS) -> VectorSet:
    """Read the vectors of some formats, and check every file against its digest."""
    root = real(root)
    try:
        texts = {name: path.read_bytes() for name in FORMATS if (path := root / name / MANIFEST).is_file()}
    except OSError as error:
        raise SetupError(f"cannot read {error.filename}: {error.strerror}") from None
    if not texts:
        raise SetupError(f"{root} holds no vectors: there is no FORMAT/{MANIFEST} in it")
    manifests = {name: _parse_manifest(text, root / name / MANIFEST) for name, text in texts.items()}
    versions = "/".join(sorted({manifest["version"] for manifest in manifests.values()}))
    vectors = [
        _read_vector(entry, root / name)
        for name, manifest in manifests.items()
        if name in formats
        for entry in manifest["vectors"]
    ]
    return VectorSet(f"{versions}+{hashlib.sha256(b''.join(texts.values())).hexdigest()[:8]}", vectors)


def _parse_manifest(text: bytes, path: Path) -> dict[str, Any]:
    try:
        manifest: dict[str, Any] = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise SetupError(f"{path} is not JSON: {error}") from None
    if not path.is_relative_to(VECTORS):  # Our own are checked when they are built, which keeps start-up short.
        check_against_schema(manifest, "manifest", path)
        _check_entries(manifest["vectors"], path)
    return manifest


def _check_entries(entries: list[dict[str, Any]], path: Path) -> None:
    """What no schema can say. Of two tests with one ID, a pass would hide a failure."""
    format_name, ids = path.parent.name, Counter(entry["id"] for entry in entries)
    for entry in entries:
        place = f"{entry['id']} in {path}"
        if ids[entry["id"]] > 1:
            raise SetupError(f"{place} is listed twice")
        if not entry["id"].startswith(f"{format_name}/"):
            raise SetupError(f"{place} is in the folder of another format")
        try:
            for name, value in entry["parameters"].items():
                kind = parameter(format_name, name)
                if isinstance(kind, File) != isinstance(value, dict):
                    raise kind.refuse(value)
                if not isinstance(kind, File) and type(kind.parse(as_text(value))) is not type(value):
                    raise kind.refuse(value)
        except ParameterError as error:
            raise SetupError(f"{place}: {error}") from None


def _read_vector(entry: dict[str, Any], folder: Path) -> Vector:
    parameters: Parameters = {}
    for name, value in entry["parameters"].items():
        if isinstance(value, dict):
            _read_file(value, folder)
            parameters[name] = str(folder / value["file"])
        else:
            parameters[name] = value
    return Vector(
        id=entry["id"],
        stream_class=entry["class"],
        directions=tuple(entry["directions"]),
        parameters=parameters,
        requirements=tuple(entry["requirements"]),
        exercises=tuple(entry["exercises"]),
        purpose=entry["purpose"],
        origin=entry["origin"],
        plain=_read_file(entry["plain"], folder) if "plain" in entry else None,
        encoded=_read_file(entry["encoded"], folder) if "encoded" in entry else None,
        fault_bit=entry.get("fault_bit"),
        pieces=entry.get("pieces", False),
        folder=folder,
    )


def _read_file(reference: dict[str, Any], folder: Path) -> bytes:
    path = f"{folder}/{reference['file']}"
    try:
        with open(path, "rb") as file:
            content = file.read()
    except OSError as error:
        raise SetupError(f"the suite is at fault, not the implementation: {path}: {error.strerror}") from None
    if hashlib.sha256(content).hexdigest() != reference["sha256"]:
        raise SetupError(f"the suite is at fault, not the implementation: {path} does not match its SHA-256")
    return content
