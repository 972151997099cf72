"""What holds for every format, under every combination of parameters."""

import pytest
from codec_inputs import CASES
from hypothesis import given, settings
from hypothesis import strategies as st

from lzspec import FORMATS, DecodeError
from lzspec.explain import explain, field_lines
from lzspec.formats import codec
from lzspec.trace import Trace

pytestmark = pytest.mark.parametrize("name", FORMATS)
MAX_SIZE = 1 << 16
FEW = settings(max_examples=60)


def check_any_stream(name, stream, parameters):
    """Output or DecodeError and nothing else; and `explain` and strict decoding tell the same story."""
    explanation = explain(name, stream, MAX_SIZE, **parameters)
    assert all(line.isascii() and line.isprintable() for line in field_lines(explanation.fields, explanation.output))
    try:
        output = codec(name).decode(stream, max_size=MAX_SIZE, **parameters)
    except DecodeError as error:
        assert error.requirement.startswith((f"{name.upper()}-", "COMMON-"))
        assert 0 <= error.bit_position <= 8 * len(stream)
        assert str(error) == str(explanation.error)
        return
    assert (output, None) == (explanation.output, explanation.error)
    if explanation.tolerated:
        with pytest.raises(DecodeError, match=explanation.tolerated[0].requirement):
            codec(name).decode(stream, strict=True, **parameters)
    else:
        assert codec(name).decode(stream, strict=True, **parameters) == output


@FEW
@given(st.data())
def test_round_trip_and_its_fields_cover_stream_and_data(name, source):
    data, parameters = source.draw(CASES[name])
    stream = codec(name).encode(data, **parameters)
    assert codec(name).decode(stream, strict=True, **parameters) == data
    fields = explain(name, stream, **parameters).fields
    assert "".join(field.bits for field in fields) == "".join(f"{byte:08b}" for byte in stream)
    assert sorted(place for field in fields for place in field.gave or ()) == list(range(len(data)))


def test_a_trace_that_is_used_again_starts_afresh(name):
    stream, used, fresh = codec(name).encode(b"abcabcabc"), Trace(), Trace()
    codec(name).decode(codec(name).encode(b"other"), trace=used)
    assert codec(name).decode(stream, trace=used) == codec(name).decode(stream, trace=fresh) == b"abcabcabc"
    assert used == fresh


@FEW
@given(st.data(), st.binary(max_size=80))
def test_arbitrary_bytes(name, source, stream):
    check_any_stream(name, stream, source.draw(CASES[name])[1])


@FEW
@given(st.data())
def test_damaged_streams(name, source):
    data, parameters = source.draw(CASES[name])
    stream = bytearray(codec(name).encode(data, **parameters) + source.draw(st.binary(max_size=2)))
    # Counted from the end, so that a long header does not take all the damage.
    for back in source.draw(st.lists(st.integers(0, 8 * len(stream) - 1), max_size=3)) if stream else ():
        stream[-1 - back // 8] ^= 1 << back % 8
    kept = source.draw(st.none() | st.integers(0, len(stream)))
    check_any_stream(name, bytes(stream[:kept]), parameters)
