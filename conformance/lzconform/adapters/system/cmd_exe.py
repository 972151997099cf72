"""Command lines as cmd.exe and the C runtime of Windows read them."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

SCRATCH = "\0"
"""In a word, this stands for the folder that `script` makes."""
PIPELINE = "a batch file"
PLAIN = re.compile(r"[\w./\\:+-]+")
TOKEN = re.compile(r"""(?P<space>\s+)|(?P<slashes>\\*)(?P<quote>")|(?P<other>\\+|.)""", re.DOTALL)
IN_APOSTROPHES = re.compile(r"'([^']*)'(?!\S)")


def split(command: str) -> list[str]:
    """A backslash is itself, except before a quote. A whole word may be in apostrophes too, as on other systems."""
    words: list[str] = []
    position, in_word, quoted = 0, False, False
    while token := TOKEN.match(command, position):
        if not in_word and (whole := IN_APOSTROPHES.match(command, position)):
            words.append(whole[1])
            position = whole.end()
            continue
        position = token.end()
        if token["space"] and not quoted:
            in_word = False
            continue
        words += [] if in_word else [""]
        in_word = True
        if not token["quote"]:
            words[-1] += token[0]
            continue
        pairs, escaped = divmod(len(token["slashes"]), 2)
        doubled = not escaped and quoted and command.startswith('"', position)
        words[-1] += "\\" * pairs + '"' * (escaped or doubled)
        position += doubled
        quoted ^= not (escaped or doubled)
    if quoted:
        raise ValueError("no closing quotation")
    return words


def carries(text: str) -> bool:
    """Whether every program gets this argument as it is. C's argv holds only the characters of one code page."""
    return text.isascii() and bool(PLAIN.fullmatch(text))


def join(words: Iterable[str]) -> str:
    """Quotes do not stop cmd.exe from expanding %NAME%, so a percent sign stands outside them."""
    return " ".join("^%".join(part and _quote(part) for part in word.split("%")) or '""' for word in words)


def _quote(text: str) -> str:
    """A quote is doubled. After a backslash cmd.exe would take it for the end, and act on what follows."""
    if PLAIN.fullmatch(text):
        return text
    text = re.sub(r'(\\*)("|\Z)', r"\1\1\2\2", text)
    return '"' + text.replace(SCRATCH, r"%TEMP%\lzconform-by-hand") + '"'


def batch_line(words: Sequence[str]) -> str:
    """cmd.exe reads a batch file's arguments again at each use, and some text no quoting protects from that."""
    for word in words:
        if found := re.search(r'["%!\0\r\n]', word):
            raise ValueError(f"a batch file cannot safely be given {found[0]!r}, as in {word}; name the program itself")
    return join(words)


def copy(source: str, target: str) -> str:
    return f"copy /b {join(map(_with_backslashes, (source, target)))} >nul"


def show(file: str) -> str:
    return f"type {join([_with_backslashes(file)])}"


def call(words: Sequence[str], folder: Path | None, environment: Mapping[str, str], stdin: str | None) -> list[str]:
    settings = ["set " + re.sub(r'[\^&|<>()"%]', r"^\g<0>", f"{name}={value}") for name, value in environment.items()]
    command = join([_with_backslashes(words[0]), *words[1:]])
    command += f" < {join([_with_backslashes(stdin)])}" if stdin else ""
    steps = [*(f"({each})" for each in settings), command]
    return [f"pushd {join([str(folder)])}", *steps[:-1], f"({command} & popd)"] if folder else steps


def script(steps: Sequence[str], needs_scratch: bool) -> str:
    """No variable can be set and used on one line, so the folder has a fixed name."""
    folder = join([SCRATCH])
    return " && ".join([f"rmdir /s /q {folder} 2>nul & mkdir {folder}", *steps] if needs_scratch else steps)


def _with_backslashes(path: str) -> str:
    """To cmd.exe a slash starts an option."""
    return path.replace("/", "\\")
