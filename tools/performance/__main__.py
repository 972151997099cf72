"""The command behind `make performance`."""

import re
import shutil
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

import click

from lzconform.bench.inputs import BOOKS, find_books
from lzconform.bench.machine import describe_machine
from lzconform.support.interrupts import stop_on_signals
from lzspec import fast
from lzspec.atomic import write_atomically
from performance import sizes, times
from performance.work import SAMPLES, Setup, Table

ROOT = Path(__file__).resolve().parents[2]
SECTIONS: dict[str, tuple[str, Callable[[Setup], Table]]] = {
    "speed": ("performance.md", times.speed),
    "sizes": ("performance.md", sizes.beside_others),
    "growth": ("native.md", times.growth),
    "original": ("performance.md", times.original_rows),
    "lzpw": ("choosing.md", sizes.lzpw_goals),
}
PACKAGED = ("gzip", "lz4", "zstd", "compress")
FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)
PROGRAM = click.Path(exists=True, dir_okay=False, executable=True, resolve_path=True, path_type=Path)


@click.command()
@click.argument("corpus", type=FOLDER)
@click.option("--rfc1978", type=PROGRAM, help="The RFC's sample code, as a filter that takes -d to decode.")
@click.option("--huff0", type=PROGRAM, help="The program fse of Cyan4973/FiniteStateEntropy.")
@click.option("--lzc", type=PROGRAM, default=ROOT / "native/build/lzc", help="Another build of the engine.")
@click.option("--only", type=click.Choice(list(SECTIONS)), multiple=True, help="Only this table. Repeatable.")
@click.option("--docs", type=FOLDER, default=ROOT / "docs", help="The folder of the pages to rewrite.")
def main(corpus: Path, rfc1978: Path | None, huff0: Path | None, lzc: Path, only: Sequence[str], docs: Path) -> None:
    """Measure, and rewrite the tables in the manual.

    CORPUS holds the Canterbury corpus in canterbury/, and the samples of data-compressor-python in samples/.
    """
    stop_on_signals()
    names = [name for name in SECTIONS if name in only or not only]
    check(corpus, docs, names)
    setup = Setup(corpus, lzc, rfc1978, huff0)
    for name in names:
        page, measure = SECTIONS[name]
        figures = as_markdown(measure(setup))
        if name == "speed":
            figures += f"\n\nMeasured on {describe_machine()}."
        click.echo(f"{figures}\n")
        # At once, so that an interrupted run keeps the tables that it has finished.
        rewrite(docs / page, name, figures)


def check(corpus: Path, docs: Path, names: Sequence[str]) -> None:
    if len(find_books(corpus / "canterbury")) < len(BOOKS):
        raise click.UsageError(f"{corpus / 'canterbury'} has to hold the Canterbury corpus, with {', '.join(BOOKS)}")
    if missing := [name for name in SAMPLES if not (corpus / "samples" / name).is_file()]:
        raise click.UsageError(f"{corpus / 'samples'} lacks {', '.join(missing)}")
    if missing := [program for program in PACKAGED if not shutil.which(program)]:
        raise click.UsageError(f"install {', '.join(missing)} first; Debian has compress in ncompress")
    if not fast.AVAILABLE:
        raise click.UsageError(f"{sys.executable} has lzspec without its native engine")
    for name in names:
        page = docs / SECTIONS[name][0]
        if not page.is_file() or not section(name).search(page.read_text(encoding="utf-8")):
            raise click.UsageError(f"{page} has no lines <!-- figures: {name} --> and <!-- end of figures -->")


def as_markdown(table: Table) -> str:
    headings, *rows = table
    return "\n".join(f"| {' | '.join(row)} |" for row in [headings, ["---", *["---:"] * (len(headings) - 1)], *rows])


def section(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?<=<!-- figures: {name} -->\n).*?(?=<!-- end of figures -->)", re.DOTALL)


def rewrite(page: Path, name: str, figures: str) -> None:
    content = section(name).sub(lambda _: f"\n{figures}\n\n", page.read_text(encoding="utf-8"), count=1)
    write_atomically(page, content.encode(), overwrite=True)


if __name__ == "__main__":
    main()
