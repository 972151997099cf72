"""Runs every example in the specs against the reference."""

import pytest

from lzconform.support.paths import SPEC
from lzconform.vectors.examples import examples_in
from lzspec import FORMATS, DecodeError
from lzspec.formats import codec
from lzspec.trace import Trace

PAGES = {path.stem: path.read_text(encoding="utf-8") for path in sorted(SPEC.glob("*.md"))}
EXAMPLES = [
    pytest.param(example, id=f"{name}-{number}")
    for name, page in PAGES.items()
    for number, example in enumerate(examples_in(page), start=1)
]


@pytest.mark.parametrize("example", EXAMPLES)
def test_example(example):
    module, trace = codec(example.format), Trace()
    if example.stream_class != "invalid":
        assert module.decode(example.stream, trace=trace, **example.parameters) == example.data
        is_canonical = module.encode(example.data, **example.parameters) == example.stream
        assert is_canonical == (example.stream_class == "canonical")
    if example.stream_class in ("invalid", "either"):
        with pytest.raises(DecodeError) as caught:
            module.decode(example.stream, strict=example.stream_class == "either", **example.parameters)
        assert (caught.value.requirement, caught.value.bit_position) == example.fault
    else:
        assert not trace.tolerated
    if example.rows:
        assert [row[:4] for row in example.rows] == [(f.position, f.bits, f.name, f.value) for f in trace.fields]


@pytest.mark.parametrize("name", FORMATS)
def test_spec_has_every_part(name):
    page = PAGES[name]
    assert [line[3:] for line in page.splitlines() if line.startswith("## ")] == [
        "Overview",
        "Stream layout",
        "Decoding",
        "Canonical encoding",
        "Invalid streams",
        "Parameters",
        "Worked example",
        "Departures from the original description",
    ]
    assert len(examples_in(page)) == page.count("```example")
    assert any(example.rows for example in examples_in(page))
    for parameter in codec(name).PARAMETERS:
        assert f"\n| `{parameter.name}` |" in page


def test_table_of_fibonacci_codes():
    from lzspec.lzpw.fibonacci import fibonacci_code

    lines = {
        line.split()[1]: line.replace("`", "").split()[3::2] for line in PAGES["lzpw"].splitlines() if " | " in line
    }
    assert len(lines["Code"]) == 10
    assert [fibonacci_code(int(number)).to01() for number in lines["Number"]] == lines["Code"]
