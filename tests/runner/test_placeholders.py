"""Files and sizes in commands, and the line that runs one by hand."""

import hashlib
import json
import os
import sys
from pathlib import Path

import pytest
from front_ends import execute, lzconform, only, program, run

from lzconform.run.suite import load_suite

RFC = "lzp/rfc-1978"
PATH = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
# Like gzip, it insists on a suffix and removes its input. This one removes its model too.
PICKY = """
    from lzspec import lzp
    direction, source, target, *rest = sys.argv[1:]
    assert (source if direction == "decode" else target).endswith(".lzp")
    model = rest[0].removeprefix("model=") if rest else None
    result = getattr(lzp, direction)(open(source, "rb").read(), model=model)
    open(target, "xb").write(result + os.environ.get("EXTRA", "").encode())
    os.remove(source)
    model and os.remove(model)
"""


def test_a_suffix_on_either_placeholder(tmp_path):
    picky = program(tmp_path, PICKY)
    commands = f"--encode={picky} encode {{input}} {{output}}.lzp", f"--decode={picky} decode {{input}}.lzp {{output}}"
    assert run(tmp_path, "--format=lzp", *commands, *only(RFC)).report["counts"] == {"pass": 2}
    assert lzconform(tmp_path, "bench", "--format=lzp", *commands, "--zeros=99", "--repeats=1").status == 0


def test_beside_a_bare_placeholder_a_suffix_names_another_file(tmp_path, lzc):
    decode = (
        f"sh -c 'mv {{input}} {{input}}.x && {lzc} decode lzp <{{input}}.x >{{output}}.y; mv {{output}}.y {{output}}'"
    )
    assert run(tmp_path, "--format=lzp", f"--decode={decode}", *only(f"{RFC}:decode")).status == 0


@pytest.mark.parametrize(
    ("test", "size"),
    [(f"{RFC}:decode", 56), (f"{RFC}:encode", 56), ("lzp/empty:decode", 0), ("lzd/hello-world-as-printed:decode", 7)],
)
def test_the_size_is_that_of_the_data_and_other_braces_stay(tmp_path, test, size):
    # Probes and experiments call the program too, so each call is noted under its input.
    command = "sh -c 'size=9; echo {size} ${size} {other} {} {a,b} >>seen-$(od -An -v -tx1 | tr -d \" \\n\")'"
    done = run(tmp_path, f"--impl={command}", *only(test))
    vector_id, direction = test.split(":")
    (vector,) = [each for each in load_suite(depth="quick").vectors if each.id == vector_id]
    seen = (tmp_path / f"seen-{vector.input(direction).hex()}").read_text()
    assert set(seen.splitlines()) == {f"{size} 9 {{other}} {{}} {{a,b}}"}
    assert "size given" in done.report["conclusion"]


@pytest.mark.parametrize("depth", ["quick", "full"])
def test_a_program_that_removes_its_files_gets_copies(tmp_path, depth):
    vectors = [each for each in load_suite(formats=["lzp"]).vectors if each.depth == depth and not each.pieces]
    wanted = [{"model"}] + [set()] * (depth == "full")
    vector = next(v for keys in wanted for v in vectors if set(v.parameters) == keys and "decode" in v.directions)
    before = {path: hashlib.sha256(path.read_bytes()).digest() for path in vector.folder.iterdir()}
    folder = tmp_path / "it's here"
    folder.mkdir()
    command = json.dumps(program(folder, PICKY) + " decode {input}.lzp {output}")
    (folder / "a.toml").write_text(f'env.EXTRA = "?"\n[formats.lzp]\ndecode = {command}\nparameters = ["model"]')
    (folder / "output.bin").write_text("mine")
    done = run(tmp_path, f"--impl={folder / 'a.toml'}", f"--depth={depth}", *only(f"{vector.id}:decode"))
    for _ in range(2):
        assert execute(["sh", "-c", done.failure["shell"] + " >got"], tmp_path, PATH=PATH, TMPDIR=str(tmp_path))[0] == 0
        assert (tmp_path / "got").read_bytes() == vector.built().plain + b"?"
    assert {path: hashlib.sha256(path.read_bytes()).digest() for path in vector.folder.iterdir()} == before
    assert (folder / "output.bin").read_text() == "mine"
