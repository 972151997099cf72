"""What only Windows has. `make wine` runs these, and builds the programs in LZSPEC_MINGW."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from front_ends import HANG_GUARD, INVALID, VALID, assert_setup_error, command_line, lzconform, only, program, run
from leftovers import assert_all_gone

from lzconform.adapters.system import shell
from lzspec import lzp

pytestmark = pytest.mark.skipif(os.name != "nt", reason="needs Windows: make wine")


@pytest.fixture
def mingw():
    if "LZSPEC_MINGW" not in os.environ:
        pytest.skip("needs the programs that `make wine` builds")
    return Path(os.environ["LZSPEC_MINGW"]).resolve()


def on_console(folder, *words):
    """The exit status, and the words on the screen."""
    script = Path(__file__).with_name("on_console.py")
    options = {"creationflags": subprocess.CREATE_NO_WINDOW, "capture_output": True, "stdin": subprocess.DEVNULL}
    subprocess.run([sys.executable, script, *words], cwd=folder, timeout=HANG_GUARD, check=True, **options)
    status, _, screen = (folder / "screen").read_text(encoding="utf-8").partition(" ")
    return int(status), screen


@pytest.mark.parametrize(
    ("impl", "options"),
    [
        pytest.param("{}", ["--format=lzp"], id="plain"),
        pytest.param("{}", ["--only=lzpw/alphabet-*"], id="alphabets"),
        pytest.param("persistent:{} serve", [], id="persistent"),
        pytest.param("persistent:{} serve", ["--only=lzp/sweep-*65536*", "--depth=full"], id="sweeps"),
    ],
)
def test_lzc_conforms(tmp_path, mingw, impl, options):
    lzc = shell.join([str(mingw / "binary/lzc.exe")])
    done = run(tmp_path, f"--impl={impl.format(lzc)}", "--level=canonical", *options)
    assert done.status == 0, done.text
    assert list(done.report["counts"]) == ["pass"]


def test_the_native_engine_conforms_on_two_cores(tmp_path, mingw):
    done = run(tmp_path, "--impl=native", "--jobs=2", "--format=huffman", "--level=canonical")
    assert done.status == 0, done.text
    assert list(done.report["counts"]) == ["pass"]


def test_lzc_without_binary_mode_is_told_so(tmp_path, mingw):
    done = run(tmp_path, f"--impl={mingw / 'text/lzc.exe'}", "--only=lzp/data-*", "--only=lzp/stream-[es][nt]*")
    assert done.status == 1
    assert done.report["findings"][0]["requirement"] == "COMMON-binary"
    assert "text-mode I/O" in done.text


def test_fuzz_and_bench_tell_the_two_apart(tmp_path, mingw):
    for build, status in ("binary", 0), ("text", 1):
        impl = f"--impl={mingw / build / 'lzc.exe'}", "--format=lzp"
        assert lzconform(tmp_path, "fuzz", *impl, "--cases=60", "--seed=1").status == status
        assert lzconform(tmp_path, "bench", *impl, "--noise=1M", "--repeats=1").status == status


@pytest.mark.parametrize("command", ["./lzc", "lzc.exe", r"..\my codec\lzc", r'"..\my codec\lzc.exe" {direction} lzd'])
def test_a_program_is_found_beside_its_adapter_file(tmp_path, mingw, command):
    (tmp_path / "my codec").mkdir()
    shutil.copy(mingw / "binary/lzc.exe", tmp_path / "my codec")
    (tmp_path / "my codec/lzc").write_text("a build for another system")
    (tmp_path / "my codec/a.toml").write_text(f"command = '{command}'")
    assert run(tmp_path, r"--impl=my codec\a.toml", *only(VALID)).outcomes == {VALID: "pass"}


def test_a_missing_dll_is_no_verdict(tmp_path, mingw):
    assert_setup_error(run(tmp_path, f"--impl={mingw / 'lacks-dll.exe'}", *only(VALID)), "a DLL was not found")


def test_a_script_needs_its_interpreter(tmp_path):
    program(tmp_path, "")
    assert_setup_error(run(tmp_path, r"--impl=.\codec.py"), "name its interpreter")


def test_an_exception_is_named(tmp_path):
    command = program(tmp_path, "import faulthandler; faulthandler._read_null()")
    assert "0xC0000005 (access violation)" in run(tmp_path, f"--impl={command}", *only(INVALID)).failure["summary"]


def test_status_3_rejects_if_the_adapter_file_says_so(tmp_path):
    command = json.dumps(program(tmp_path, "sys.exit(3)"))
    (tmp_path / "a.toml").write_text(f"command = {command}\nreject_exit_codes = [3]")
    assert run(tmp_path, "--impl=a.toml", *only(INVALID)).outcomes == {INVALID: "pass"}


def test_a_batch_file_gets_its_arguments_as_text(tmp_path):
    command = program(tmp_path, "assert sys.argv.pop(1) == 'a & mkdir made'; write(answer())")
    (tmp_path / "my codec.cmd").write_text(f"@{command} %*\n")
    assert run(tmp_path, '--impl="./my codec" "a & mkdir made"', *only(VALID)).outcomes == {VALID: "pass"}
    assert_setup_error(run(tmp_path, '--impl="./my codec" %PATH%', *only(VALID)), "cannot safely be given '%'")
    assert not (tmp_path / "made").exists()


def test_quoted_words_pass_through_cmd_exe(tmp_path):
    words = ["", "a b", "a&b|c^d<e>(f)", "C:\\a b\\", '"C:\\a b\\x.exe" -d', "100%", "%PATH%", "é"]
    line = f"{program(tmp_path, 'print(ascii(sys.argv[1:]))')} {shell.join(words)}"
    assert subprocess.run(line, shell=True, capture_output=True, text=True).stdout.strip() == ascii(words)


def test_a_run_on_a_legacy_console(tmp_path):
    status, screen = on_console(tmp_path, *command_line("lzconform", *only(VALID)))
    assert status == 0
    assert "1 passed" in screen
    assert "Testing" not in screen
    assert "\x1b" not in screen


def test_lzspec_on_a_legacy_console(tmp_path):
    (tmp_path / "stream").write_bytes(lzp.encode("é日".encode()))
    assert on_console(tmp_path, sys.executable, "-m", "lzspec", "decode", "lzp", "-i", "stream") == (0, "é\\u65e5")
    assert on_console(tmp_path, sys.executable, "-m", "lzspec", "encode", "lzp", "-i", "stream")[0] == 2


@pytest.mark.parametrize("event", ["CTRL_C_EVENT", "CTRL_BREAK_EVENT"])
def test_an_interrupt_ends_the_whole_tree(tmp_path, monkeypatch, event):
    monkeypatch.setenv("EVENT", event)
    source = """
        if sys.stdin.buffer.read():  # Not in the runner's first try.
            child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(300)"])
            print(os.getpid(), child.pid, file=open("pids", "a"), flush=True)
            time.sleep(300)
    """
    line = command_line("lzconform", f"--impl={program(tmp_path, source)}", "--timeout=300", *only(VALID))
    ending = on_console(tmp_path, *line)
    assert_all_gone(tmp_path, 2)  # Also if the runner was killed.
    if (tmp_path / "not sent").exists():
        pytest.skip(f"this system cannot send {event}")
    assert ending == (130, "lzconform: interrupted")
