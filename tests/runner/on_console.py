"""A script for Windows that runs a command on a console of code page 437, and saves the status and the screen.

python on_console.py WORD...

If EVENT names Ctrl-C or Ctrl-Break, the console gets that as soon as the file `pids` is written.
"""

import ctypes
import msvcrt
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

kernel32 = ctypes.windll.kernel32
kernel32.SetConsoleOutputCP(437)
kernel32.SetConsoleCtrlHandler(None, False)  # Or Ctrl-C may be ignored, as it was where we were started.
for number in signal.SIGINT, signal.SIGBREAK:
    signal.signal(number, lambda *_: None)
console = os.open("CONOUT$", os.O_RDWR)
command = subprocess.Popen(sys.argv[1:], stdin=subprocess.DEVNULL, stdout=console, stderr=console)
if event := os.environ.get("EVENT"):
    while command.poll() is None and not (os.path.exists("pids") and os.path.getsize("pids")):
        time.sleep(0.1)
    if not kernel32.GenerateConsoleCtrlEvent(getattr(signal, event), 0):
        Path("not sent").touch()
        command.kill()
status = command.wait()
screen, handle = ctypes.create_unicode_buffer(8001), ctypes.c_void_p(msvcrt.get_osfhandle(console))
kernel32.ReadConsoleOutputCharacterW(handle, screen, 8000, 0, ctypes.byref(ctypes.c_uint32()))
Path("screen").write_text(f"{status} {' '.join(screen.value.split())}", encoding="utf-8")
