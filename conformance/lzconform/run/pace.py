"""How long a test may take, and how long the sweeps would."""

from collections import defaultdict
from collections.abc import Iterable
from statistics import median

from lzconform.run.results import Result
from lzconform.run.verdicts import ANSWERS, Check, Outcome
from lzspec.trace import counted

BYTES_A_TIMEOUT = 1024 * 1024
TELLING_SIZE = 20_000
"""The time for a smaller test is mostly the program's start."""
WORTH_SAYING = 180


def time_limit(timeout: float, size: int) -> float:
    return timeout * (1 + size / BYTES_A_TIMEOUT)


def forecast(pairs: Iterable[tuple[Check, Result]], sweeps: Iterable[Check], jobs: int) -> str:
    """About how long the sweeps take at the pace of these results. Nothing if that is no wait to speak of."""
    timed: dict[tuple[str, str], list[tuple[int, float]]] = defaultdict(list)
    declined = set()
    for check, result in pairs:
        if result["outcome"] in ANSWERS:
            timed[check.part].append((check.vector.size, result["seconds"]))
        elif result["outcome"] == Outcome.UNSUPPORTED:
            declined.add(check.arguments)
    paces = {part: _pace(calls) for part, calls in timed.items()}
    wanted = [check for check in sweeps if check.part in paces and check.arguments not in declined]
    seconds = sum(paces[each.part][0] + paces[each.part][1] * each.vector.size for each in wanted) / jobs
    return f"about {counted(round(seconds / 60), 'minute')}" if seconds > WORTH_SAYING else ""


def _pace(calls: list[tuple[int, float]]) -> tuple[float, float]:
    """Seconds for a call, and for a byte."""
    start = median(seconds for _, seconds in calls)
    long = [(size, max(seconds - start, 0)) for size, seconds in calls if size >= TELLING_SIZE]
    return start, sum(seconds for _, seconds in long) / max(sum(size for size, _ in long), 1)
