"""Prints the flags of both commands and of `pytest conformance`, one a line, for whichever version runs it."""

import subprocess
import sys
from pathlib import Path

import click

from lzconform.cli import lzconform
from lzspec.cli.commands import lzspec


def flags(command, path):
    """Each spelling of each flag, and each choice of a value."""
    context = click.Context(command, **command.context_settings)
    for option in command.get_params(context):
        if isinstance(option, click.Option):
            kind = "switch" if option.is_flag else "values" if option.multiple else "value"
            for flag in option.opts:
                yield f"{path} {flag} {kind}"
                yield from (f"{path} {flag} {choice}" for choice in getattr(option.type, "choices", ()))
    if isinstance(command, click.Group):
        for name in command.list_commands(context):
            yield from flags(command.get_command(context, name), f"{path} {name}")


def pytest_flags(root):
    words = [sys.executable, "-m", "pytest", "-p", "no:cacheprovider", "conformance", "--help"]
    text = subprocess.run(words, cwd=root, capture_output=True, text=True, check=True).stdout
    group = text.partition("conformance to the lzspec formats:\n")[2].partition("\n\n")[0]
    return [f"pytest {line.split()[0].partition('=')[0]}" for line in group.splitlines() if line.startswith("  --")]


def all_flags(root):
    return [*flags(lzspec, "lzspec"), *flags(lzconform, "lzconform"), *pytest_flags(root)]


if __name__ == "__main__":
    print(*all_flags(Path(sys.argv[1])), sep="\n")
