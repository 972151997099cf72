"""launcher.py for Windows, with the same arguments and output. It neither limits files nor measures memory."""

import os
import subprocess
import sys
import time
from contextlib import nullcontext
from pathlib import Path

from lzconform.adapters.system import windows

assert sys.platform == "win32"


def main(input_path: str, output_path: str, largest_file: str, *words: str) -> None:
    line = windows.command_line(words, Path.cwd(), os.environ)
    with open(input_path, "rb") as source, open(output_path, "wb") if output_path else nullcontext(2) as target:
        started = time.perf_counter()
        exit_code = subprocess.call(line, stdin=source, stdout=target)
        print(windows.portable(exit_code), time.perf_counter() - started, 0)


if __name__ == "__main__":
    main(*sys.argv[1:])
