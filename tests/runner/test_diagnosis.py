"""A failure has to name the rule, the bit and, where it is a known one, the mistake."""

import pytest
from front_ends import INVALID, only, program, run


@pytest.mark.parametrize(
    ("fault", "requirement", "advice"),
    [
        ("lzp/dropped-tail", "LZP-tail", "a dropped tail"),
        ("lzp/flags-reversed", "LZP-flag-order", "the flag bits are reversed"),
        ("lzp/hash-shift-5", "LZP-hash", "shift=5 bits=16"),
        ("lzp/hash-skips-predicted", "LZP-hash", None),
        ("lzp/model-of-spaces", "LZP-initial-state", None),
        ("lzp/store-only-once", "LZP-literal", None),
        ("lzd/one-table", "LZD-move-to-front", None),
        ("lzd/decoder-sees-base", "LZD-token-update", None),
        ("lzd/end-left-to-padding", "LZD-encode-end", "a dropped tail"),
        ("lzpw/swap-to-front", "LZPW-promote", None),
        ("lz77/padding-as-literal", "LZ77-end", None),
        ("lzp/encoder-writes-text", "COMMON-binary", "text-mode I/O"),
        ("lzp/decoder-short-read", "COMMON-short-reads", "a dropped tail"),
        ("lz77/prose-layout", "LZ77-token", "layout=prose"),
        ("lz77/bits-low-first", "COMMON-bit-order", "lowest bit"),
        ("lz77/block-copy", "LZ77-overlap", None),
        ("lzd/trailing-bytes-rejected", "LZD-after-end", None),
        ("lzd/rank-256-accepted", "LZD-rank-range", None),
        ("lzpw/pending-rejected", "LZPW-pending", None),
        ("huffman/decoder-code-64-bits", "HUFFMAN-any-tree", None),
        ("huffman/little-endian", "HUFFMAN-header", "little-endian"),
        ("huffman/decoder-stops-at-ff", "COMMON-binary", "ends at a byte FF"),
    ],
)
def test_one_bug_is_one_finding(tmp_path, faulty, fault, requirement, advice):
    report = run(tmp_path, f"--impl={faulty} {fault}", f"--format={fault.partition('/')[0]}").report
    (finding,) = report["findings"]
    assert finding["requirement"] == requirement
    assert [advice in mistake for mistake in finding["mistakes"]] == [True] * bool(advice)
    sizes = {f"{r['id']}:{r['direction']}": r["failure"]["input_size"] for r in report["results"] if "failure" in r}
    assert [sizes[test] for test in finding["tests"]] == sorted(sizes.values())


@pytest.mark.parametrize(
    ("fault", "vectors", "requirement", "seen"),
    [
        ("lzp/encoder-empty-model", "observed-*", "LZP-initial-state", "the new model predicts"),
        ("lzp/encoder-hash-reset-64k", "model-every-slot", "LZP-encode", "the only valid one"),
        ("lzd/template-boundary", "*-84", "LZD-rank", "ranks of every template"),
        ("lzd/length-overflow", "encode-match-of-[0-9]??", "LZD-pair", "in a field of this rule"),
        ("lzd/last-byte-not-shifted", "end-padding-*", "LZD-encode-end", "only at the end"),
        ("lzpw/encoder-count-8-bits", "*count*", "LZPW-blocks", "a count of 256"),
        ("lz77/match-past-end", "encode-*-end*", "LZ77-encode-longest", "past the end of the data"),
        ("lz77/next-always-written", "end-match-*", "LZ77-last-match", "past the end of the data"),
        ("lz77/zeroed-window", "*zero*", "LZ77-offset-range", "first break this rule"),
        ("huffman/empty-data-crash", "empty", "HUFFMAN-empty", "on empty data"),
        ("huffman/byte-ff-skipped", "*-ff*", "HUFFMAN-encode-tree", "no leaf for FF"),
        ("lz77/encoder-input-64k", "*past-64-kib", "COMMON-encode", "picks no rule"),
    ],
)
def test_an_encoders_rule_is_found_by_experiment(tmp_path, faulty, fault, vectors, requirement, seen):
    name = fault.partition("/")[0]
    report = run(tmp_path, f"--impl={faulty} {fault}", f"--only={name}/{vectors}:encode").report
    (finding,) = report["findings"]
    assert (finding["requirement"], seen in finding["seen"][-1]) == (requirement, True)


def test_a_wrong_byte_in_a_long_stream_comes_before_a_later_fault(tmp_path):
    impl = program(tmp_path, "stream = bytearray(answer()); stream[400] ^= 0xFF; write(stream + bytes(99))")
    failure = run(tmp_path, f"--impl={impl}", *only("huffman/encode-noise-past-64-kib:encode")).failure
    assert (failure["bit"], failure["first_wrong_byte"]) == (8 * 400, 400 - 332)  # All codes have 8 bits.


def test_a_program_of_another_format_breaks_no_rule(tmp_path, lzc):
    (finding,) = run(tmp_path, "--format=lz77", f"--encode={lzc} encode lzp").report["findings"]
    assert (finding["requirement"], "is --format right?" in finding["mistakes"][0]) == ("", True)


def test_two_bugs_are_two_findings(tmp_path):
    (tmp_path / "mine.py").write_text(
        "from lzspec import DecodeError, lz77\n"
        "def decode(format, data, **parameters):\n"
        "    try:\n"
        "        return lz77.decode(data, **parameters).replace(b'\\n', b'\\r\\n')\n"
        "    except DecodeError as error:\n"
        "        if error.requirement == 'LZ77-offset-zero':\n"
        "            return b''\n"
        "        raise ValueError from None\n"
    )
    findings = run(tmp_path, "--impl=python:mine.py", "--format=lz77").report["findings"]
    assert sorted(finding["requirement"] for finding in findings) == ["COMMON-binary", "LZ77-offset-zero"]


def test_faults_in_two_kinds_of_tree_stay_apart(tmp_path):
    """As in data-compressor-python."""
    (tmp_path / "mine.py").write_text(
        "from lzspec import fast\n"
        "def decode(format, stream):\n"
        "    data = fast.huffman.decode(stream)\n"
        "    leaves = range(int.from_bytes(stream[4:8]))\n"
        "    return data if leaves[-1] else b''\n"
    )
    findings = run(tmp_path, "--impl=python:mine.py", "--format=huffman", "--level=core").report["findings"]
    assert [finding["requirement"] for finding in findings] == ["HUFFMAN-empty", "HUFFMAN-one-leaf"]


def test_a_wrong_byte_is_traced_to_its_field(tmp_path):
    """In the RFC's example the first control byte is followed by five literals, so byte 3 comes from bit 32."""
    impl = program(tmp_path, "data = bytearray(answer()); data[3] ^= 1; write(data)")
    done = run(tmp_path, f"--impl={impl}", *only("lzp/rfc-1978:decode"))
    assert (done.failure["first_wrong_byte"], done.failure["bit"]) == (3, 32)
    assert done.failure["requirement"] == "LZP-literal"
    assert [line.split()[:4] for line in done.failure["details"] if line[0] == ">"] == [
        [">", "32", "01000001", "literal"]
    ]
    assert "For a flag of 0 the decoder MUST output" in done.text


def test_an_accepted_stream_is_explained_up_to_its_fault(tmp_path):
    failure = run(tmp_path, "--impl=true", *only(INVALID)).failure
    assert (failure["requirement"], failure["bit"]) == ("LZD-history-index", 70)
    assert failure["details"][-1].startswith("! LZD-history-index at bit 70")


def test_an_encoders_own_stream_is_explained_up_to_its_fault(tmp_path):
    failure = run(
        tmp_path, f"--impl={program(tmp_path, 'write(answer()[:14])')}", "--only=huffman/observed-banana:encode"
    ).failure
    assert failure["requirement"] == "HUFFMAN-tree-truncated"
    assert 96 < failure["bit"] <= 112
    assert failure["details"][-1].startswith(f"! HUFFMAN-tree-truncated at bit {failure['bit']}")


def test_valid_streams_that_are_not_canonical_are_one_finding_and_pass_core(tmp_path):
    (tmp_path / "mine.py").write_text(
        "from bitarray import bitarray\n"
        "def encode(format, data, **parameters):\n"
        "    if parameters:\n"
        "        raise NotImplementedError\n"
        "    return bitarray(''.join(f'0{byte:08b}' for byte in data)).tobytes()\n"
    )
    core, canonical = (
        run(tmp_path, "--impl=python:mine.py", "--format=lz77", f"--level={level}").report
        for level in ("core", "canonical")
    )
    assert [finding["requirement"] for finding in canonical["findings"]] == ["LZ77-encode-longest"]
    assert (core["exit_status"], canonical["tallies"][0]) == (0, core["tallies"][0])


def test_a_wrong_stream_is_not_shrunk_to_one_that_is_only_not_canonical(tmp_path):
    (tmp_path / "mine.py").write_text(
        "from bitarray import bitarray\n"
        "def encode(format, data):\n"
        "    return bitarray(''.join(f'0{byte ^ (at == 999):08b}' for at, byte in enumerate(data))).tobytes()\n"
    )
    tests = "--depth=full", "--only=lz77/sweep-extreme-encode-period-of-[12]"
    core, canonical = (
        run(tmp_path, "--impl=python:mine.py", f"--level={level}", *tests).report["findings"][0]
        for level in ("core", "canonical")
    )
    assert core["smallest"]["failure"]["input_size"] == 1000
    assert (canonical["seen"], canonical["smallest"]["id"]) == (core["seen"], core["smallest"]["id"])


def test_a_magic_number_is_noticed(tmp_path, lzc):
    report = run(tmp_path, "--format=lzp", f"--encode=sh -c 'printf LZP1; exec {lzc} encode lzp'").report
    (finding,) = report["findings"]
    assert "a magic number" in finding["mistakes"][0]


def test_an_encoder_is_told_that_class_either_will_not_do(tmp_path, faulty):
    failure = run(tmp_path, f"--impl={faulty} lzp/spare-control", *only("lzp/rfc-1978:encode")).failure
    assert failure["requirement"] == "LZP-empty-group"
    assert "an encoder must not write it" in failure["summary"]


@pytest.mark.parametrize(("test", "has_line"), [("lzp/pieces-short:decode", False), ("lzp/rfc-1978:decode", True)])
def test_no_shell_line_claims_to_deliver_input_in_pieces(tmp_path, test, has_line):
    assert bool(run(tmp_path, "--impl=false", *only(test)).failure["shell"]) == has_line
