"""Every function takes any buffer as its bytes, and raises TypeError for what is no buffer."""

import ctypes
import mmap
from array import array

import pytest

from lzspec import FORMATS, ParameterError, SizeLimitError, lzd, lzp, lzpw
from lzspec.explain import explain
from lzspec.formats import codec
from lzspec.lzd.dictionary import SINGLE_BYTES, Dictionary


def mapped(content):
    memory = mmap.mmap(-1, len(content))
    memory.write(content)
    return memory


BUFFERS = {
    "bytearray": bytearray,
    "signed": lambda content: array("b", content),
    "wide": lambda content: array("H", content),
    "two-dimensional": lambda content: memoryview(content).cast("B", (2, len(content) // 2)),
    "strided": lambda content: memoryview(content[::-1])[::-1],
    "ctypes": lambda content: (ctypes.c_uint16 * (len(content) // 2)).from_buffer_copy(content),
    "mmap": mapped,
}
"""Each holds an even number of bytes."""
buffers = pytest.mark.parametrize("wrap", BUFFERS.values(), ids=BUFFERS)
formats = pytest.mark.parametrize("name", FORMATS)
NO_BUFFERS = ["ab", "", 3, [1, 2], (), None, iter(b"ab")]


@formats
@buffers
def test_data_and_streams(name, wrap):
    samples = (bytes(range(200, 200 + size)) * 2 for size in range(2, 30))
    data = next(each for each in samples if len(codec(name).encode(each)) % 2 == 0)
    stream = codec(name).encode(data)
    for function, given, due in (codec(name).encode, data, stream), (codec(name).decode, stream, data):
        result = function(wrap(given))
        assert (type(result), result) == (bytes, due)
        with pytest.raises(SizeLimitError, match="input"):
            function(wrap(given), max_size=len(given) - 1)
    assert explain(name, wrap(stream)) == explain(name, stream)


@buffers
def test_samples_and_parameters(wrap):
    assert lzp.train([wrap(b"\xffbcd")], bits=8) == lzp.train([b"\xffbcd"], bits=8)
    assert lzp.encode(b"abcabc", bits=2, model=wrap(b"abca")) == b"\x3f"
    assert lzpw.encode(b"GATAT", alphabet=wrap(b"ACGT")).hex() == "38f6"
    assert lzd.decode(b"\xcd\x68", dictionary=wrap(b"name xy\nbytes\n")) == b"A"
    assert Dictionary("x", [*SINGLE_BYTES, wrap(b"ab")]).entries[-1] == b"ab"


@pytest.mark.parametrize("wrap", [bytes, mapped])
def test_one_buffer_is_no_list_of_samples(wrap):
    with pytest.raises(TypeError, match="a list of"):
        lzp.train(wrap(b"ab"))


@formats
@pytest.mark.parametrize("value", NO_BUFFERS)
def test_what_is_no_buffer_is_no_input(name, value):
    for function in codec(name).encode, codec(name).decode, lambda it: explain(name, it), lambda it: lzp.train([it]):
        with pytest.raises(TypeError, match=f"bytes-like object is required, not '{type(value).__name__}'"):
            function(value)


@pytest.mark.parametrize(("module", "keyword"), [(lzp, "model"), (lzd, "dictionary"), (lzpw, "alphabet")])
@pytest.mark.parametrize("value", [3, [1, 2]])
def test_what_is_no_buffer_is_no_parameter(module, keyword, value):
    for function in module.encode, module.decode:
        with pytest.raises(TypeError, match=keyword) as caught:
            function(b"", **{keyword: value})
        assert isinstance(caught.value, ParameterError)
