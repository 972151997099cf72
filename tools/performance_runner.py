"""The section on the runner's own cost."""

import subprocess
import sys
import time
from collections.abc import Sequence

from lzconform.adapters.base import Request
from lzconform.adapters.template import Template
from lzconform.bench.report import figure
from lzconform.run.settings import checks_of
from lzconform.support.paths import VECTORS
from lzconform.vectors import load_vectors
from lzspec import FORMATS
from performance_bench import ROOT, Bench, table, verdict

FACTOR, ALLOWANCE = 1.5, 0.5
PYTEST_SECONDS = 20


def runner(bench: Bench) -> str:
    formats = ("lzp",) if bench.quick else ()
    selection = [f"--format={name}" for name in formats]
    requests = [check.request(0) for check in checks_of(load_vectors(VECTORS, formats or FORMATS).vectors)]
    # One job, because the bare loop also starts one program at a time.
    run = ["lzconform", "run", f"--impl={bench.lzc}", "--jobs=1", *selection]
    turns = [(_bare_loop(bench, requests), _time_module(bench, run)) for _ in range(1 if bench.quick else 3)]
    bare = min(seconds for seconds, _ in turns)
    ours = min(filter(None, (seconds for _, seconds in turns)), default=None)
    pytest = _time_module(bench, ["pytest", "-q", "conformance", "--impl=reference", *selection])
    limit = FACTOR * bare + ALLOWANCE
    rows = [
        [f"A bare Python loop that starts the C example on {len(requests):,} inputs", "", f"{figure(bare)} s", ""],
        _row("`lzconform run --jobs 1` on the C example", f"{FACTOR} times that + {ALLOWANCE} s: ", limit, ours),
        _row("`pytest conformance --impl=reference`", "", PYTEST_SECONDS, pytest),
    ]
    return table(["Run", "Target", "Measured", "Verdict"], rows)


def _row(title: str, rule: str, limit: float, seconds: float | None) -> list[str]:
    measured = f"{figure(seconds)} s" if seconds else "failed"
    return [title, f"{rule}{limit:.3g} s", measured, verdict(seconds <= limit if seconds else None)]


def _bare_loop(bench: Bench, requests: Sequence[Request]) -> float:
    calls = [(Template(bench.c_example(), request).fill(""), request.data) for request in requests]
    started = time.perf_counter()
    for words, data in calls:
        subprocess.run(words, input=data, capture_output=True, check=False)
    return time.perf_counter() - started


def _time_module(bench: Bench, words: Sequence[str]) -> float | None:
    started = time.perf_counter()
    finished = subprocess.run([sys.executable, "-m", *words], cwd=ROOT, capture_output=True, check=False)
    if finished.returncode:
        bench.faults.append(f"{' '.join(words)}: exit status {finished.returncode}")
        return None
    return time.perf_counter() - started
