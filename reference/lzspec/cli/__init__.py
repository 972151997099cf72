"""The `lzspec` command: how it starts, and every way in which it ends."""

import os
import signal
import sys
from types import FrameType
from typing import NoReturn

from lzspec.cli.failure import BAD_DATA, BAD_USAGE, Failure, complain
from lzspec.errors import DecodeError, EncodeError, ParameterError

STOP_SIGNALS = [each for each in signal.Signals if each.name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")]


class Stopped(BaseException):
    """A signal, raised as an exception so that a half-written file is removed on the way out."""


def main() -> NoReturn:
    try:
        _catch_signals()
        sys.exit(_run())
    except Stopped as stopped:
        (number,) = stopped.args
        if os.name == "posix":  # A shell stops its loop only if the child died of the signal.
            signal.signal(number, signal.SIG_DFL)
            signal.raise_signal(number)
        sys.exit(128 + number)


def _run() -> int:
    # Imported here, so that Ctrl-C during the slowest part of starting is quiet too.
    from lzspec.cli.commands import run

    try:
        return run()
    except Failure as failure:
        message, status = str(failure), failure.status
    except ParameterError as error:
        message, status = str(error), BAD_USAGE
    except (DecodeError, EncodeError) as error:
        message, status = str(error), BAD_DATA
    except OSError as error:
        message, status = error.strerror or str(error), BAD_DATA
    except (MemoryError, OverflowError):
        message, status = "out of memory; a lower --max-size refuses such input sooner", BAD_DATA
    complain(message)
    return status


def _catch_signals() -> None:
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    for number in STOP_SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:  # As under nohup.
            signal.signal(number, _stop)


def _stop(number: int, frame: FrameType | None) -> None:
    for each in STOP_SIGNALS:
        signal.signal(each, signal.SIG_IGN)  # A second Ctrl-C must not cut the cleaning short.
    raise Stopped(number)
