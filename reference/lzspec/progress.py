"""Lets a front end watch the position of a codec in its input, with no help from the codec."""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass


@dataclass
class Gauge:
    """Another thread may call `done()` at any time and compare it with `total`."""

    done: Callable[[], int] = lambda: 0
    total: int = 0


GAUGE: ContextVar[Gauge | None] = ContextVar("gauge", default=None)


def report(done: Callable[[], int], total: int) -> None:
    """Say how to measure the work that starts now, if anyone has set a gauge."""
    if gauge := GAUGE.get():
        gauge.done, gauge.total = done, total
