"""A Python module, called in this process."""

import importlib
import importlib.util
import io
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from types import ModuleType

from lzconform.adapters.base import Adapter, Reply, Request, Status
from lzconform.adapters.profile import Profile
from lzconform.adapters.system import host
from lzconform.support.errors import SetupError
from lzconform.vectors import DIRECTIONS

KEPT_MESSAGES = 4096


class _Timeout(BaseException):
    """Not an Exception, so that the code under test does not swallow it."""


class _Messages(io.StringIO):
    def write(self, text: str) -> int:
        super().write(text[: max(KEPT_MESSAGES - self.tell(), 0)])
        return len(text)


class ModuleAdapter(Adapter):
    parallel = False

    def __init__(self, profile: Profile) -> None:
        self.reject_exceptions = set(profile.reject_exceptions)
        with redirect_stdout(sys.stderr):  # It may print as it is imported, and standard output may be a report.
            self.module = load_module(profile.module, profile.folder or Path.cwd())
        if not any(callable(getattr(self.module, direction, None)) for direction in DIRECTIONS):
            raise SetupError(f"{profile.module} has neither encode(format, data) nor decode(format, data)")

    def call(self, request: Request) -> Reply:
        started = time.monotonic()
        with suppress(_Timeout):
            reply = self._answer(request)
            if time.monotonic() - started < request.timeout:  # A bare `except` can turn the alarm into a rejection.
                return reply
        return Reply(Status.TIMEOUT)

    def _answer(self, request: Request) -> Reply:
        function: Callable[..., object] | None = getattr(self.module, request.direction, None)
        if function is None:
            return Reply(Status.UNSUPPORTED)
        printed = _Messages()
        try:
            with redirect_stdout(printed), redirect_stderr(printed), time_limit(request.timeout):
                result = function(request.format, request.data, **request.parameters)
        except (_Timeout, KeyboardInterrupt):
            raise
        except NotImplementedError:
            return Reply(Status.UNSUPPORTED, detail="NotImplementedError")
        except BaseException as error:  # A panic in a Rust extension is no Exception.
            rejected = self.reject_exceptions.intersection(kind.__name__ for kind in type(error).__mro__)
            story = str(error) if rejected else "".join(traceback.format_exception(error, limit=-5))
            messages = (printed.getvalue() + story[-KEPT_MESSAGES:]).encode(errors="backslashreplace")
            return Reply(Status.REJECTED if rejected else Status.CRASH, b"", type(error).__name__, messages)
        messages = printed.getvalue().encode(errors="backslashreplace")
        if not isinstance(result, bytes | bytearray | memoryview):
            return Reply(Status.CRASH, b"", f"it returned {type(result).__name__}, not bytes", messages)
        if len(result) > request.max_output:
            return Reply(Status.FLOOD, messages=messages)
        return Reply(Status.OK, bytes(result), "returned", messages)


def time_limit(seconds: float) -> AbstractContextManager[None]:
    """Interrupt Python code that runs too long. Signals can do that only in the main thread."""

    def interrupt() -> None:
        raise _Timeout

    return host.alarm(seconds, interrupt) if threading.current_thread() is threading.main_thread() else nullcontext()


def load_module(name: str, folder: Path) -> ModuleType:
    """Import a dotted name or a .py file, with its folder first on the path as for a script."""
    path = folder / name
    try:
        if not name.endswith(".py"):
            if not name.startswith("lzconform."):
                sys.path.insert(0, str(folder))
            return importlib.import_module(name)
        sys.path.insert(0, str(path.parent))
        spec = importlib.util.spec_from_file_location(f"lzconform_subject_{path.stem}", path)
        assert spec and spec.loader
        module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
    except KeyboardInterrupt:
        raise
    except BaseException as error:
        raise SetupError(f"cannot import {name}: {type(error).__name__}: {error}") from None
    return module
