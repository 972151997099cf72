"""`lzconform list`, `export` and `generate`: the vectors themselves."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from lzconform.cli.options import FORMAT, PATH, SELECTION, settings_from, with_options
from lzconform.run.authority import Authority
from lzconform.run.settings import checks_of
from lzconform.run.suite import load_suite
from lzconform.support.errors import SetupError
from lzconform.support.paths import VECTORS
from lzconform.support.text import printable
from lzconform.vectors import Vector
from lzconform.vectors.export import export, manifest_entries
from lzspec import FORMATS
from lzspec.trace import counted

REQUIREMENT = click.option("--requirement", metavar="ID", help="Only vectors that test this requirement.")


@click.command("list")
@with_options(FORMAT, *SELECTION)
@REQUIREMENT
@click.option("--json", "as_json", is_flag=True, help="Print their manifest entries.")
def list_command(as_json: bool, requirement: str | None, **values: Any) -> None:
    """List the vectors: ID, class, directions and purpose, between tabs. --depth full adds the sweeps."""
    vectors = _select(requirement, values)
    if as_json:
        click.echo(json.dumps(manifest_entries(vectors, _with_stream), indent=1))
    else:
        rows = [(each.id, each.stream_class, ",".join(each.directions), printable(each.purpose)) for each in vectors]
        click.echo("\n".join(map("\t".join, rows)))


@click.command("export")
@click.argument("folder", type=PATH)
@with_options(FORMAT, *SELECTION)
@REQUIREMENT
def export_command(folder: Path, requirement: str | None, **values: Any) -> None:
    """Copy vectors and their manifests to a new folder. --depth full adds the sweeps, which take gigabytes."""
    vectors = _select(requirement, values)
    export(vectors, folder, _with_stream)
    click.echo(printable(f"Wrote {counted(len(vectors), 'vector')} to {folder}."))


def _with_stream(sweep: Vector) -> Vector:
    vector = sweep.built()
    return replace(vector, encoded=Authority().canonical(vector)) if vector.stream_class == "valid" else vector


def _select(requirement: str | None, values: dict[str, Any]) -> list[Vector]:
    settings = settings_from(values)
    vectors: dict[str, Vector] = {}
    everything = checks_of(load_suite(settings.vectors, settings.formats_in_reach()).vectors)
    for check in settings.select(everything, "quick").checks:
        if requirement in (None, *check.vector.requirements):
            earlier = vectors[check.vector.id].directions if check.vector.id in vectors else ()
            vectors[check.vector.id] = replace(check.vector, directions=(*earlier, check.direction))
    if not vectors:
        raise SetupError("the selection matches no vector")
    return list(vectors.values())


@click.command("generate")
@with_options(FORMAT)
@click.option("--check", is_flag=True, help="Change nothing, and exit 1 if any file has drifted from its source.")
@click.option("--vectors", "root", metavar="FOLDER", type=PATH, default=VECTORS, help="In place of the project's own.")
def generate_command(formats: tuple[str, ...], check: bool, root: Path) -> int:
    """Write the golden files and manifests from their cases."""
    from lzconform.generator.folders import differences, generate  # Late: list and export need no case.

    if not check:
        click.echo(f"Changed {counted(generate(root, formats or FORMATS), 'file')}.")
        return 0
    drifted = [path for path, _ in differences(root, formats or FORMATS)]
    for path in drifted:
        click.echo(printable(f"Drifted: {path}"))
    click.echo("Run `lzconform generate` and commit the result." if drifted else "The vectors match their cases.")
    return 1 if drifted else 0
