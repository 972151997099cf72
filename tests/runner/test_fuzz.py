"""`lzconform fuzz`, as a user runs it. Searches are seeded, and bounded by cases unless time is the subject."""

import json
import os
import re
import shlex
import signal
import sys
import time

import pytest
from front_ends import HANG_GUARD, ROOT, assert_setup_error, execute, lzconform
from leftovers import assert_all_gone, wait_until

FAULTS = {
    "lzp/dropped-tail": 2,
    "lzd/swap-to-front": 8,
    "lzpw/pending-rejected": 4,
    "lz77/block-copy": 6,
    "huffman/children-swapped": 18,
}
"""Each with the most bytes that its shrunk input may have."""

# A module that is right but for the lines that a test adds.
MODULE = """
import os, random, time, zlib
from lzconform.adapters.reference import encode
from lzspec.formats import codec
def decode(name, stream, **parameters):
    {}
    return codec(name).decode(stream, **parameters)
"""
LZP_DECODER = "--format=lzp", "--direction=decode"
LOG = """digest = str(zlib.crc32(stream + repr(sorted(parameters)).encode()))
    with open(f'log-{os.getpid()}', 'a') as log: print(os.getpid(), len(stream), digest, file=log)"""
DAWDLE = "time.sleep(0.3 if not stream else random.random() / 200)"
"""The first case takes so long that workers start."""


def fuzz(folder, *arguments, cases=1000):
    finished = lzconform(folder, "fuzz", "--seed=1", *[f"--cases={cases}"] * bool(cases), *arguments)
    assert "Traceback" not in finished.text
    return finished


def module(folder, *lines):
    (folder / "subject.py").write_text(MODULE.format("\n    ".join(lines)))
    return "--impl=python:subject.py"


def logged(folder):
    logs = list(folder.glob("log-*"))
    calls = [line.split() for log in logs for line in log.read_text().splitlines()]
    for log in logs:
        log.unlink()
    return calls


def saved(folder, name):
    return json.loads((folder / "fuzz-vectors" / name / "manifest.json").read_text())["vectors"]


def replay(folder, found):
    return lzconform(folder, *shlex.split(re.search(r"rerun +lzconform (.+)", found.text)[1]))


def passes(finished):
    return {(name, way): int(count) for name, way, count in re.findall(r"(\w+) +(..code) +(\d+) +0 ", finished.text)}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_found_shrunk_and_replayed(tmp_path, faulty, fault):
    name = fault.partition("/")[0]
    found = fuzz(tmp_path, f"--impl={faulty} {fault}", f"--format={name}", "--direction=decode")
    assert found.status == 1
    (vector,) = saved(tmp_path, name)
    assert vector["encoded"]["size"] <= FAULTS[fault]
    assert os.listdir(tmp_path) == ["fuzz-vectors"]
    replayed = replay(tmp_path, found)
    assert replayed.status == 1
    for label in "result", "input", "rerun":
        assert re.search(f"^  {label} .+", found.text, re.MULTILINE)[0] in replayed.text


def test_a_seed_gives_one_result_and_saving_only_adds(tmp_path):
    arguments = "--format=lzp", "--decode=cat"
    first = fuzz(tmp_path, *arguments)
    assert "seed 1," in first.text
    assert fuzz(tmp_path, *arguments).text == first.text
    (earlier,) = saved(tmp_path, "lzp")
    assert fuzz(tmp_path, "--format=lzp", "--encode=cat").status == 1
    assert len(saved(tmp_path, "lzp")) == 2
    assert earlier in saved(tmp_path, "lzp")
    assert lzconform(tmp_path, "run", "--vectors=fuzz-vectors", "--level=canonical").status == 0


def test_the_cases_depend_on_the_seed_and_nothing_else(tmp_path):
    runs = []
    for seed, jobs in (5, 1), (5, 3), (6, 1):
        impl = module(tmp_path, "if parameters.get('shift'): raise NotImplementedError", LOG, *[DAWDLE] * (jobs > 1))
        finished = fuzz(tmp_path, impl, *LZP_DECODER, f"--seed={seed}", f"--jobs={jobs}", cases=60)
        assert finished.status == 0, finished.text
        calls = logged(tmp_path)
        assert (len({pid for pid, *_ in calls}) > 2) == (jobs > 1)
        runs.append((finished.text, sorted(call[1:] for call in calls)))
    assert runs[0] == runs[1]
    assert runs[0][1] != runs[2][1]


def test_the_first_difference_is_that_of_the_first_case_however_late_its_answer(tmp_path):
    assert fuzz(tmp_path, module(tmp_path, LOG), *LZP_DECODER, "--jobs=1", cases=30).status == 0
    digests = [digest for *_, digest in logged(tmp_path)]
    first, *later = [digest for digest in digests[17:] if digest not in digests[:17]]
    faults = f"if digest == '{first}': time.sleep(1.5); return b'?'", f"if digest in {later}: raise KeyError"
    alone = fuzz(tmp_path, module(tmp_path, LOG, *faults), *LZP_DECODER, "--jobs=1")
    assert "wrong output" in alone.text
    assert f"after {digests.index(first) + 1} cases" in alone.text
    assert fuzz(tmp_path, module(tmp_path, LOG, DAWDLE, *faults), *LZP_DECODER, "--jobs=3").text == alone.text


def test_a_fault_that_needs_a_long_case_is_shrunk_to_its_size(tmp_path, lzc):
    found = fuzz(tmp_path, "--format=lzp", f"--encode=sh -c 'head -c 70000 | {lzc} encode lzp'")
    assert (found.status, saved(tmp_path, "lzp")[0]["plain"]["size"]) == (1, 70001)


def test_a_megabyte_comes_within_a_few_hundred_cases(tmp_path, lzc):
    pytest.importorskip("lzspec.fast._binding")
    finished = fuzz(tmp_path, f"--impl=persistent:{lzc} serve", "--format=lz77", "--jobs=1", cases=820)
    assert int(re.search(r"of up to ([\d,]+) bytes", finished.text)[1].replace(",", "")) >= 10**6


def test_the_last_line_names_what_was_tried(tmp_path, lzc):
    command = f"--decode=sh -c '{lzc} decode lzp >out$$ && head -c $0 out$$' {{size}}"
    last = fuzz(tmp_path, "--format=lzp", command, cases=20).text.splitlines()[-1]
    scope = r"lzp \(decode, default parameters, size given\)"
    assert re.fullmatch(rf"No difference at strict level in 20 cases of up to [\d,]+ bytes, for {scope}\.", last)


@pytest.mark.parametrize("declined", ["len(stream) > 9", "len(stream) < 9"])
def test_unsupported_for_some_inputs_is_a_difference(tmp_path, declined):
    found = fuzz(tmp_path, module(tmp_path, f"if {declined}: raise NotImplementedError"), *LZP_DECODER)
    for finished in found, replay(tmp_path, found):
        assert (finished.status, "it answered unsupported" in finished.text) == (1, True)
        assert "LZP-" not in finished.text


def test_warnings_are_shown_and_can_fail(tmp_path):
    impl = module(tmp_path, "if len(stream) > 2: print(f'a.c:3:9: runtime error: shift exponent {len(stream)}')")
    shown = fuzz(tmp_path, impl, *LZP_DECODER, cases=20)
    assert (shown.status, shown.text.count("Warning: a.c:3:9: runtime error")) == (0, 1)
    found = fuzz(tmp_path, impl, *LZP_DECODER, "--fail-on-warnings")
    assert (found.status, replay(tmp_path, found).status) == (1, 1)
    assert "Found a failure (warnings)" in found.text
    assert "LZP-" not in found.text


def test_a_report_as_a_persistent_program_exits(tmp_path, lzc):
    leaks = f"sh -c '{lzc} serve; echo ==7==ERROR: LeakSanitizer: detected memory leaks >&2'"
    finished = fuzz(tmp_path, f"--impl=persistent:{leaks}", "--format=lzp", cases=10)
    assert (finished.status, "as the program exited: ERROR: LeakSanitizer" in finished.text) == (1, True)


def test_a_wrong_engine_is_the_suites_own_fault(tmp_path):
    pytest.importorskip("lzspec.fast._binding")
    (tmp_path / "subject.py").write_text(
        "from lzconform.adapters.reference import decode\n"
        "from lzspec.fast import lzp\n"
        "lzp.decode = lambda *arguments, right=lzp.decode, **keywords: right(*arguments, **keywords) + b'?'"
    )
    assert_setup_error(fuzz(tmp_path, "--impl=python:subject.py", *LZP_DECODER), "the suite is at fault")
    assert not (tmp_path / "fuzz-vectors").exists()


@pytest.mark.parametrize(("blocked", "impl"), [("fast", "reference"), ("fast._binding", "python:subject.py")])
def test_without_the_engine(tmp_path, blocked, impl):
    module(tmp_path, "pass")
    script = f"import sys; sys.modules['lzspec.{blocked}'] = None; from lzconform.cli import main; main()"
    status, text = execute(
        [sys.executable, "-c", script, "fuzz", f"--impl={impl}", "--jobs=1", "--cases=50", "--seed=1"], tmp_path
    )
    assert (status, "No difference" in text) == (0, True), text


def test_correct_implementations_pass(tmp_path, lzc_sanitized):
    for impl in "reference", f"persistent:{lzc_sanitized} serve":
        finished = fuzz(tmp_path, f"--impl={impl}", "--level=canonical", cases=200)
        assert finished.status == 0, finished.text
        assert len(passes(finished)) == 10
        assert min(passes(finished).values()) >= 5
    assert os.listdir(tmp_path) == []


def test_class_either_may_be_rejected_and_core_asks_nothing_of_invalid_streams(tmp_path):
    arguments = "--format=lz77", "--direction=decode"
    assert fuzz(tmp_path, module(tmp_path, "parameters['strict'] = True"), *arguments, cases=60).status == 0
    lenient = "try: codec(name).decode(stream, strict=True, **parameters)\n    except ValueError: return b'?'"
    assert fuzz(tmp_path, module(tmp_path, lenient), *arguments, "--level=core", cases=60).status == 0
    assert fuzz(tmp_path, module(tmp_path, lenient), *arguments, cases=60).status == 1


def test_a_file_parameter_is_saved_with_its_case(tmp_path):
    found = fuzz(tmp_path, module(tmp_path, "parameters.pop('model', None)"), "--format=lzp", "--direction=decode")
    assert saved(tmp_path, "lzp")[0]["parameters"]["model"]["file"].endswith(".model")
    assert replay(tmp_path, found).status == 1


def test_built_in_parameters_are_kept_to(tmp_path, lzc):
    lines = "[formats.lzp]", f'decode = "{lzc} decode lzp shift=8 bits=8"', "fixed = { shift = 8, bits = 8 }"
    (tmp_path / "fixed.toml").write_text("\n".join(lines))
    assert passes(fuzz(tmp_path, "--impl=fixed.toml", cases=30)) == {("lzp", "decode"): 30}


def test_input_comes_in_pieces_too(tmp_path, lzc):
    reads_once = f"sh -c 'sleep 0.01; dd bs=1M count=1 2>/dev/null | {lzc} encode lzp'"
    assert fuzz(tmp_path, "--format=lzp", f"--encode={reads_once}").status == 1
    assert saved(tmp_path, "lzp")[0]["pieces"]


def test_a_failure_that_does_not_recur_is_reported_as_such(tmp_path):
    once = "import os\n    if not os.path.exists('failed'): os.mkdir('failed'); return b'?'"
    found = fuzz(tmp_path, module(tmp_path, once), "--format=lzp", "--direction=decode")
    assert found.status == 1
    assert "may not replay" in found.text


@pytest.mark.parametrize(
    ("timeout", "status", "conclusion"), [(100, 2, "no call was answered"), (0.2, 1, "no answer within 0.2 s")]
)
def test_the_time_budget_holds_when_the_program_hangs(tmp_path, timeout, status, conclusion):
    started = time.monotonic()
    finished = fuzz(tmp_path, "--format=lzp", "--decode=sleep 100", "--time=3", f"--timeout={timeout}", cases=None)
    assert time.monotonic() - started < 30
    assert (finished.status, conclusion in finished.text) == (status, True)
    assert "LZP-" not in finished.text


def test_an_interrupt_is_kept_even_if_it_is_swallowed(tmp_path):
    swallow = "import os, time\n    try: os.kill(os.getpid(), 15); time.sleep(9)\n    except KeyboardInterrupt: pass"
    assert fuzz(tmp_path, module(tmp_path, swallow), "--format=lzp", "--direction=decode", cases=5).status == 130


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_no_worker_or_program_outlives_the_fuzzer(tmp_path, background, number):
    slow_then_hangs = "sh -c 'cat >in$$; [ -s in$$ ] || exec sleep 0.4; echo $$ $PPID >>pids; exec sleep 300'"
    words = "fuzz", "--seed=1", "--format=lzp", f"--encode={slow_then_hangs}", "--jobs=2", "--timeout=300"
    runner, pids = background([sys.executable, "-m", "lzconform", *words], cwd=tmp_path), tmp_path / "pids"
    wait_until(lambda: pids.exists() and len(pids.read_text().split()) == 4)
    runner.send_signal(number)
    assert runner.communicate(timeout=HANG_GUARD)[1].strip() == b"lzconform: interrupted" * (number == signal.SIGINT)
    assert_all_gone(tmp_path, 4, seconds=5)


def test_a_run_that_cannot_be_made(tmp_path):
    assert_setup_error(fuzz(tmp_path, "--impl=sh -c 'exit 77'", "--format=huffman"), "every case was unsupported")
    assert_setup_error(fuzz(tmp_path, "--format=lzp", "--decode=cat", "--direction=encode"), "supports nothing")
    (tmp_path / "vanishing").write_text('#!/bin/sh\nsleep 0.5; rm "$0"\n')
    (tmp_path / "vanishing").chmod(0o755)
    assert_setup_error(fuzz(tmp_path, "--format=lzp", "--decode=./vanishing"), "cannot run ./vanishing")


def test_a_folder_that_cannot_take_a_vector_is_refused_first(tmp_path):
    (tmp_path / "link").symlink_to(ROOT / "vectors")
    assert_setup_error(fuzz(tmp_path, "--save=link", cases=1), "project's own vectors")
    (tmp_path / "lzp").write_text("a program")
    assert_setup_error(fuzz(tmp_path, "--save=.", cases=1), "lzp is not a folder")
    (tmp_path / "other/lzd").mkdir(parents=True)
    (tmp_path / "other/lzd/manifest.json").write_text("{}")
    assert_setup_error(fuzz(tmp_path, "--save=other", cases=1), "is not a manifest")
