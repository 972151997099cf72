"""The playground's Python, without a browser."""

import json
import random
import re
import subprocess
import sys
from html import unescape
from pathlib import Path
from urllib.parse import quote

import pytest

pytest.importorskip("mkdocs")

from docsite.catalogue import vector_address
from docsite.playground import bundle, runtime
from docsite.playground.address import INPUTS, MAX_FILE_SIZE, MAX_SIZE, PAGE, address
from docsite.playground.answer import answer
from lzconform.vectors import load_vectors
from lzspec import FORMATS, lz77
from lzspec.formats import codec

ROOT = Path(__file__).resolve().parents[2]
RULES = bundle.rules()
MARKUP = '"><img src=x onerror=alert(1)>'


def text_of(html):
    return " ".join(unescape(re.sub("<[^>]*>", "", html)).split())


def outcome(reply):
    kind, html = re.search(r'<div class="outcome (\w+)">(.*?)</div>', reply["html"], re.DOTALL).groups()
    return kind, text_of(html)


def drawn_bits(reply):
    return [(int(at), bit) for at, bit in re.findall(r'class="bit" data-at="(\d+)">(.)', reply["html"])]


def bits_of(stream):
    return list(enumerate("".join(f"{byte:08b}" for byte in stream)))


@pytest.mark.parametrize("name", FORMATS)
def test_a_vectors_link_shows_what_its_manifest_says(name):
    for vector in load_vectors(formats=[name]).vectors:
        if not (opens := vector_address(vector)):
            continue
        reply = answer(opens, RULES)
        kind, said = outcome(reply)
        if vector.encoded is None:
            assert "has no encoding" in said, vector.id
        else:
            assert kind == vector.stream_class, vector.id
            assert set(drawn_bits(reply)) <= set(bits_of(vector.encoded)), vector.id
        if vector.plain is not None and vector.encoded is not None:
            assert reply["data"] == vector.plain.hex(), vector.id
        if vector.fault_bit is not None:
            assert f"at bit {vector.fault_bit}:" in said, vector.id
        if vector.stream_class != "valid":
            assert set(said.split()) & set(vector.requirements), vector.id


@pytest.mark.parametrize("name", FORMATS)
def test_a_flipped_bit_is_drawn_and_so_can_be_flipped_back(name):
    stream = codec(name).encode(b"abracadabra")
    for at, bit in random.Random(0).sample(bits_of(stream), 60):
        flipped = bytearray(stream)
        flipped[at // 8] ^= 0x80 >> at % 8
        reply = answer(address(name, {}, "stream", flipped) + f"&bit={at}", RULES)
        assert (at, "10"[int(bit)]) in drawn_bits(reply), at


def test_a_long_stream_opens_at_its_fault_and_its_parts_hold_every_bit():
    stream = lz77.encode(random.Random(0).randbytes(500))[:-1]
    opens = address("lz77", {}, "stream", stream)
    replies = [answer(f"{opens}&bit=0", RULES)]
    while later := re.search(r'data-go="(\d+)" id="part-later"', replies[-1]["html"]):
        replies.append(answer(f"{opens}&bit={later[1]}", RULES))
    assert len(replies) > 3
    assert answer(opens, RULES) == replies[-1]
    assert [bit for reply in replies for bit in drawn_bits(reply)] == bits_of(stream)


@pytest.mark.parametrize(
    ("opens", "message"),
    [
        ("nonsense", "the address is damaged"),
        ("format=lzp", "one of text, data and stream"),
        ("format=lzp&text=a&stream=00", "one of text, data and stream"),
        ("format=lzp&text=a&text=b", "twice"),
        ("format=lzp&text=%e2%82", "not UTF-8"),
        ("format=lzp&text=a&bit=-1", "its bit is not a number"),
        ("format=zip&text=a", "there is no format 'zip'"),
        ("format=lzp&stream=006", "odd number of digits"),
        ("format=lzp&bits=25&text=a", "bits is a whole number from 1 to 24"),
        ("format=lzp&max_size=999999999&text=a", "no parameter 'max_size'"),
        ("format=lzp&model=rules.json&text=a", "its model file is not hex"),
        ("format=lzp&model=00&text=a", "the model file has 1 byte"),
        ("format=lzd&dictionary=&stream=00", "the dictionary file is empty"),
        ("format=lzpw&alphabet=AC&text=G", "has no encoding"),
        pytest.param(f"format=lzp&text={'a' * (MAX_SIZE + 1)}", "input is over the playground's limit", id="input"),
        pytest.param(f"format=lzp&text=&model={'00' * (MAX_FILE_SIZE + 1)}", "limit of 1 MiB", id="file"),
    ],
)
def test_a_bad_address_gets_one_message(opens, message):
    reply = answer(opens, RULES)
    assert list(reply) == ["html"]
    assert outcome(reply)[0] == "problem"
    assert message in outcome(reply)[1]


@pytest.mark.parametrize(
    "opens",
    ["format={}&text=", "format=lzp&{}=1&text=", "format=lzp&bits={}&text=", "format=lzp&stream={}"]
    + [f"format={name}&text={{0}}{{0}}" for name in FORMATS],
)
def test_text_stays_text(opens):
    html = answer(opens.format(quote(MARKUP)), RULES)["html"]
    assert "&lt;" in html
    assert "<img" not in html
    assert "<b><</b>" not in html


def test_the_page_states_the_limits():
    page = " ".join((ROOT / PAGE).read_text(encoding="utf-8").split())
    assert f"limited to {MAX_SIZE >> 10} KiB, and a model or a dictionary to {MAX_FILE_SIZE >> 20} MiB" in page


def test_no_parameter_has_a_name_that_the_page_uses():
    names = {each.name for name in FORMATS for each in codec(name).PARAMETERS}
    assert not names & {*INPUTS, "format", "bit", "kind", "input", "file"}


def test_the_bundle_needs_only_bitarray_and_holds_no_vectors(tmp_path):
    import bitarray

    files = dict(bundle.python_files())
    assert not [name for name in files if "lzconform" in name or "vectors/" in name]
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(content)
    (tmp_path / "bitarray").symlink_to(Path(bitarray.__file__).parent)
    script = "from docsite.playground.answer import *; import json\n"
    script += "print(json.dumps([answer(f'format={name}&text=aaa', {})['data'] for name in FORMATS]))"
    ran = subprocess.run([sys.executable, "-SE", "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    assert json.loads(ran.stdout) == ["616161"] * len(FORMATS)


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for npm is a shell script")
def test_a_failed_fetch_names_its_cause_and_leaves_nothing(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(runtime.FetchError, match="npm is not installed"):
        runtime.fetch(tmp_path / "cache")
    (tmp_path / "npm").write_text("#!/bin/sh\necho 'npm error code ENOTFOUND' >&2; echo more >&2; exit 1\n")
    (tmp_path / "npm").chmod(0o755)
    with pytest.raises(runtime.FetchError, match=r"could not be fetched \(npm error code ENOTFOUND\)$"):
        runtime.fetch(tmp_path / "cache")
    assert list((tmp_path / "cache").iterdir()) == []
