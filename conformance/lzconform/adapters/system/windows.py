"""Processes on Windows."""

import ctypes
import os
import signal
import struct
import sys
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from ctypes.wintypes import DWORD, HANDLE
from pathlib import Path
from queue import Empty, Queue
from subprocess import PIPE, Popen, TimeoutExpired, list2cmdline
from typing import IO

from lzconform.adapters.system.cmd_exe import batch_line

assert sys.platform == "win32"

CHUNK = 1 << 16
TIME_TO_SETTLE = 0.5
"""For a thread whose work is done, or whose program is dead."""
SUFFIXES = ".com", ".exe", ".bat", ".cmd"
ABORT_EXIT_CODE = 3
KILLED = {0xC000013A}
FAULTS = {
    0x80000003: "breakpoint",
    0xC0000005: "access violation",
    0xC0000017: "out of memory",
    0xC000001D: "illegal instruction",
    0xC0000094: "division by zero",
    0xC00000FD: "stack overflow",
    0xC000013A: "ended by Ctrl-C",
    0xC0000374: "heap corruption",
    0xC0000409: "abort, or a failed security check",
    0xC0000417: "invalid argument to the C runtime",
    0xE0434352: "uncaught in .NET",
    0xE06D7363: "uncaught in C++",
    # The loader's. never_started.py knows them by the word DLL.
    0xC000007B: "a DLL is damaged, or for another processor",
    0xC0000135: "a DLL was not found",
    0xC0000138: "a DLL lacks a function",
    0xC0000139: "a DLL lacks a function",
    0xC0000142: "a DLL could not start",
}
CREATE_SUSPENDED, CREATE_NEW_PROCESS_GROUP = 0x4, 0x200
SEM_FAILCRITICALERRORS, SEM_NOGPFAULTERRORBOX, SEM_NOOPENFILEERRORBOX = 0x1, 0x2, 0x8000
DIE_ON_UNHANDLED_EXCEPTION, KILL_ON_JOB_CLOSE = 0x400, 0x2000
EXTENDED_LIMIT_INFORMATION = 9
ERROR_BAD_EXE_FORMAT = 193
STD_OUTPUT_HANDLE, ENABLE_VIRTUAL_TERMINAL_PROCESSING = -11, 0x4

kernel32, ntdll = ctypes.WinDLL("kernel32", use_last_error=True), ctypes.WinDLL("ntdll")
kernel32.CreateJobObjectW.restype = kernel32.GetStdHandle.restype = HANDLE


class Process:
    """A program and its descendants, in a job object. Its pipes cannot be polled, so threads serve them."""

    def __init__(self, words: Sequence[str], folder: Path | None, environment: Mapping[str, str]) -> None:
        environment = {name.upper(): value for name, value in environment.items()}
        line = command_line(words, folder or Path.cwd(), environment)
        # Children inherit this. Without it, a crash or a missing DLL waits for a click.
        kernel32.SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX | SEM_NOOPENFILEERRORBOX)
        # Suspended, so that it starts nothing outside the job. In a group of its own, Ctrl-C does not reach it.
        flags = CREATE_SUSPENDED | CREATE_NEW_PROCESS_GROUP
        self.popen = Popen(line, 0, None, PIPE, PIPE, PIPE, cwd=folder, env=environment, creationflags=flags)
        self.jobs = [_resume_in_job(self.popen)]
        self.output, self.errors = bytearray(), bytearray()
        self.open = {self.popen.stdout: self.output, self.popen.stderr: self.errors}
        self.chunks: Queue[tuple[IO[bytes], bytes]] = Queue(16)
        for pipe in self.open:
            _start(self._read, pipe)
        self.writer: threading.Thread | None = None

    def send(self, pieces: Iterator[memoryview], paced: bool, then_close: bool) -> None:
        """If `paced`, each piece waits until the one before has been read."""
        self.writer = _start(self._write, self.popen.stdin, pieces, paced, then_close)

    def has_sent_all(self) -> bool:
        if self.writer:
            self.writer.join(TIME_TO_SETTLE)
        return not (self.writer and self.writer.is_alive())

    def pump(self, wait: float) -> None:
        """Take what has been read, waiting at most so long for something to happen."""
        with suppress(Empty, TimeoutExpired):
            if not self.open:
                self.popen.wait(wait)
                return
            pipe, chunk = self.chunks.get(timeout=wait)
            self.open[pipe] += chunk
            if not chunk:
                del self.open[pipe]

    def _read(self, pipe: IO[bytes]) -> None:
        with suppress(OSError), pipe:
            while chunk := pipe.read(CHUNK):
                self.chunks.put((pipe, chunk))
        self.chunks.put((pipe, b""))

    def _write(self, pipe: IO[bytes], pieces: Iterator[memoryview], paced: bool, then_close: bool) -> None:
        with suppress(OSError):  # Not reading the input is the program's right.
            for piece in pieces:
                pipe.write(piece)
                if paced:
                    os.fsync(pipe.fileno())  # FlushFileBuffers, which returns once the pipe is read or closed.
        if then_close:
            pipe.close()

    def exit_code(self) -> int | None:
        code = self.popen.poll()
        return code and portable(code)

    def kill(self) -> None:
        """Closing the job kills all that is in it. So does the runner's own end, however it comes."""
        with suppress(IndexError):  # Of two threads only one gets the handle.
            kernel32.CloseHandle(self.jobs.pop())

    def close(self) -> None:
        self.kill()
        self.popen.wait()
        # The pipes end when the last descendant has, which also frees its files.
        with suppress(Empty):
            while self.open:
                pipe, chunk = self.chunks.get(timeout=TIME_TO_SETTLE)
                if not chunk:
                    del self.open[pipe]
        if self.popen.stdin and self.has_sent_all():  # Closing would wait for a write.
            self.popen.stdin.close()


def _start(target: Callable[..., None], *arguments: object) -> threading.Thread:
    thread = threading.Thread(target=target, args=arguments, daemon=True)
    thread.start()
    return thread


def _resume_in_job(popen: Popen[bytes]) -> HANDLE:
    process, job = HANDLE(vars(popen)["_handle"]), HANDLE(kernel32.CreateJobObjectW(None, None))
    # JOBOBJECT_EXTENDED_LIMIT_INFORMATION, all zero but for LimitFlags.
    limits = struct.pack("2qI2NIN2I6Q4N", 0, 0, DIE_ON_UNHANDLED_EXCEPTION | KILL_ON_JOB_CLOSE, *[0] * 16)
    if not (
        kernel32.SetInformationJobObject(job, EXTENDED_LIMIT_INFORMATION, limits, len(limits))
        and kernel32.AssignProcessToJobObject(job, process)
        and ntdll.NtResumeProcess(process) == 0
    ):
        error = ctypes.WinError(ctypes.get_last_error())
        kernel32.CloseHandle(job)
        with popen:
            popen.kill()
        raise error
    return job


def kill_strays(variable: str, value: str) -> None:
    """There are none, as no process can leave its job."""


def command_line(words: Sequence[str], folder: Path, environment: Mapping[str, str]) -> str:
    """CreateProcess would look in our folder and on our PATH, not the program's, and would add only .exe."""
    on_path = [] if os.path.dirname(words[0]) else environment.get("PATH", "").split(os.pathsep)
    found = (_program_at(folder / place.strip('"') / words[0]) for place in ("", *on_path))
    if not (program := next(filter(None, found), None)):
        raise FileNotFoundError
    if program.lower().endswith((".bat", ".cmd")):
        interpreter = os.path.join(os.environ["SYSTEMROOT"], "System32", "cmd.exe")
        return f'{list2cmdline([interpreter])} /d /v:off /s /c "{batch_line([program, *words[1:]])}"'
    return list2cmdline([program, *words[1:]])


def _program_at(path: Path) -> str | None:
    name = os.path.abspath(path)  # This drops dots and spaces at its end, as CreateProcess does.
    names = [name] if name.lower().endswith(SUFFIXES) else [name + suffix for suffix in SUFFIXES]
    return next(filter(os.path.isfile, names), None)


def is_path_of_program(text: str, folder: Path) -> bool:
    return bool(os.path.dirname(text) and _program_at(folder / text))


def why_unrunnable(program: str, folder: Path, error: OSError) -> str:
    if isinstance(error, FileNotFoundError) and not os.path.isfile(folder / program):
        return f"there is no such file in {folder}" if os.path.dirname(program) else "it is not on PATH"
    if isinstance(error, FileNotFoundError) or error.winerror == ERROR_BAD_EXE_FORMAT:
        return "it is not a Windows program; for a script, name its interpreter first"
    return str(error.strerror)


def portable(exit_code: int) -> int:
    """exit(-1) gives 255, as it does elsewhere."""
    return exit_code & 0xFF if exit_code > 0xFFFFFF00 else exit_code


def describe_fault(exit_code: int) -> str:
    """Nothing if the program chose this status itself."""
    if exit_code < 0x80000000:
        return ""
    return f"exception 0x{exit_code:08X}" + (f" ({FAULTS[exit_code]})" if exit_code in FAULTS else "")


def terminal_takes_escapes() -> bool:
    """An old console would print them."""
    mode = DWORD()
    kernel32.GetConsoleMode(HANDLE(kernel32.GetStdHandle(STD_OUTPUT_HANDLE)), ctypes.byref(mode))
    return bool(mode.value & ENABLE_VIRTUAL_TERMINAL_PROCESSING)


@contextmanager
def alarm(seconds: float, ring: Callable[[], None]) -> Iterator[None]:
    """Call `ring` in the main thread once the time is up, and again each second. Only SIGINT also ends a sleep."""
    over, due = threading.Event(), threading.Semaphore(0)

    def watch(wait: float) -> None:
        while not over.wait(wait):
            due.release()
            signal.raise_signal(signal.SIGINT)
            wait = 1

    def on_signal(number: int, _: object) -> None:
        if due.acquire(blocking=False):
            if not over.is_set():
                ring()
        elif callable(earlier):
            earlier(number, None)

    earlier = signal.getsignal(signal.SIGINT)
    signal.signal(signal.SIGINT, on_signal)
    watcher = threading.Thread(target=watch, args=[seconds], daemon=True)
    try:
        watcher.start()
        yield
    finally:
        over.set()
        watcher.join()
        signal.signal(signal.SIGINT, earlier)
