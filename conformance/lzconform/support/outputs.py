"""The check that every command makes before it works: no output is an input, or another output."""

import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from lzconform.support.errors import SetupError
from lzconform.support.paths import real
from lzspec import FORMATS
from lzspec.places import Named, Place, descriptor_of, find_clash

STDOUT = 1


def check_outputs(outputs: Mapping[str, Path | None], inputs: Iterable[Named] = ()) -> None:
    """`outputs` has the file, if any, of each flag. `inputs` are pairs such as ("the report", path).

    Standard output counts as an output too, since every command prints.
    """
    named: list[Named] = [(f"{flag} {path}", _place(path)) for flag, path in outputs.items() if path]
    if os.path.isfile(STDOUT) and not any(_joins_standard_output(place) for _, place in named):
        named.append(("standard output", STDOUT))
    if clash := find_clash(named, ((f"{what} {place}", place) for what, place in inputs)):
        raise SetupError(clash)


def check_writable(path: Path) -> None:
    """Before the work, whose result would otherwise be lost."""
    folder = real(path).parent
    if path.is_dir() or not folder.is_dir():
        raise SetupError(f"cannot write {path}: {'it is a folder' if path.is_dir() else 'there is no such folder'}")
    if not os.access(folder, os.W_OK):
        raise SetupError(f"cannot write {path}: its folder is not writable")


def is_standard_output(path: Path) -> bool:
    """`-`, /dev/stdout, or any other name of descriptor 1."""
    return descriptor_of(_place(path)) == STDOUT


def implementation_files(*impls: str | None) -> Iterator[Named]:
    """The adapter file, module or program that each --impl may name."""
    for impl in filter(None, impls):
        yield "the implementation", impl.removeprefix("python:").removeprefix("persistent:")


def vector_files(root: Path) -> Iterator[Named]:
    """Manifests, and whatever could be a vector's file."""
    for name in FORMATS:
        for path in (root / name).glob("*"):
            if path.name == "manifest.json" or path.suffix in (".plain", ".encoded", ".model", ".dict"):
                yield "the vector file", path


def _place(path: Path) -> Place:
    return STDOUT if path == Path("-") else path


def _joins_standard_output(place: Place) -> bool:
    """A report on a descriptor that leads where standard output does is added to it, and replaces nothing."""
    descriptor = descriptor_of(place)
    return descriptor is not None and os.path.isfile(descriptor) and os.path.sameopenfile(descriptor, STDOUT)
