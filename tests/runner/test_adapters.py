"""Every way to name an implementation."""

import json
import shlex
import sys
import textwrap

import pytest
from front_ends import BOTH, INVALID, ROOT, VALID, assert_setup_error, execute, lzconform, only, program, run

from lzconform.adapters.adapter_file import read_adapter_file
from lzconform.support.errors import SetupError

PYTHON = json.dumps(sys.executable)
DEFAULT, SHIFTED = "lzp/observed-banana", "lzp/observed-banana-shift-8-bits-16"
NARROW = "lzp/observed-banana-shift-4-bits-8"

# Takes `-d IN OUT [--shift N]`, talks on standard output, and refuses to overwrite.
FILE_PROGRAM = """
    from lzspec import lzp
    mode, source, target, *rest = sys.argv[1:]
    assert os.environ["WORD"] == "it's a $word" and os.path.exists("beside")
    print("working")
    convert = lzp.decode if mode == "-d" else lzp.encode
    open(target, "xb").write(convert(open(source, "rb").read(), shift=int(rest[1]) if rest else 4))
"""


@BOTH
def test_an_adapter_file_in_an_awkward_folder(tmp_path, front_end):
    folder = tmp_path / 'it\'s a "folder" $HOME'
    folder.mkdir()
    (folder / "beside").touch()
    program(folder, FILE_PROGRAM, "my codec.py")
    text = f"""
        env.WORD = "it's a $word"
        [formats.lzp]
        decode = [{PYTHON}, "my codec.py", "-d", "{{input}}", "{{output}}"]
        parameters.shift = {{ args = "--shift {{value}}", values = [8] }}
    """
    (folder / "my adapter.toml").write_text(textwrap.dedent(text))
    done = run(tmp_path, f"--impl={folder / 'my adapter.toml'}", *only(DEFAULT, SHIFTED, NARROW), front_end=front_end)
    assert done.status == 0, done.text
    assert [test for test, outcome in done.outcomes.items() if outcome != "unsupported"] == [
        f"{DEFAULT}:decode",
        f"{SHIFTED}:decode",
    ]


def test_a_program_whose_path_has_spaces_needs_no_quotes(tmp_path):
    path = tmp_path / "my codec"
    path.write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} -m lzspec "$@"\n')
    path.chmod(0o755)
    assert run(tmp_path, "--impl=./my codec", *only(VALID, INVALID)).report["counts"] == {"pass": 2}


@BOTH
def test_encode_alone_means_default_parameters(tmp_path, front_end):
    encode = shlex.join([sys.executable, "-m", "lzspec", "encode", "lzp"])
    done = run(tmp_path, "--format=lzp", f"--encode={encode}", *only(DEFAULT, SHIFTED), front_end=front_end)
    assert (done.status, done.report["counts"]) == (0, {"pass": 1, "unsupported": 3})


def test_built_in_parameters(tmp_path):
    text = f'[formats.lzp]\ndecode = [{PYTHON}, "-m", "lzspec", "decode", "lzp", "shift=8"]\nfixed.shift = 8'
    (tmp_path / "a.toml").write_text(text)
    done = run(tmp_path, "--impl=a.toml", "--direction=decode", *only(DEFAULT, SHIFTED))
    assert done.outcomes == {f"{DEFAULT}:decode": "unsupported", f"{SHIFTED}:decode": "pass"}


@pytest.mark.parametrize(("code", "outcome"), [(65, "pass"), (1, "crash")])
def test_exact_exit_codes(tmp_path, code, outcome):
    (tmp_path / "a.toml").write_text(f'command = ["sh", "-c", "exit {code}"]\nreject_exit_codes = [65]')
    assert run(tmp_path, "--impl=a.toml", *only(INVALID)).outcomes == {INVALID: outcome}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_marks_and_line_ends_make_no_difference(tmp_path, encoding):
    (tmp_path / "a.toml").write_bytes('name = "é"\r\n\r\ncommand = "./a b"\r\ntimeout = 3\r\n'.encode(encoding))
    profile = read_adapter_file(tmp_path / "a.toml")
    assert (profile.name, profile.command, profile.timeout) == ("é", ("./a", "b"), 3)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('comand = "a"', "unknown key comand; did you mean command"),
        ('[formats.lzp]\ndecod = "a"', "unknown key formats.lzp.decod; did you mean decode"),
        ('[formats.gzip]\ndecode = "a"', "unknown key formats.gzip"),
        ('command = "a"\n[formats.lzp]\nparameters = ["shfit"]', "formats.lzp.parameters.shfit"),
        ('command = "a"\nformats.lzp.parameters.bits.values = [99]', "from 1 to 24"),
        ('command = "a"\nformats.lzp.directions = ["both"]', "formats.lzp.directions has to be"),
        ('command = "a"\nmodule = "b"', "only one of command and module"),
        ('command = "a"\ntimeout = "long"', "timeout has to be a number"),
        ('command = "a"\nreject_exit_codes = [0]', "reject_exit_codes has to be"),
        ('command = "a"\ncrash_patterns = ["("]', "no regular expression"),
        ('command = "a"\nenv.A = 1', "env.A has to be a string"),
        ("command = []", "command has to be"),
        ('command = "a \'b"', "no closing quotation"),
        ('command = "a | b"', "no shell runs it"),
        ('command = "a <{input} >{output}"', "has <{input}, but no shell runs it"),
        ('command = "a 2>&1"', "no shell runs it"),
        ("formats = 3", "formats has to be a table"),
        ("[formats.lzp]", "needs an encode or a decode command"),
        ("", "names nothing to run"),
        ("command = a", "is not TOML"),
    ],
)
def test_a_mistake_in_an_adapter_file_is_named(tmp_path, text, cause):
    (tmp_path / "a.toml").write_text(text)
    with pytest.raises(SetupError) as caught:
        read_adapter_file(tmp_path / "a.toml")
    assert cause in str(caught.value)


@pytest.mark.parametrize("path", sorted((ROOT / "conformance/examples").rglob("*.toml")), ids=lambda path: path.name)
def test_example_adapter_files_load(path):
    assert read_adapter_file(path).formats


def test_init_writes_a_file_that_works_and_overwrites_nothing(tmp_path):
    assert lzconform(tmp_path, "init").status == 0
    assert_setup_error(run(tmp_path, "--impl=my-codec.toml"), "cannot run ./my-codec")
    (tmp_path / "my-codec").write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} -m lzspec "$@"\n')
    (tmp_path / "my-codec").chmod(0o755)
    assert run(tmp_path, "--impl=my-codec.toml", *only(VALID)).status == 0
    (tmp_path / "my-codec.toml").write_text("mine")
    assert_setup_error(lzconform(tmp_path, "init"), "exists already")
    assert (tmp_path / "my-codec.toml").read_text() == "mine"


@pytest.mark.parametrize(
    ("body", "outcome"),
    [
        ("print('talk'); raise ValueError('bad')", "pass"),
        ("return b''", "wrongly accepted"),
        ("return [][0]", "crash"),
        ("return 'text'", "crash"),
        ("raise SystemExit(1)", "crash"),
        ("return decode(format, data)", "crash"),
        ("raise NotImplementedError", "unsupported"),
        ("raise type('PanicException', (BaseException,), {})", "crash"),
        ("while True: pass", "timeout"),
        ("try:\n        while True: len(data)\n    except: raise ValueError", "timeout"),
    ],
)
def test_a_module_in_process(tmp_path, body, outcome):
    (tmp_path / "mine.py").write_text(f"def decode(format, data, **parameters):\n    {body}\n")
    done = run(tmp_path, "--impl=python:mine", "--timeout=1", *only(INVALID, "lzd/hello-world:encode"))
    assert done.outcomes == {INVALID: outcome, "lzd/hello-world:encode": "unsupported"}


def test_a_module_that_does_not_import(tmp_path):
    (tmp_path / "mine.py").write_text("def (")
    assert_setup_error(run(tmp_path, "--impl=python:mine.py"), "cannot import mine.py: SyntaxError")


SERVER = """
    from lzspec.formats import codec, parse_parameters
    while line := sys.stdin.buffer.readline():
        direction, name, count, size = line.decode().split()
        words = [sys.stdin.buffer.readline().decode().rstrip("\\n") for _ in range(int(count))]
        data = sys.stdin.buffer.read(int(size))
        if data:  # Not the probe at the start, which may or may not get this far.
            print(os.getpid(), file=open("pids", "a"))
        if data == b"\\0a":
            FAULT
        result = getattr(codec(name), direction)(data, **parse_parameters(name, words))
        write(b"ok %d\\n" % len(result) + result)
        sys.stdout.flush()
"""


@pytest.mark.parametrize(
    ("fault", "outcome", "processes"),
    [
        ("pass", "pass", 1),
        ("write(b'rejected 2\\nno'); sys.stdout.flush(); continue", "wrongly rejected", 1),
        ("os.abort()", "crash", 2),
        ("sys.exit(0)", "crash", 2),
        ("print('debugging', flush=True)", "crash", 2),
        ("write(b'ok 0\\nmore'); sys.stdout.flush(); continue", "crash", 2),
        ("write(b'ok 99999999999\\n')", "wrong output", 2),
        ("time.sleep(300)", "timeout", 2),
    ],
)
def test_a_persistent_program_is_restarted_only_after_a_fault(tmp_path, fault, outcome, processes):
    impl = "persistent:" + program(tmp_path, SERVER.replace("FAULT", fault))
    tests = only(DEFAULT, "lzp/observed-one-byte", "lzp/observed-xyz-shift-8-bits-8")
    done = run(tmp_path, f"--impl={impl}", "--jobs=1", "--timeout=4", "--direction=decode", *tests)
    assert list(done.outcomes.values()) == ["pass", outcome, "pass"]
    in_the_run = (tmp_path / "pids").read_text().split()[:3]  # Experiments then ask programs of their own.
    assert len(set(in_the_run)) == processes


def test_installing_adds_no_pytest_plugin(tmp_path):
    (tmp_path / "test_other.py").write_text("def test(): pass")
    status, text = execute([sys.executable, "-m", "pytest", "--impl=reference"], tmp_path)
    assert status == 4
    assert "unrecognized arguments: --impl" in text
