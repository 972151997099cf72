"""A script that runs `lzconform` once for each place where it takes a lock, a process or a folder, and stops it there.

    python interrupt_everywhere.py once|repeated WORD...

A signal from outside hits such a place once in hundreds of runs. `repeated` sends another at each place on the way
out. Prints, as JSON, each place with the run's exit status, its standard error and what it left in TMPDIR.
"""

import json
import os
import shutil
import signal
import sys
import threading
from importlib import import_module
from pathlib import Path

from lzconform.cli import main

TAKERS = {"acquire", "__enter__", "start_new_thread", "start_joinable_thread", "fork_exec", "mkdir", "rmdir", "killpg"}
CALLERS = ("threading.py", "subprocess.py", "tempfile.py", "shutil.py", "process.py", "posix.py")
SLOW_TO_IMPORT = {"run": "lzconform.cli.run", "bench": "lzconform.cli.bench", "fuzz": "lzconform.fuzz.campaign"}
HANG_GUARD = 30


def place_of(frame):
    """The line that took it, and the innermost of our own lines that led there."""
    ours = frame
    while ours and "lzconform" not in Path(ours.f_code.co_filename).parts:
        ours = ours.f_back
    return ours and " < ".join(f"{Path(each.f_code.co_filename).name}:{each.f_lineno}" for each in (frame, ours))


def run_to_a_new_place(tried, again):
    def watch(frame, event, function):
        if event != "c_return" or function.__name__ not in TAKERS or not frame.f_code.co_filename.endswith(CALLERS):
            return
        place = place_of(frame)
        if Path("place").exists():
            if again:
                signal.raise_signal(signal.SIGTERM)
        elif place and place not in tried:
            Path("place").write_text(place)
            signal.raise_signal(signal.SIGTERM)

    def guard():
        threading.Event().wait(HANG_GUARD)
        os._exit(99)

    threading.Thread(target=guard, daemon=True).start()
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    os.dup2(os.open("errors", os.O_WRONLY | os.O_CREAT | os.O_TRUNC), 2)
    sys.setprofile(watch)
    main()


again = sys.argv.pop(1) == "repeated"
import_module(SLOW_TO_IMPORT[sys.argv[1]])  # Once, not in every fork.
runs = {}
while True:
    Path("place").unlink(missing_ok=True)
    if not (child := os.fork()):
        run_to_a_new_place(runs, again)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if not Path("place").exists():
        break
    left = list(Path(os.environ["TMPDIR"]).iterdir())
    runs[Path("place").read_text()] = status, Path("errors").read_text().strip(), [path.name for path in left]
    for path in left:
        shutil.rmtree(path)
print(json.dumps(runs))
