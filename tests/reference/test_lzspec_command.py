"""The `lzspec` command through pipes and files."""

import os
import subprocess
import sys

import pytest
from codec_inputs import LZD_MISPRINT
from lzspec_process import COMMAND, HANG_GUARD, capped, complaint, linux_only, lzspec, posix_only

from lzspec import FORMATS, __version__, lzp
from lzspec.atomic import write_atomically
from lzspec.formats import codec

DATA = bytes(range(256)) * 2 + b"\r\n\x1a"


@pytest.mark.parametrize("name", FORMATS)
def test_pipes_carry_every_byte(name):
    encoded = lzspec("encode", name, data=DATA)
    assert (encoded.returncode, encoded.stdout, encoded.stderr) == (0, codec(name).encode(DATA), b"")
    assert lzspec("decode", name, "-i", "-", "-o", "-", data=encoded.stdout).stdout == DATA


def test_lzd_through_huffman():
    data = DATA
    for step in "encode lzd offset=1", "encode huffman", "decode huffman", "decode lzd offset=1":
        data = lzspec(*step.split(), data=data).stdout
    assert data == DATA


def test_bad_data_names_rule_and_bit_and_leaves_nothing(tmp_path):
    result = lzspec("decode", "lzd", "offset=1", "history=1", "-o", tmp_path / "out", data=LZD_MISPRINT)
    assert "LZD-history-index at bit 70" in complaint(result, 1)
    assert not list(tmp_path.iterdir())


def test_strict():
    assert lzspec("decode", "lzp", data=b"\x80A").stdout == b"A"
    assert "LZP-flag-after-stop" in complaint(lzspec("decode", "lzp", "--strict", data=b"\x80A"), 1)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("encode", "the formats are"),
        ("pack lzp", "--help"),
        ("encode lzp --fast", "--fast"),
        ("encode lzp bits=99", "1 to 24"),
        ("encode lzp taken", "-i taken"),
        ("encode lzpw alphabet=A", "2 or more"),
        ("decode lzp model=taken", "model file"),
        ("explain lzd dictionary=taken", "line 1"),
        ("encode lzp --max-size lots", "K, M or G"),
        ("encode lzp -o taken", "--force"),
        ("encode lzp -o .", "folder"),
        ("encode lzp -o missing/out", "folder does not exist"),
        ("encode lzp -i missing", "cannot read"),
        ("decode lzp --hex 123", "odd"),
        ("decode lzp --hex taken", "--hex -i taken"),
        ("decode lzp --hex 12 -i taken", "not both"),
        ("train lzd taken", "only lzp"),
        ("train lzp bits=8", "one sample or more"),
    ],
)
def test_bad_usage_is_found_before_input_is_read(tmp_path, words, message):
    (tmp_path / "taken").write_bytes(b"\x1b[2J")
    never_ends, held_open = os.pipe()
    with open(never_ends, "rb") as stdin, open(held_open, "wb"):
        line = complaint(lzspec(*words.split(), stdin=stdin, cwd=tmp_path), 2)
    assert message in line and line.isprintable()


def test_max_size_takes_suffixes():
    assert lzspec("encode", "lzp", "--max-size", "1k", data=bytes(1024)).returncode == 0
    assert "1024 bytes" in complaint(lzspec("encode", "lzp", "--max-size", "1KiB", data=bytes(1025)), 1)
    assert lzspec("encode", "lzp", "--max-size", "99999999999G", data=bytes(8)).stdout == b"\xff"


def test_force_overwrites_even_the_input(tmp_path):
    path = tmp_path / "file"
    path.write_bytes(DATA)
    assert lzspec("encode", "lzp", "-i", path, "-o", path, "--force").returncode == 0
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (lzp.encode(DATA), [path])


def test_a_file_that_appears_meanwhile_is_kept(tmp_path):
    path = tmp_path / "file"
    path.write_bytes(b"theirs")
    with pytest.raises(FileExistsError):
        write_atomically(path, b"ours", overwrite=False)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"theirs", [path])


@posix_only
@pytest.mark.parametrize("command", ["encode", "explain"])
def test_a_failed_write_keeps_the_old_file(tmp_path, command):
    path = tmp_path / "file"
    path.write_bytes(b"old")
    result = lzspec(command, "lzp", "-f", "-o", path, data=DATA, preexec_fn=capped("RLIMIT_FSIZE", 100))
    assert "cannot write" in complaint(result, 1)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"old", [path])


@linux_only
@pytest.mark.parametrize("command", ["encode", "explain"])
def test_a_full_disk_on_standard_output(command):
    with open("/dev/full", "wb") as full:
        assert "No space left" in complaint(lzspec(command, "lzp", data=DATA, stdout=full), 1)


def test_a_closed_pipe_is_quiet_and_needs_only_the_start_of_a_listing(tmp_path, background):
    (tmp_path / "in").write_bytes(b"\xff" * 30_000_000)  # Far more than could be listed within the hang guard.
    process = background([*COMMAND, "explain", "lzp", "-i", tmp_path / "in"])
    assert process.stdout.readline().startswith(b"lzp")
    process.stdout.close()
    process.wait(HANG_GUARD)
    assert process.stderr.read() == b""


def test_train(tmp_path):
    (tmp_path / "sample").write_bytes(DATA)
    model = lzp.train([DATA, b"more"], bits=8)
    lzspec("train", "lzp", "bits=8", "sample", "-", "-o", "raw", data=b"more", cwd=tmp_path)
    text = lzspec("train", "lzp", "sample", "-", "bits=8", "--text", data=b"more", cwd=tmp_path).stdout
    assert (tmp_path / "raw").read_bytes() == bytes(map(int, text.split())) == model
    stream = lzspec("encode", "lzp", "bits=8", "model=raw", data=DATA, cwd=tmp_path).stdout
    assert stream == lzp.encode(DATA, bits=8, model=model)


def test_help_and_version():
    assert lzspec("--version").stdout.decode().split() == ["lzspec", __version__]
    for words in [], ["encode"]:
        text = lzspec(*words, "--help").stdout.decode("ascii")
        assert "Examples:" in text and all(each.name in text for name in FORMATS for each in codec(name).PARAMETERS)


def test_a_legacy_console_encoding():
    result = lzspec("encode", "lzp", "-i", "日本", env=os.environ | {"PYTHONIOENCODING": "cp437"})
    assert r"\u65e5\u672c" in complaint(result, 2)


def test_the_plain_path_imports_little():
    script = "import atexit, sys, lzspec.cli; atexit.register(lambda: print(*sys.modules)); lzspec.cli.main()"
    result = subprocess.run([sys.executable, "-c", script, "decode", "lz77"], input=b"", capture_output=True)
    loaded = set(result.stdout.decode().split())
    assert loaded & {f"lzspec.{name}" for name in FORMATS} == {"lzspec.lz77"}
    assert not loaded & {"pytest", "hypothesis", "rich", "lzconform", "sortedcontainers", "json"}
