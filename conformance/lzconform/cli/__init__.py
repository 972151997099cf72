"""The `lzconform` command."""

import os
import signal
import sys
from importlib import import_module
from io import TextIOWrapper

import click

from lzconform.support.errors import SetupError
from lzconform.support.interrupts import check_interrupts, stop_on_signals
from lzconform.support.text import printable
from lzspec import ParameterError, __version__

COMMANDS = {
    "run": "run",
    "fuzz": "fuzz",
    "bench": "bench",
    "init": "init",
    "compare": "compare",
    "list": "vectors",
    "export": "vectors",
    "generate": "vectors",
}
"""Each command's module, which is imported only if the command is needed."""


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = getattr(import_module(f"lzconform.cli.{COMMANDS[cmd_name]}"), f"{cmd_name}_command")
        return command


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__, prog_name="lzconform")
def lzconform() -> None:
    """Test an implementation of LZP, LZD, LZPW, LZ77 or Huffman against the lzspec vectors.

    \b
      lzconform run --format lzp --encode "./lzp -c" --decode "./lzp -d"
      lzconform run --impl ./my-codec
      lzconform fuzz --impl my-codec.toml

    Exit status: 0 it conforms, 1 it does not, 2 the run could not be made.
    """
    from lzconform.adapters.system import host  # As late as a command's own imports.

    if not host.terminal_takes_escapes():
        click.get_current_context().color = False


def main() -> None:
    sys.stdout, sys.stderr = (each or open(os.devnull, "w") for each in (sys.stdout, sys.stderr))  # noqa: SIM115 (if closed)
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A legacy console cannot show every character.
    try:
        stop_on_signals()
        # On Windows click would put file names in place of a pattern such as lzp/*, and expand variables in commands.
        status = lzconform.main(prog_name="lzconform", standalone_mode=False, windows_expand_args=False)
        check_interrupts()
        sys.exit(status)
    except click.ClickException as error:
        error.show()
        sys.exit(2)
    except (click.Abort, KeyboardInterrupt):
        click.echo("lzconform: interrupted", err=True)
        sys.exit(128 + signal.SIGINT)
    except (SetupError, ParameterError) as error:
        click.echo(f"lzconform: {printable(str(error))}", err=True)
    except OSError as error:
        click.echo(f"lzconform: {printable(str(error.filename or 'cannot go on'))}: {error.strerror}", err=True)
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Or the exit would try to flush it again.
    sys.exit(2)
