"""The CPU time of checked round trips. Unlike wall time, it means something on a busy machine."""

import os
import resource
import subprocess
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import click

from lzconform.support.interrupts import scratch_folder
from lzspec.formats import Codec
from performance.work import Program

MOST_TURNS = 7
ENOUGH_SECONDS = 3.0
"""A command is not run again once it has taken so long in all."""


class Seconds(NamedTuple):
    encode: float
    decode: float


def run(words: Sequence[str], source: Path, target: Path) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    with source.open("rb") as reading, target.open("wb") as writing:
        done = subprocess.run(words, stdin=reading, stdout=writing, stderr=subprocess.PIPE, check=False)
    if done.returncode:
        raise click.ClickException(f"{' '.join(words)} exited with {done.returncode}: {done.stderr[-200:]!a}")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime - before.ru_utime + after.ru_stime - before.ru_stime


def time_programs(programs: Sequence[Program], data: bytes) -> list[Seconds]:
    """The best time of each. They take turns, so that a slow spell of the machine falls on all alike."""
    with scratch_folder() as folder:
        original, restored = folder / "original", folder / "restored"
        original.write_bytes(data)
        calls = []
        for number, program in enumerate(programs):
            stream = folder / str(number)
            calls.append((program.encode, original, [run(program.encode, original, stream)]))
            calls.append((program.decode, stream, [run(program.decode, stream, restored)]))
            if restored.read_bytes() != data:
                raise click.ClickException(f"{program.name} does not give back its input")
        for _ in range(MOST_TURNS - 1):
            for words, source, seconds in calls:
                if sum(seconds) < ENOUGH_SECONDS:
                    seconds.append(run(words, source, Path(os.devnull)))
    best = [min(seconds) for _, _, seconds in calls]
    return list(map(Seconds, best[::2], best[1::2]))


def time_calls(codec: Codec, data: bytes) -> tuple[int, Seconds]:
    """The size of the stream, and the best times of library calls."""
    trips: list[Seconds] = []
    while len(trips) < MOST_TURNS and sum(map(sum, trips)) < ENOUGH_SECONDS:
        started = time.process_time()
        stream = codec.encode(data)
        encoded = time.process_time()
        restored = codec.decode(stream)
        trips.append(Seconds(encoded - started, time.process_time() - encoded))
        if restored != data:
            raise click.ClickException("a library call does not give back its input")
    return len(stream), Seconds(*map(min, zip(*trips, strict=True)))
