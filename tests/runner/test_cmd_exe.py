"""The syntax of Windows' command lines, which can be checked on any system."""

import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lzconform.adapters.system import cmd_exe

WORDS = st.lists(st.text("ab \t\\\"&|^<>()'é"), max_size=4)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (r".\build\lzp.exe -d", [r".\build\lzp.exe", "-d"]),
        (r'"C:\Program Files\x.exe" {input}', [r"C:\Program Files\x.exe", "{input}"]),
        (r"\\host\share\x C:\O'Brien\y", [r"\\host\share\x", r"C:\O'Brien\y"]),
        ("""sh -c 'a "$0" | b' ''""", ["sh", "-c", 'a "$0" | b', ""]),
        # The examples in Microsoft's "Parsing C command-line arguments".
        (r'"ab\"c" "\\" d', ['ab"c', "\\", "d"]),
        (r'a\\\b d"e f"g h', [r"a\\\b", "de fg", "h"]),
        (r"a\\\"b c d", [r"a\"b", "c", "d"]),
        (r'a\\\\"b c" d e', [r"a\\b c", "d", "e"]),
    ],
)
def test_splitting(line, words):
    assert cmd_exe.split(line) == words


def test_an_open_quote_is_an_error():
    with pytest.raises(ValueError, match="no closing quotation"):
        cmd_exe.split('"a b')


@given(WORDS)
def test_what_python_joins_is_split_again(words):
    words = [word.lstrip("'") for word in words]
    assert cmd_exe.split(subprocess.list2cmdline(words)) == words


@given(WORDS)
def test_joining_leaves_no_operator_outside_quotes(words):
    line = cmd_exe.join(words)
    assert cmd_exe.split(line) == words
    assert not set("".join(line.split('"')[::2])) & set("&|^<>()")


@pytest.mark.parametrize("word", ['a"&b', "%PATH%", "!PATH!", "a\nb"])
def test_a_batch_file_is_not_given_what_it_would_act_on(word):
    with pytest.raises(ValueError, match="cannot safely be given"):
        cmd_exe.batch_line(["a.bat", word])
