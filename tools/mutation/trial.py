"""Tries each mutant in a process of its own, which stops at the first probe that it fails."""

import gc
import mmap
import os
import resource
import signal
import warnings
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import IntEnum
from types import CodeType

from mutation.baseline import Baseline
from mutation.mutants import Mutant
from mutation.probes import Probe
from mutation.sources import Importer, compile_source

MEMORY_LIMIT = 2 << 30
LEAST_SECONDS = 0.5
SLOWDOWN_ALLOWED = 4


class Fate(IntEnum):
    """A child's exit status. None is 0 or 1, so that an accident cannot pass for a result."""

    SURVIVED = 10
    WRONG = 11
    CRASHED = 12
    OUT_OF_MEMORY = 13
    TIMED_OUT = -signal.SIGPROF


@dataclass(frozen=True)
class Result:
    mutant: Mutant
    fate: Fate
    killer: Probe | None


def try_mutants(
    mutants: Iterable[Mutant],
    compiled: Mapping[str, CodeType],
    baseline: Baseline,
    listed: Container[str],
    workers: int,
) -> Iterator[Result]:
    """A mutant that is `listed` as a survivor is spared the large vectors, which would take most of the run."""
    gc.freeze()  # Otherwise a collection in a child copies every page of the parent.
    running: dict[int, tuple[Mutant, list[Probe], mmap.mmap]] = {}

    def next_result() -> Result:
        child, status = os.wait()
        mutant, probes, latest = running.pop(child)
        fate = Fate(os.waitstatus_to_exitcode(status))
        return Result(mutant, fate, None if fate is Fate.SURVIVED else probes[int.from_bytes(latest)])

    for mutant in mutants:
        probes = [probe for probe in baseline.probes_for(mutant) if not (probe.is_large and mutant.key in listed)]
        latest = mmap.mmap(-1, 4)
        if not (child := os.fork()):
            status = 1
            try:
                status = _try_mutant(mutant, compiled, {probe: baseline.seconds[probe] for probe in probes}, latest)
            finally:
                os._exit(status)
        running[child] = mutant, probes, latest
        if len(running) == workers:
            yield next_result()
    while running:
        yield next_result()


def _try_mutant(
    mutant: Mutant, compiled: Mapping[str, CodeType], seconds: Mapping[Probe, float], latest: mmap.mmap
) -> Fate:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_LIMIT, MEMORY_LIMIT))
    warnings.simplefilter("ignore")  # The compiler sees through some mutants.
    Importer({**compiled, mutant.file: compile_source(mutant.file, mutant.source)}).install()
    for index, probe in enumerate(seconds):
        latest[:] = index.to_bytes(len(latest))
        # This timer counts processor time, so a busy machine kills nothing, and its signal ends even a loop in C.
        signal.setitimer(signal.ITIMER_PROF, LEAST_SECONDS + SLOWDOWN_ALLOWED * seconds[probe])
        try:
            if not probe.passes():
                return Fate.WRONG
        except MemoryError:
            return Fate.OUT_OF_MEMORY
        except Exception:
            return Fate.CRASHED
    return Fate.SURVIVED
