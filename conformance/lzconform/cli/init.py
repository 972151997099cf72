"""`lzconform init`."""

from pathlib import Path

import click

from lzconform.adapters.system import shell
from lzconform.cli.options import PATH
from lzconform.support.errors import SetupError
from lzconform.support.paths import PACKAGE
from lzconform.support.text import printable
from lzspec.atomic import write_atomically


@click.command("init")
@click.argument("file", type=PATH, default="my-codec.toml")
def init_command(file: Path) -> None:
    """Write a starter adapter file, by default my-codec.toml."""
    if file.suffix.lower() != ".toml":
        raise SetupError(f"an adapter file's name ends in .toml, and {file} does not")
    try:
        write_atomically(file, (PACKAGE / "adapters" / "starter.toml").read_bytes(), overwrite=False)
    except FileExistsError:
        raise SetupError(f"{file} exists already; give another name") from None
    except OSError as error:
        raise SetupError(f"cannot write {file}: {error.strerror}") from None
    click.echo(printable(f"Wrote {file}. Put your command in it, then: lzconform run --impl {shell.join([str(file)])}"))
