"""A sanitizer's report is a crash, and a warning is shown."""

import json
import shutil
import subprocess

import pytest
from front_ends import BOTH, INVALID, VALID, only, program, run

from lzconform.adapters.base import Status
from lzconform.adapters.exit_status import ExitRules

UB = "a.c:3:9: runtime error: shift exponent 33 is too large"
FAULTS = {
    "leak": "for (int i = 0; i < 9; i++) p = malloc(9);",
    "address": "p = malloc(9); p[9] = 1;",
    "memory": "p = malloc(9); if (*p == 7) abort();",
    "thread": "pthread_t t; pthread_create(&t, 0, race, 0); race(0); pthread_join(t, 0);",
    "undefined": "shared = 1 << (32 + argc);",
}


def sanitized(folder, kind, status, *flags):
    """A real build that has a fault, and then exits with a status of its own."""
    (folder / "a.c").write_text(
        "#include <pthread.h>\n#include <stdlib.h>\n#include <unistd.h>\nchar *volatile p; volatile int shared;\n"
        "void *race(void *_) { for (int i = 0; i < 20; i++) { shared++; usleep(500); } return 0; }\n"
        f"int main(int argc, char **argv) {{ {FAULTS[kind]} return {status}; }}\n"
    )
    compiler = "clang" if kind == "memory" else "cc"
    if not shutil.which(compiler):
        pytest.skip(f"needs {compiler}")
    line = [compiler, "-w", "-pthread", f"-fsanitize={kind}", *flags, "-o", "a"]
    if subprocess.run([*line, "a.c"], cwd=folder).returncode:
        (folder / "empty.c").write_text("int main(void) {}")
        assert subprocess.run([*line, "empty.c"], cwd=folder).returncode, "Only the faulty program does not compile"
        pytest.skip(f"needs {compiler} with -fsanitize={kind}")
    return "--impl=./a"


@pytest.mark.parametrize("kind", ["leak", "address", "memory", "thread"])
@pytest.mark.parametrize("options", ["", "exitcode=77:log_path=log:color=always"])
def test_a_real_report_is_no_rejection(tmp_path, kind, options):
    environment = {f"{kind[0].upper()}SAN_OPTIONS": options}
    done = run(tmp_path, sanitized(tmp_path, kind, 1), *only(INVALID), **environment)
    if done.status == 2 and "unexpected memory mapping" in done.text:
        pytest.skip("this kernel's address space does not suit the sanitizer")
    assert done.outcomes == {INVALID: "crash"}
    assert f"{kind.title()}Sanitizer" in done.failure["summary"]
    assert (done.report["findings"][0]["title"] == "memory leak") == (kind == "leak")


@BOTH
def test_real_undefined_behaviour_is_a_warning_until_asked(tmp_path, front_end):
    arguments = sanitized(tmp_path, "undefined", 0), *only("lzp/empty:decode")
    done = run(tmp_path, *arguments, front_end=front_end)
    assert done.status == 0
    assert "Warning: a.c:6:" in done.text
    assert "runtime error: shift exponent 35" in done.report["results"][0]["warnings"][0]
    strict = run(tmp_path, *arguments, "--fail-on-warnings", front_end=front_end)
    assert (strict.status, strict.report["findings"][0]["title"]) == (1, "warnings")
    assert strict.failure["reproduce"].endswith("--fail-on-warnings")


def test_real_undefined_behaviour_that_ends_the_program_is_a_crash(tmp_path):
    impl = sanitized(tmp_path, "undefined", 0, "-fno-sanitize-recover=all")
    assert run(tmp_path, impl, *only(INVALID)).outcomes == {INVALID: "crash"}


@pytest.mark.parametrize("code", [0, 1, 23, 65, 66, 77, 99])
@pytest.mark.parametrize(
    "banner",
    [
        "==7==ERROR: LeakSanitizer: detected memory leaks",
        "==7==WARNING: MemorySanitizer: use-of-uninitialized-value",
        "WARNING: ThreadSanitizer: data race (pid=7)",
        "==7==ERROR: HWAddressSanitizer: tag-mismatch on address 0x1",
        "==7==ERROR: UndefinedBehaviorSanitizer: SEGV on unknown address",
        "AddressSanitizer:DEADLYSIGNAL",
        "==7==LeakSanitizer has encountered a fatal error.",
        "WARNING: DATA RACE",
    ],
)
def test_no_status_and_no_pattern_of_an_adapter_excuses_a_report(code, banner):
    assert ExitRules(frozenset({code}), crash_patterns=()).classify(code, banner.encode())[0] is Status.CRASH


def test_what_is_no_report():
    assert ExitRules().classify(1, b"==7==WARNING: AddressSanitizer failed to allocate 0x1 bytes")[0] is Status.REJECTED
    assert ExitRules(frozenset({65})).classify(65, UB.encode())[0] is Status.REJECTED


def test_a_report_amid_much_talk_is_found(tmp_path):
    source = "talk = 'x\\n' * 200_000; sys.stderr.write(talk + LINE + '\\n' + talk); write(answer())"
    impl = program(tmp_path, source.replace("LINE", "'==7==ERROR: AddressSanitizer: heap-use-after-free'"))
    assert run(tmp_path, f"--impl={impl}", *only(VALID)).outcomes == {VALID: "crash"}
    impl = program(tmp_path, source.replace("LINE", repr(UB)))
    assert run(tmp_path, f"--impl={impl}", *only(VALID)).report["results"][0]["warnings"] == [UB]


@pytest.mark.parametrize(("front_end", "extra"), [("lzconform", []), ("pytest", []), ("pytest", ["-n1"])])
def test_a_persistent_programs_leaks_are_found_as_it_exits(tmp_path, front_end, extra):
    source = """
        from lzconform.adapters import reference_server as server
        server.serve(server.formats.codec)
        sys.exit("==7==ERROR: LeakSanitizer: detected memory leaks")
    """
    (tmp_path / "a.toml").write_text(f"persistent = {json.dumps(program(tmp_path, source))}")
    done = run(tmp_path, "--impl=a.toml", *only(VALID), *extra, front_end=front_end)
    assert (done.status, done.report["conclusion"][:16]) == (1, "Does not conform")
    assert "LeakSanitizer" in done.report["problems"][0]
