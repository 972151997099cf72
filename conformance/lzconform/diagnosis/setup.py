"""Findings about the set-up. They name no rule of a format, since the evidence points at none."""

from collections import defaultdict
from statistics import median

from lzconform.adapters.base import Mishap
from lzconform.run.results import Finding, Result
from lzconform.run.verdicts import ANSWERS, FAULTS, Check, Outcome
from lzconform.support.text import listed
from lzspec import FORMATS
from lzspec.formats import codec
from lzspec.trace import counted

Pairs = list[tuple[Check, Result]]
ADVICE = {
    Mishap.NO_FILE: "It reported success, but the file for {output} was not there. If the program adds a suffix of its "
    "own, write sh -c 'PROGRAM ... && mv {output}.SUFFIX {output}'. If it writes to standard output, leave out "
    "{output}. To reject an input, exit with status 1.",
    Mishap.KILLED: "Something else ended the program, such as a limit on memory, time or file size. If it did ask for "
    "that much memory, have it test a size before it allocates; otherwise try fewer --jobs.",
    Mishap.PROTOCOL: "A persistent program answers each request with STATUS SIZE and that many bytes, writes nothing "
    "else to standard output, and exits only at the end of its input.",
    Mishap.FICKLE: '"Unsupported" has to depend on the arguments alone. An input that cannot be taken is rejected.',
    Mishap.LEAK: "A sanitizer's report is a crash, whatever the exit status. Free the memory on every way out, or set "
    "detect_leaks=0 in ASAN_OPTIONS or LSAN_OPTIONS.",
    Mishap.WARNING: "The answers were right, but --fail-on-warnings makes a warning a failure.",
}
ODD_REJECTION = (
    "It fails on every invalid stream in a way that does not count as a rejection. Exit with status 1 and no stack "
    "trace, or name your way in an adapter file: reject_exit_codes, crash_patterns or reject_exceptions."
)
NO_PARAMETERS = (
    "It is right at the default parameters, and seems to take no others. To those it has to answer unsupported: exit "
    "status 77, or NotImplementedError from a module. Or list the parameters that it does take in an adapter file."
)
FEWEST_ALIKE = 5
SLOW_START = 0.2


def find_setup_causes(pairs: Pairs) -> tuple[list[Finding], Pairs]:
    """Those findings, and the results that are left for the rules to explain."""
    groups: dict[str, Pairs] = defaultdict(list)
    for check, result in pairs:
        if result["outcome"] in FAULTS and result["failure"]["setup"]:
            groups[result["failure"]["setup"]].append((check, result))
    findings = [
        _finding(title, _on_timeouts(group, pairs) if title == Mishap.TIMEOUT else ADVICE[Mishap(title)], group)
        for title, group in groups.items()
    ]
    if odd := _odd_rejections(pairs):
        findings.append(_finding("its way of rejecting", ODD_REJECTION, odd))
    elif untaken := [each for name in FORMATS for each in _untaken_parameters(name, pairs)]:
        findings.append(_finding("parameters that it does not take", NO_PARAMETERS, untaken))
    claimed = {test for finding in findings for test in finding["tests"]}
    return findings, [(check, result) for check, result in pairs if check.id not in claimed]


def _finding(title: str, advice: str, group: Pairs) -> Finding:
    tests = [
        check.id for check, result in sorted(group, key=lambda each: (each[1]["failure"]["input_size"], each[0].id))
    ]
    return Finding(title=title, requirement="", text=advice, mistakes=[], tests=tests)


def _odd_rejections(pairs: Pairs) -> Pairs:
    """Only if it takes valid streams, and has no other answer to invalid ones."""
    invalid = {result["outcome"] for check, result in pairs if check.vector.stream_class == "invalid"}
    odd = [each for each in pairs if each[1]["outcome"] in FAULTS and "odd-rejection" in each[1]["failure"]["fits"]]
    alike = sum(check.vector.stream_class == "invalid" for check, _ in odd)
    if alike < FEWEST_ALIKE or not invalid.isdisjoint(ANSWERS):
        return []
    return odd if any(check.level == "core" and result["outcome"] == Outcome.PASS for check, result in pairs) else []


def _untaken_parameters(format_name: str, pairs: Pairs) -> Pairs:
    """Only if it declines every parameter, or if the format has several and each one alone makes it fail."""
    asked = [
        each for each in pairs if each[0].vector.format == format_name and each[1]["outcome"] in (*ANSWERS, *FAULTS)
    ]
    plain = {result["outcome"] for check, result in asked if not check.vector.parameters}
    failed = [(check, result) for check, result in asked if result["outcome"] in FAULTS]
    if plain != {Outcome.PASS} or len(failed) < FEWEST_ALIKE or any(result["failure"]["setup"] for _, result in failed):
        return []
    valid = {result["outcome"] for check, result in asked if check.vector.parameters and check.level == "core"}
    alone = {name for check, _ in failed if len(check.vector.parameters) == 1 for name in check.vector.parameters}
    ignores_all = 1 < len(alone) == len(codec(format_name).PARAMETERS)
    return failed if ignores_all or valid in ({Outcome.WRONGLY_REJECTED}, {Outcome.CRASH}) else []


def _on_timeouts(group: Pairs, pairs: Pairs) -> str:
    parts = {check.part for check, _ in group}
    answered = [(check, result) for check, result in pairs if check.part in parts and result["outcome"] in ANSWERS]
    slow_start = "raise --timeout, or use the persistent protocol, which starts it only once"
    if not answered:
        return (
            f"No call was answered. If the program is only slow, {slow_start}. "
            "If it waits, check that it reads its input, and that a persistent one flushes each response."
        )
    usual, limit = median(result["seconds"] for _, result in answered), min(result["seconds"] for _, result in group)
    if usual > SLOW_START * limit:
        return f"The calls that it answered took about {usual:.2g} s, so it may only be slow: {slow_start}."
    smallest = min(check.vector.size for check, _ in group)
    larger = [result["seconds"] for check, result in answered if check.vector.size >= smallest]
    if not larger or median(larger) > SLOW_START * limit:
        return (
            f"Only tests of {counted(smallest, 'byte')} or more timed out, so it may only be slow: raise --timeout, "
            "or leave out the long tests with --depth quick."
        )
    classes = listed(sorted({check.vector.stream_class for check, _ in group}), "or")
    shared = [rule for rule in group[0][0].requirements if all(rule in check.requirements for check, _ in group)]
    about = next((f", and made to test {rule}" for rule in shared if not rule.startswith("COMMON")), "")
    return (
        "It answered other tests of this size in good time, so this looks like a hang on one kind of input. "
        f"Each of these is of class {classes}{about}."
    )
