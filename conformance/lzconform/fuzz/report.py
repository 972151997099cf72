"""What the fuzzer prints at its end."""

from dataclasses import replace
from textwrap import indent

from click import style

from lzconform.adapters.by_hand import shell_line
from lzconform.diagnosis.failure import describe_failure
from lzconform.fuzz.campaign import Campaign, Findings
from lzconform.reports.parts import aligned, failure_lines
from lzconform.run.results import Result
from lzconform.run.verdicts import FAULTS, Check, Outcome, Verdict
from lzspec.trace import counted


def diagnosis(campaign: Campaign, check: Check, verdict: Verdict, command: str) -> str:
    """The lines that `run` gives for this failure."""
    vector = check.vector
    shell = shell_line(campaign.implementation, vector, check.request(0))
    failure = describe_failure(replace(verdict, check=check), command, shell)
    result = Result(
        id=vector.id,
        direction=check.direction,
        level=verdict.level,
        outcome=verdict.outcome.value,
        seconds=verdict.seconds,
        failure=failure,
    )
    return indent("\n".join(failure_lines(result)), "  ") + "\n"


def summary(findings: Findings, level: str) -> tuple[int, list[str]]:
    """The exit status, and the lines that lead to it."""
    counts = [
        (each[Outcome.PASS], sum(each[fault] for fault in FAULTS), each[Outcome.UNSUPPORTED])
        for each in findings.counts.values()
    ]
    passed, failed, unsupported = map(sum, zip(*counts, strict=True))
    rows = [[*lane, *map(str, row)] for lane, row in zip(findings.counts, counts, strict=True)]
    table = aligned([["format", "direction", "pass", "fail", "unsupported"], *rows], left_columns=2)
    if findings.difference:
        size = counted(len(findings.difference.trial.input), "byte")
        shrunk = f", shrunk from {findings.first_size}" * (len(findings.difference.trial.input) < findings.first_size)
        status, verdict = 1, f"Found a difference at {level} level after {counted(passed + failed, 'case')}"
        verdict += f": an input of {size}{shrunk}."
    elif passed:
        status, verdict = 0, f"No difference at {level} level in {counted(passed, 'case')}."
    else:
        reason = "every case was unsupported" if unsupported else "no call was answered in the time given"
        status, verdict = 2, f"Nothing was tested: {reason}."
    return status, [*table, "", *findings.notes, style(verdict, fg="red" if status else "green", bold=True)]
