"""Turns cases into the files of a vector folder, once the reference has agreed with each."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from lzconform.support.errors import SetupError
from lzconform.vectors import MANIFEST
from lzconform.vectors.case import Attachment, Case
from lzspec import DecodeError, EncodeError
from lzspec.formats import codec, parameter
from lzspec.trace import Field, Trace

VERSION = "1.1.0"
"""Of the vector set. New vectors raise the second number, and a corrected one the third."""


def build_folder(
    format_name: str, cases: Iterable[Case], earlier: Iterable[Any] = (), confirmed: bool = False
) -> dict[str, bytes]:
    """The content of each file by name. The manifest lists the `earlier` entries too."""
    files: dict[str, bytes] = {}
    entries = {entry["id"]: entry for entry in earlier}
    seen: set[str] = set()
    for case in cases:
        if case.name in seen:
            raise SetupError(f"two cases are named {format_name}/{case.name}")
        seen.add(case.name)
        case, exercised = (case, set()) if confirmed else _confirm(format_name, case)
        entries[f"{format_name}/{case.name}"] = entry_for(format_name, case, exercised, files)
    manifest = {"format": format_name, "version": VERSION, "vectors": [entries[key] for key in sorted(entries)]}
    return files | {MANIFEST: json.dumps(manifest, indent=1).encode() + b"\n"}


def general_requirements(stream_class: str, decodes: bool, encodes: bool, pieces: bool) -> list[str]:
    """Those that every vector of its kind tests."""
    general = [f"COMMON-{stream_class}"] * decodes + ["COMMON-encode", "COMMON-canonical"] * encodes
    return general + ["COMMON-short-reads"] * pieces


def entry_for(format_name: str, case: Case, exercised: Iterable[str], files: dict[str, bytes]) -> dict[str, Any]:
    """Adds the content of each file that the entry names to `files`."""
    directions = ["decode"] * (case.encoded is not None) + ["encode"] * (case.canonical or case.encoded is None)
    general = general_requirements(case.stream_class, case.encoded is not None, bool(case.canonical), case.pieces)
    entry = {
        "id": f"{format_name}/{case.name}",
        "class": case.stream_class,
        "directions": directions,
        "parameters": {
            name: _add_file(files, value.name, value.content) if isinstance(value, Attachment) else value
            for name, value in case.parameters.items()
            if value != parameter(format_name, name).default
        },
        "requirements": list(dict.fromkeys([*case.requirements, *general])),
        "exercises": sorted(exercised),
        "purpose": case.purpose,
        "origin": case.origin,
        "plain": None if case.plain is None else _add_file(files, f"{case.name}.plain", case.plain),
        "encoded": None if case.encoded is None else _add_file(files, f"{case.name}.encoded", case.encoded),
        "fault_bit": case.fault_bit,
        "pieces": case.pieces or None,
    }
    return {key: value for key, value in entry.items() if value is not None}


def _add_file(files: dict[str, bytes], name: str, content: bytes) -> dict[str, Any]:
    if files.setdefault(name, content) != content:
        raise SetupError(f"two different files are named {name}")
    return {"file": name, "size": len(content), "sha256": hashlib.sha256(content).hexdigest()}


def _confirm(format_name: str, case: Case) -> tuple[Case, set[str]]:
    """Run the reference both ways. Returns the case with nothing left open, and the rules that its stream meets."""
    keywords = {name: each.content if isinstance(each, Attachment) else each for name, each in case.parameters.items()}

    def agree(what: str, stated: object, found: object) -> None:
        if stated != found:
            raise SetupError(
                f"{format_name}/{case.name} states {what} {stated!r:.200}; the reference gives {found!r:.200}"
            )

    if case.plain is not None and (case.canonical is not False or case.encoded is None):
        try:
            canonical = codec(format_name).encode(case.plain, **keywords)
        except EncodeError as error:
            agree("the class and rule", (case.stream_class, case.requirements[0]), ("invalid", error.requirement))
            return case, set()
        agree("the class", case.stream_class, "valid")
        if case.canonical and case.encoded is not None:
            agree("the canonical stream", case.encoded.hex(" "), canonical.hex(" "))
        stream = canonical if case.encoded is None else case.encoded
        case = replace(case, encoded=stream, canonical=stream == canonical)

    exercised: set[str] = set()

    def note(fields: list[Field]) -> None:
        exercised.update(field.requirement for field in fields)

    trace = Trace(sink=note)
    try:
        plain, faults = codec(format_name).decode(case.encoded, trace=trace, **keywords), trace.tolerated
    except DecodeError as error:
        plain, faults = None, {error.requirement: error}
    note(trace.fields)
    found = {requirement: fault.bit_position for requirement, fault in faults.items()}
    stated = {case.requirements[0]: case.fault_bit} if case.stream_class != "valid" else {}
    if case.stream_class == "either":  # It may have further reasons, if it cites them.
        stated = {requirement: bit for requirement, bit in found.items() if requirement in case.requirements} | stated
    agree("the faults", stated, found)
    agree("the data", case.plain, plain)
    return case, exercised
