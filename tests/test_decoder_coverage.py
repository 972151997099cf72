"""The vectors alone take every branch of every decoder."""

import json
import subprocess
import sys
from fnmatch import fnmatchcase
from pathlib import Path

import pytest

import lzspec

PACKAGE = Path(lzspec.__file__).parent
MODULES = [*lzspec.FORMATS, "bits", "output"]

# Patterns for "file function". Everything else in the modules counts as a decoder, so new code is measured unasked.
ENCODER_SIDE = [
    "* encode*",
    "* *write*",
    "bits.py BitWriter.*",
    "huffman.py build_tree*",
    "huffman.py codes_below",
    "lz77.py longest_match",
    "lzd/dictionary.py Dictionary.least_indexes",
    "lzd/encoder.py *",
    "lzd/numbers.py rank_code",
    "lzd/tokens.py Token.identifiers",
    "lzp/__init__.py train",
    "lzp/model.py format_model",
    "lzpw/fibonacci.py fibonacci_code",
    "lzpw/__init__.py choose_items",
    "lzpw/units.py Alphabet.split",
]

# Patterns for "file function: line", by the reason why no stream can get there.
OUT_OF_REACH = {
    "a bad parameter, or a bad file that one names": [
        "*: raise ParameterError(*",
        "*: except NotTextError as error:",
        "lzd/dictionary.py *: raise bad_line(*",
        "lzd/dictionary.py bad_line: *",
        "lzp/model.py parse_model: line_number = *",
        "lzp/model.py parse_model: reason = *",
        "lzpw/units.py CodePoints.split: except *",  # A decoder splits only its alphabet.
        "lzpw/units.py CodePoints.split: raise *",
        "lzpw/units.py *_alphabet: except *",
        "lzpw/units.py spell_alphabet: raise ALPHABET.refuse(*",
        "lzpw/units.py parse_alphabet: hint = *",
    ],
    "an alphabet given as a Python bytes object, where a manifest has text": [
        "lzpw/units.py spell_alphabet: return ALPHABET.bytes_of(alphabet)",
    ],
    "the size limit, which COMMON-size-limit puts above what any vector needs": [
        "output.py Output.reserve: check_decoding_size(*",
        "lz77.py refuse_bomb: *",
    ],
    "only for a trace": [
        "bits.py BitReader.finish: start = *",
        "bits.py BitReader.*: self.trace.*",
        "output.py Output.credit: *",
    ],
}


def matches(text, patterns):
    return any(fnmatchcase(text, pattern) for pattern in patterns)


@pytest.fixture(scope="module")
def functions(tmp_path_factory):
    """By "file function": the lines of its file, and what coverage.py says of it."""
    folder = tmp_path_factory.mktemp("coverage")
    # Without these settings a comment in a codec could excuse a line or a branch.
    (folder / ".coveragerc").write_text("[report]\nexclude_lines =\npartial_branches =\n")
    paths = [path for name in MODULES for path in [*PACKAGE.glob(f"{name}.py"), *PACKAGE.glob(f"{name}/**/*.py")]]
    script = Path(__file__).with_name("decode_vectors.py")
    for arguments in ["run", "--branch", f"--source={PACKAGE}", script], ["json", "-q", *paths]:
        subprocess.run([sys.executable, "-m", "coverage", *arguments], cwd=folder, check=True)
    files = {folder / name: file for name, file in json.loads((folder / "coverage.json").read_text())["files"].items()}
    assert set(files) == set(paths)
    return {
        f"{path.relative_to(PACKAGE).as_posix()} {name}": (path.read_text(encoding="utf-8").splitlines(), measured)
        for path, file in files.items()
        for name, measured in file["functions"].items()
    }


@pytest.fixture(scope="module")
def gaps(functions):
    """Each line of a decoder that never ran, and each jump never made between lines that did."""
    found = []
    for name, (lines, measured) in functions.items():
        if not matches(name, ENCODER_SIDE):
            missing = measured["missing_lines"]
            found += [f"{name}: {lines[number - 1].strip()}" for number in missing]
            found += [
                f"{name}: {lines[start - 1].strip()} -> {lines[end - 1].strip() if end > 0 else 'return'}"
                for start, end in measured["missing_branches"]
                if start not in missing and end not in missing
            ]
    return found


def test_the_vectors_take_every_branch(gaps):
    excused = [pattern for patterns in OUT_OF_REACH.values() for pattern in patterns]
    assert [gap for gap in gaps if not matches(gap, excused)] == []


def test_no_excuse_is_stale(gaps):
    excused = [pattern for patterns in OUT_OF_REACH.values() for pattern in patterns]
    assert [pattern for pattern in excused if not any(fnmatchcase(gap, pattern) for gap in gaps)] == []


def test_the_encoder_side_exists_and_no_decoder_enters_it(functions):
    assert [pattern for pattern in ENCODER_SIDE if not any(fnmatchcase(name, pattern) for name in functions)] == []
    # A name that ends in a space is a module's top level, which runs on import.
    entered = [name for name, (_, measured) in functions.items() if measured["executed_lines"] and name[-1] != " "]
    assert [name for name in entered if matches(name, ENCODER_SIDE)] == []
