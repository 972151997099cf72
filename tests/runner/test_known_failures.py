"""The list of known failures."""

import pytest
from front_ends import BOTH, INVALID, VALID, assert_setup_error, lzconform, only, run

BOTH_TESTS = only(VALID, INVALID)


@BOTH
def test_a_written_list_makes_the_next_run_succeed(tmp_path, front_end):
    written = run(tmp_path, "--impl=false", "--write-known-failures=known.txt", *BOTH_TESTS, front_end=front_end)
    assert written.status == 0
    assert (tmp_path / "known.txt").read_text().splitlines()[1:] == [f"{VALID} [wrongly rejected]"]
    done = run(tmp_path, "--impl=false", "--known-failures=known.txt", *BOTH_TESTS, front_end=front_end)
    assert (done.status, done.outcomes) == (0, {VALID: "known failure", INVALID: "pass"})
    assert not done.report["conclusion"].startswith("Conforms")


@BOTH
@pytest.mark.parametrize(("entry", "problem"), [(INVALID, "passes"), ("lzd/absent", "matches no test")])
def test_a_stale_entry_fails_the_run(tmp_path, front_end, entry, problem):
    (tmp_path / "known.txt").write_text(f"{VALID}\n{entry}\n")
    done = run(tmp_path, "--impl=false", "--known-failures=known.txt", *BOTH_TESTS, front_end=front_end)
    assert done.status == 1
    assert f"{entry} {problem}" in done.text


def test_entries_outside_the_selection_are_not_stale(tmp_path):
    (tmp_path / "known.txt").write_bytes(f"\r\nlzp/rfc-1978  # why\r\n{VALID}\r\n".encode("utf-16"))
    (tmp_path / "a.toml").write_text('command = "false"\nknown_failures = "known.txt"')
    assert run(tmp_path, "--impl=a.toml", *BOTH_TESTS).status == 0


def test_updating_keeps_comments_and_what_did_not_run(tmp_path):
    known = tmp_path / "known.txt"
    known.write_text(f"# Mine\nlzp/rfc-1978  # why\n{INVALID}\nlzd/absent\n")
    run(tmp_path, "--impl=false", "--write-known-failures=known.txt", *BOTH_TESTS)
    assert known.read_text() == f"# Mine\nlzp/rfc-1978  # why\n{VALID} [wrongly rejected]\n"


def test_a_run_on_other_vectors_leaves_the_suites_entries(tmp_path):
    lzconform(tmp_path, "export", "other", *only(INVALID))
    (tmp_path / "known.txt").write_text("lzp/rfc-1978\nlzp/sweep-*\nlzd/absent\n")
    run(tmp_path, "--impl=false", "--vectors=other", "--write-known-failures=known.txt")
    assert (tmp_path / "known.txt").read_text() == "lzp/rfc-1978\nlzp/sweep-*\n"


@pytest.mark.parametrize(("text", "cause"), [("my notes\n", "line 1 of notes.txt"), ("*.o\nsrc/a\n", "names no test")])
def test_another_file_is_not_overwritten(tmp_path, text, cause):
    (tmp_path / "notes.txt").write_text(text)
    assert_setup_error(run(tmp_path, "--write-known-failures=notes.txt", *BOTH_TESTS), cause)
    assert (tmp_path / "notes.txt").read_text() == text


def with_list(folder, text, *arguments, impl="false"):
    (folder / "known.txt").write_text(text)
    return run(folder, f"--impl={impl}", "--known-failures=known.txt", *arguments)


@pytest.mark.parametrize(
    "pattern", ["lzd/hello*:decode", "lzd/hello-worl?", "*hello*:*", "lzd/h* [crash, wrongly rejected]"]
)
def test_a_pattern_covers_what_fails_and_lets_the_rest_pass(tmp_path, pattern):
    done = with_list(tmp_path, pattern, *BOTH_TESTS)
    assert (done.status, done.outcomes) == (0, {VALID: "known failure", INVALID: "pass"})


def test_a_pattern_is_stale_only_when_all_that_it_matches_has_run(tmp_path):
    spent = with_list(tmp_path, "lzd/hello-world-as-*", *only(INVALID))
    assert (spent.status, spent.report["problems"]) == (
        1,
        ["the known failure lzd/hello-world-as-* matches no test that fails; remove it"],
    )
    assert with_list(tmp_path, "lzd/hello-*", *only(INVALID)).status == 0
    assert "lzd/absent* matches no test;" in with_list(tmp_path, "lzd/absent*", *only(INVALID)).text


def test_a_listed_failure_that_becomes_a_crash_fails_the_run(tmp_path):
    run(tmp_path, "--impl=true", "--write-known-failures=known.txt", *only(VALID))
    written = (tmp_path / "known.txt").read_text()
    done = with_list(tmp_path, written, *only(VALID), impl="sh -c 'kill -SEGV $$'")
    assert (done.status, done.outcomes) == (1, {VALID: "crash"})
    assert "is listed as wrong output, but is now: crash" in done.text
    assert with_list(tmp_path, VALID, *only(VALID), impl="sh -c 'kill -SEGV $$'").status == 0


def test_updating_keeps_live_patterns_and_renews_kinds(tmp_path):
    known = tmp_path / "known.txt"
    known.write_text(f"lzp/rfc*\nlzd/hello-world-as-*\n{VALID} [crash]  # why\n")
    run(tmp_path, "--impl=false", "--write-known-failures=known.txt", *BOTH_TESTS, *only("lzp/rfc-1978"))
    assert known.read_text() == f"lzp/rfc*\n{VALID} [wrongly rejected]  # why\n"


def test_an_unknown_kind_is_named(tmp_path):
    assert_setup_error(with_list(tmp_path, f"{VALID} [slow]"), "line 1 of known.txt has [slow]")
