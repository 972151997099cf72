"""The options and the help that the subcommands share."""

import re

import click

from lzspec.cli.files import STANDARD
from lzspec.formats import FORMATS, codec
from lzspec.limits import MAX_SIZE
from lzspec.parameters import Parameter, as_text

SUFFIX_SHIFTS = {"": 0, "K": 10, "M": 20, "G": 30}


def parse_size(context: click.Context, option: click.Parameter, text: str | None) -> int:
    if text is None:
        return MAX_SIZE
    if not (size := re.fullmatch("([0-9]{1,20}) ?(?:([KMG])I?)?B?", text.upper())):
        raise click.BadParameter(f"{text!r} is not a size; write a whole number of bytes, or one with K, M or G.")
    return int(size[1]) << SUFFIX_SHIFTS[size[2] or ""]


words = click.argument("words", nargs=-1, metavar="FORMAT [name=value ...]")
input_path = click.option(
    "-i", "--input", "input_path", default=STANDARD, metavar="IN", help="Read this file, not standard input."
)
output_path = click.option(
    "-o", "--output", "output_path", default=STANDARD, metavar="OUT", help="Write this file, not standard output."
)
max_size = click.option(
    "--max-size",
    metavar="N",
    callback=parse_size,
    help=f"Refuse input or output over N bytes; N may end in K, M or G. Default: {MAX_SIZE >> 20}M.",
)
engine = click.option(
    "--engine",
    type=click.Choice(["reference", "native"]),
    help="The Python or the C codec; the result is the same. Default: native, if it is built.",
)
force = click.option("-f", "--force", is_flag=True, help="Overwrite OUT, and allow binary data on a terminal.")
hex_text = click.option(
    "--hex",
    "hex_text",
    is_flag=False,
    flag_value=STANDARD,
    metavar="[HEX]",
    help="The stream is hex: given here, or else in the input. Dumps and literals are fine.",
)


class FormatsCommand(click.Command):
    """Its help lists the formats' parameters. That loads every codec, so it waits until help is asked for."""

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for name in ["lzp"] if self.name == "train" else FORMATS:
            with formatter.section(f"Parameters of {name}"):
                formatter.write_dl([(each.name, _describe(each)) for each in codec(name).PARAMETERS] or [("none", "")])


class FormatsGroup(FormatsCommand, click.Group):
    command_class = FormatsCommand

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


def _describe(parameter: Parameter) -> str:
    default = "" if parameter.default is None else f" Default: {as_text(parameter.default)}."
    return f"{parameter.summary[0].upper()}{parameter.summary[1:]}: {parameter.allowed()}.{default}"
