"""Ctrl-C and its kin, raised as KeyboardInterrupt only where that is safe.

Python raises it between any two steps. Inside `threading`, `subprocess` or `tempfile` that can leave a lock held for
good, or lose a child or a folder. So such work runs under `held`, and its long waits watch `interrupted`.
"""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

SIGNALS = "SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"
TICK = 0.05
"""The longest that a wait goes without looking for an interrupt."""


class _Shields(threading.local):
    """Each thread counts its own. Handlers run in the main thread, so only its count delays a signal."""

    depth = 0


_shields = _Shields()
_received: list[int] = []


def stop_on_signals() -> None:
    """Make a kill or a hang-up clean up as Ctrl-C does. The programs under test are out of the terminal's reach."""
    _received.clear()
    for number in (getattr(signal, name) for name in SIGNALS if hasattr(signal, name)):
        if signal.getsignal(number) in (signal.SIG_DFL, signal.default_int_handler):
            signal.signal(number, _on_signal)


def _on_signal(number: int, _: object) -> None:
    _received.append(number)
    on_the_way_out = isinstance(sys.exception(), KeyboardInterrupt)  # A second Ctrl-C must not cut the cleaning short.
    if not _shields.depth and not on_the_way_out:
        raise KeyboardInterrupt


def interrupted() -> bool:
    """Stays true, since a finalizer or a module under test can swallow the exception."""
    return bool(_received)


def check_interrupts() -> None:
    if interrupted():
        raise KeyboardInterrupt from None


@contextmanager
def shielded() -> Iterator[None]:
    """For cleaning up: a signal in the block is only noted."""
    _shields.depth += 1
    try:
        yield
    finally:
        _shields.depth -= 1


@contextmanager
def held() -> Iterator[None]:
    """An interrupt is raised before the block or after it, never inside."""
    check_interrupts()
    try:
        with shielded():
            yield
    finally:
        check_interrupts()


@contextmanager
def scratch_folder(parent: Path | None = None, prefix: str = "lzconform-") -> Iterator[Path]:
    """A temporary folder that no interrupt leaves behind."""
    folder = None
    try:
        with held():
            folder = TemporaryDirectory(prefix=prefix, dir=parent, ignore_cleanup_errors=True)
        yield Path(folder.name)
    finally:
        with shielded():
            if folder:
                folder.cleanup()
