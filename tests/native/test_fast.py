"""lzspec.fast as a Python module, and the command's choice of engine."""

import _thread
import inspect
import mmap
import random
import signal
import subprocess
import sys
import threading
import time
from array import array

import pytest

from lzspec import FORMATS, DecodeError, ParameterError, SizeLimitError, fast, lzp
from lzspec.fast import engine
from lzspec.formats import codec
from lzspec.progress import GAUGE, Gauge

DATA = b"abracadabra " * 4
BINDING = "lzspec.fast._binding"
WITHOUT_ENGINE = f"import sys; sys.modules['{BINDING}'] = None"


def command(*words, before="pass"):
    """Runs `lzspec` on DATA. The last line of its standard error says whether it loaded the engine."""
    tell = f"atexit.register(lambda: print(bool(sys.modules.get('{BINDING}')), file=sys.stderr))"
    code = f"import atexit, sys; {before}; {tell}; from lzspec.cli import main; main()"
    done = subprocess.run([sys.executable, "-c", code, *words], input=DATA, capture_output=True, timeout=120)
    return done.returncode, done.stdout, done.stderr.decode().splitlines()


@pytest.mark.parametrize("direction", ["encode", "decode"])
@pytest.mark.parametrize("name", FORMATS)
def test_the_signatures_are_those_of_the_reference_without_trace(name, direction):
    expected = inspect.signature(getattr(codec(name), direction)).parameters.values()
    found = inspect.signature(getattr(getattr(fast, name), direction)).parameters.values()
    assert list(found) == [each for each in expected if each.name != "trace"]
    assert fast.codec(name).PARAMETERS == codec(name).PARAMETERS


def test_an_unknown_format_is_refused():
    with pytest.raises(ParameterError, match="no format 'engine'"):
        fast.codec("engine")


@pytest.mark.parametrize("name", FORMATS)
def test_any_buffer_is_taken_as_its_bytes(name):
    mapped = mmap.mmap(-1, len(DATA))
    mapped.write(DATA)
    strided = memoryview(bytes(byte for byte in DATA for _ in range(2)))[::2]
    stream = codec(name).encode(DATA)
    for buffer in bytearray(DATA), array("I", DATA), mapped, strided:
        assert fast.codec(name).encode(buffer) == stream
    assert fast.codec(name).decode(bytearray(stream)) == DATA
    for function in fast.codec(name).encode, fast.codec(name).decode:
        for wrong in "text", 5, [1], None:
            with pytest.raises(TypeError, match="bytes-like"):
                function(wrong)


@pytest.mark.parametrize("name", FORMATS)
def test_bad_parameters_give_the_errors_of_the_reference(name):
    keywords = [each.name for each in codec(name).PARAMETERS] + ["max_size"]
    for keyword, value in [(keyword, value) for keyword in keywords for value in (-1, 1.0, "x", b"x", [])]:
        for direction in "encode", "decode":
            with pytest.raises(ParameterError) as expected:
                getattr(codec(name), direction)(DATA, **{keyword: value})
            with pytest.raises(ParameterError) as found:
                getattr(fast.codec(name), direction)(DATA, **{keyword: value})
            assert (found.type, found.value.args) == (expected.type, expected.value.args)


def test_work_beyond_the_library_goes_to_the_reference(monkeypatch):
    stream = lzp.encode(bytes(100))
    assert fast.lzp.decode(stream, max_size=10**30) == bytes(100)
    monkeypatch.setattr(engine, "GREATEST_MAX_SIZE", 50)
    assert (fast.lzp.decode(stream, max_size=100), fast.lzp.encode(bytes(100))) == (bytes(100), stream)
    with pytest.raises(SizeLimitError, match="limit of 99 bytes"):
        fast.lzp.decode(stream, max_size=99)


def test_without_the_engine_the_results_are_the_same(monkeypatch):
    monkeypatch.setattr(engine, "AVAILABLE", False)
    monkeypatch.delattr(engine, "run")
    assert fast.lzp.encode(DATA, shift=8) == lzp.encode(DATA, shift=8)
    with pytest.raises(DecodeError, match="LZP-empty-group"):
        fast.lzp.decode(b"\0", strict=True)


@pytest.mark.parametrize("name", ["lzd", "lzpw"])
def test_another_thread_sees_progress_changes_the_input_and_interrupts(name):
    data, gauge = bytearray(random.Random(0).randbytes(20_000_000)), Gauge()

    def meddle():
        while not gauge.done():
            time.sleep(0.001)
        data.clear()
        _thread.interrupt_main()

    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)  # A run in the background inherits it ignored.
    token = GAUGE.set(gauge)
    threading.Thread(target=meddle, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        fast.codec(name).encode(data)
    signal.signal(signal.SIGINT, earlier)
    GAUGE.reset(token)
    assert 0 < gauge.done() < gauge.total // 2 == 10_000_000


def test_the_reference_never_loads_the_engine():
    calls = "".join(f"lzspec.{name}.decode(lzspec.{name}.encode(b'aaaa')); " for name in FORMATS)
    code = f"import sys, lzspec.explain; {calls}sys.exit('lzspec.fast' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True, timeout=120)


@pytest.mark.parametrize(
    ("words", "loaded"), [([], True), (["--engine=native"], True), (["--engine=reference"], False)]
)
def test_the_command_chooses_its_engine(words, loaded):
    assert command("encode", "lzp", *words) == (0, lzp.encode(DATA), [str(loaded)])
    assert command("decode", "lzp", *words) == (0, lzp.decode(DATA), [str(loaded)])


def test_the_command_without_the_engine():
    assert command("encode", "lzp", before=WITHOUT_ENGINE) == (0, lzp.encode(DATA), ["False"])
    status, output, (line, _) = command("encode", "lzp", "--engine=native", before=WITHOUT_ENGINE)
    assert (status, output) == (2, b"") and "C compiler" in line
