"""A gauge follows every codec through its input."""

from contextvars import copy_context

import pytest

from lzspec import FORMATS, lzp
from lzspec.formats import codec
from lzspec.progress import GAUGE, Gauge

DATA = b"abracadabra" * 5


def gauge_after(function, *given):
    context, gauge = copy_context(), Gauge()
    context.run(GAUGE.set, gauge)
    context.run(function, *given)
    return gauge.done(), gauge.total


@pytest.mark.parametrize("name", FORMATS)
def test_both_directions_end_at_their_total(name):
    stream = codec(name).encode(DATA)
    assert gauge_after(codec(name).encode, DATA) == (len(DATA), len(DATA))
    assert gauge_after(codec(name).decode, stream) == (8 * len(stream), 8 * len(stream))


def test_training_is_followed_a_sample_at_a_time():
    assert gauge_after(lzp.train, [b"first", DATA]) == (len(DATA), len(DATA))
