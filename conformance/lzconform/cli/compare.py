"""`lzconform compare`."""

from pathlib import Path

import click

from lzconform.cli.options import PATH
from lzconform.reports import check_destination, compare, write_text
from lzconform.support.outputs import check_outputs, is_standard_output


@click.command("compare")
@click.argument("reports", nargs=-1, required=True, type=PATH)
@click.option("--tests", is_flag=True, help="Add a row for each test that any of them fails.")
@click.option("--markdown", metavar="FILE", type=PATH, help="Write the matrix as Markdown.")
@click.option("--html", metavar="FILE", type=PATH, help="Write the matrix as an HTML page.")
def compare_command(reports: tuple[Path, ...], tests: bool, **outputs: Path | None) -> None:
    """Set several JSON reports side by side.

    \b
      lzconform compare ours.json theirs.json --markdown matrix.md
    """
    targets = {kind: path for kind, path in outputs.items() if path}
    check_outputs({f"--{kind}": path for kind, path in targets.items()}, [("the report", path) for path in reports])
    for path in targets.values():
        check_destination(path)
    tables = compare.matrix({str(path): compare.read_report(path) for path in reports}, tests)
    for kind, path in targets.items():
        write_text(compare.render(tables, kind), path, sources=reports)
    if not any(map(is_standard_output, targets.values())):
        click.echo(compare.render(tables, "terminal"))
