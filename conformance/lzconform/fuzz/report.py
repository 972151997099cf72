"""Saves what the fuzzer has found, and words it."""

from dataclasses import replace
from pathlib import Path
from textwrap import indent

from click import style

from lzconform.adapters.base import Mishap
from lzconform.adapters.by_hand import shell_line
from lzconform.adapters.sanitizers import fault_in
from lzconform.adapters.template import takes_size
from lzconform.diagnosis.failure import describe_failure
from lzconform.diagnosis.setup import ADVICE
from lzconform.fuzz.campaign import Campaign
from lzconform.fuzz.examiner import Difference
from lzconform.reports.parts import WARNINGS_SHOWN, aligned, failure_lines, labelled
from lzconform.run.results import Result, Scope
from lzconform.run.scope import DEFAULTS, describe_scope
from lzconform.run.verdicts import FAULTS, Check, Outcome
from lzconform.support.text import printable
from lzconform.vectors.saving import save
from lzspec.trace import counted

ON_TIMEOUT = "If the program is only slow, raise --timeout. If that changes nothing, it hangs on this input."


def save_and_describe(campaign: Campaign, difference: Difference, folder: Path) -> str:
    """The lines that `run` gives for this failure. The reference has to confirm it first."""
    trial, verdict = difference.trial, difference.verdict
    pairs = [(trial, verdict.check.vector), *filter(None, [difference.witness])]
    cases = [each.confirmed(vector) for each, vector in pairs]
    check, *witnesses = [Check(save(trial.format, case, folder), trial.direction) for case in cases]
    command = replace(campaign.settings, vectors=folder).command_for(check)
    command += "".join(f" --only {each.id}" for each in witnesses)
    shell = shell_line(campaign.implementation, check.vector, check.request(0))
    result = Result(
        id=check.vector.id,
        direction=check.direction,
        level=verdict.level,
        outcome=verdict.outcome.value,
        seconds=verdict.seconds,
        failure=describe_failure(replace(verdict, check=check), command, shell),
    )
    lines = failure_lines(result)
    if mishap := verdict.reply.mishap:
        lines += labelled("advice", ON_TIMEOUT if mishap is Mishap.TIMEOUT else ADVICE[mishap])
    campaign.notes.append(printable(f"Saved {check.vector.id} in {folder}."))
    return indent("\n".join(lines), "  ") + "\n"


def summary(campaign: Campaign) -> tuple[int, list[str]]:
    """The exit status, and the lines that lead to it."""
    search, settings = campaign.search, campaign.settings
    counts = [
        (each.counts[Outcome.PASS], sum(each.counts[fault] for fault in FAULTS), each.counts[Outcome.UNSUPPORTED])
        for each in search.records.values()
    ]
    passed, failed, unsupported = map(sum, zip(*counts, strict=True))
    rows = [[*lane, *map(str, row)] for lane, row in zip(search.records, counts, strict=True)]
    lines = [*aligned([["format", "direction", "pass", "fail", "unsupported"], *rows], left_columns=2), ""]
    lines += [
        f"Warning: {text} ({counted(count, 'case')})" for text, count in search.warned.most_common(WARNINGS_SHOWN)
    ]
    if search.unanswered >= 1 and not campaign.difference:
        lines.append(
            f"The last call had run for {search.unanswered:.0f} s when the time was up. "
            "If it hangs, a shorter --timeout or a longer --time will show it."
        )
    late = fault_in(campaign.parting_words, settings.fail_on_warnings)
    level, cases, scope = f"at {settings.level} level", counted(passed + failed, "case"), _scope(campaign)
    if (best := campaign.difference) and (first := search.difference):
        mishap, size, first_size = best.verdict.reply.mishap, len(best.trial.input), len(first.trial.input)
        what = "a difference" if mishap in (None, Mishap.FICKLE) else f"a failure ({mishap})"
        status, verdict = 1, f"Found {what} {level} after {cases}, for {scope}: an input of {counted(size, 'byte')}"
        verdict += f", shrunk from {first_size}" * (size < first_size)
    elif late:
        lines.append(f"Problem: as the program exited: {late}")
        status, verdict = 1, f"Found a failure as the program exited, {level} after {cases}, for {scope}"
    elif passed:
        status, verdict = 0, f"No difference {level} in {cases} of up to {search.largest:,} bytes, for {scope}"
    else:
        reason = "every case was unsupported" if unsupported else "no call was answered in the time given"
        status, verdict = 2, f"Nothing was tested: {reason}"
    return status, [*lines, *campaign.notes, style(f"{verdict}.", fg="red" if status else "green", bold=True)]


def _scope(campaign: Campaign) -> str:
    profile, scope = campaign.profile, []
    for (name, direction), record in campaign.search.records.items():
        if record.answered:
            parameters = "varied parameters" if len(record.answered) > 1 else DEFAULTS
            if len(record.answered) == 1 and any(record.answered):
                parameters = "one set of parameters"
            size_given = takes_size(profile.command_for(name, direction))
            scope.append(Scope(format=name, direction=direction, parameters=parameters, size_given=size_given))
    return describe_scope(scope)
