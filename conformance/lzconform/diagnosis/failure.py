"""Says, for one failed check, what went wrong, where, and under which rule."""

from dataclasses import dataclass, field

from lzconform.adapters.base import Reply, Status
from lzconform.diagnosis.excerpt import LONG, excerpt, first_difference, first_different_bit
from lzconform.diagnosis.weighing import weigh_mistakes
from lzconform.run.authority import own_fault
from lzconform.run.results import Failure
from lzconform.run.verdicts import Check, Outcome, Verdict
from lzconform.support.text import printable
from lzconform.vectors import Vector
from lzconform.vectors.requirements import requirements
from lzspec.parameters import as_text
from lzspec.trace import counted

BYTES_SHOWN = 16


@dataclass(frozen=True)
class Cause:
    summary: str
    requirement: str
    details: list[str] = field(default_factory=list)
    bit: int | None = None
    first_wrong_byte: int | None = None


def describe_failure(verdict: Verdict, reproduce: str, shell: str | None, in_full: bool = True) -> Failure:
    """Unless `in_full`, a long stream is not read field by field, which is slow."""
    check, vector, reply = verdict.check, verdict.check.vector, verdict.reply
    listing = in_full or vector.size <= LONG
    if reply.mishap:
        cause = Cause(_no_result(check, reply, verdict.time_limit, False).summary, "")
    elif reply.status is not Status.OK:
        cause = _no_result(check, reply, verdict.time_limit, listing)
    elif verdict.outcome is Outcome.WRONGLY_ACCEPTED:
        cause = _accepted(check, reply, listing)
    elif check.direction == "decode":
        cause = _wrong_data(check, reply.output, listing)
    elif verdict.level == "canonical":
        cause = _not_canonical(vector, reply.output)
    elif listing:
        cause = _bad_stream(vector, reply.output)
    else:
        cause = Cause("Its stream does not decode to the data.", "COMMON-encode", [f"it wrote  {_hex(reply.output)}"])
    fits, consistent = weigh_mistakes(check, reply) if verdict.level != "canonical" and not reply.mishap else ([], [])
    data = vector.input(check.direction)
    note = " (delivered a few bytes at a time)" if vector.pieces else ""
    return Failure(
        outcome=verdict.outcome.value,
        purpose=printable(vector.purpose),
        parameters=[printable(f"{name}={_shown(value)}") for name, value in vector.parameters.items()],
        input_size=len(data),
        summary=printable(cause.summary),
        requirement=cause.requirement,
        setup=reply.mishap.value if reply.mishap else "",
        bit=cause.bit,
        first_wrong_byte=cause.first_wrong_byte,
        details=[f"input     {_hex(data)}{note}", *cause.details],
        fits=fits,
        consistent_with=consistent,
        messages=printable(reply.messages.replace(b"\r\n", b"\n").expandtabs(4).strip(), keep_lines=True),
        reproduce=printable(reproduce),
        shell=shell and printable(shell),
    )


def _shown(value: int | str | bytes) -> str:
    return f"({counted(len(value), 'byte')})" if isinstance(value, bytes) else as_text(value)


def _no_result(check: Check, reply: Reply, timeout: float, listing: bool) -> Cause:
    vector = check.vector
    what = f"{'a stream' if check.direction == 'decode' else 'data'} of class {vector.stream_class}"
    summary = {
        Status.OK: reply.detail,
        Status.REJECTED: f"It rejected {what} ({reply.detail}).",
        Status.UNSUPPORTED: f"On {what} {reply.detail}.",
        Status.CRASH: f"It crashed on {what}: {reply.detail}.",
        Status.TIMEOUT: f"It gave no answer within {timeout:.3g} s on {what}.",
        Status.FLOOD: f"Its output passed {check.request(0).max_output >> 20} MiB on {what}, and was cut off.",
    }[reply.status]
    if vector.fault_bit is not None:
        return Cause(summary, vector.requirements[0], _up_to_fault(vector) if listing else [], vector.fault_bit)
    expected = vector.expected(check.direction)
    return Cause(summary, check.requirements[0], [] if expected is None else [f"expected  {_hex(expected)}"])


def _accepted(check: Check, reply: Reply, listing: bool) -> Cause:
    vector, got = check.vector, f"got       {_hex(reply.output)}"
    if check.direction == "encode":
        return Cause("It encoded data that has no encoding.", vector.requirements[0], [got])
    summary = f"It accepted a stream that is invalid at bit {vector.fault_bit}."
    return Cause(summary, vector.requirements[0], [got, *(_up_to_fault(vector) if listing else [])], vector.fault_bit)


def _up_to_fault(vector: Vector) -> list[str]:
    found = excerpt(vector, vector.encoded or b"", None, strict=vector.stream_class == "either")
    return [*found.lines, f"! {found.error}"]


def _wrong_data(check: Check, output: bytes, listing: bool) -> Cause:
    vector, expected = check.vector, check.vector.plain or b""
    at = first_difference(expected, output) or 0
    summary, details = _compare(expected, output, at)
    if not listing:
        return Cause(summary, check.requirements[0], details, None, at)
    found = excerpt(vector, vector.encoded or b"", output)
    culprit = found.culprit
    if culprit is None or at >= len(expected):  # No field gives the surplus, so the vector has to name the rule.
        return Cause(summary, check.requirements[0], details + found.lines, None, at)
    summary += f" That byte comes from the {culprit.name} field at bit {culprit.position}."
    return Cause(summary, culprit.requirement, details + found.lines, culprit.position, at)


def _bad_stream(vector: Vector, stream: bytes) -> Cause:
    """Explain an encoder's own stream, up to its fault."""
    plain, wrote = vector.plain or b"", f"it wrote  {_hex(stream)}"
    found = excerpt(vector, stream, plain, strict=True)
    if found.error:
        summary = f"Its stream is not valid, at bit {found.error.bit_position}."
        if "MAY" in requirements()[found.error.requirement].text:
            summary += " A decoder may accept that, but an encoder must not write it (COMMON-encode)."
        details = [wrote, *found.lines, f"! {found.error}"]
        return Cause(summary, found.error.requirement, details, found.error.bit_position)
    if (at := found.wrong_byte) is None:
        raise own_fault(vector, "the native engine and the reference read the encoder's stream differently")
    if at == len(found.output):
        summary = f"Its stream decodes to only {at} of the {counted(len(plain), 'byte')}."
        return Cause(summary, "COMMON-encode", [wrote, *found.lines], None, at)
    bit = found.culprit.position if found.culprit else None
    wanted = f"not {plain[at]:02x}" if at < len(plain) else "past the end of the data"
    summary = (
        f"Its stream decodes to other data: the field at bit {bit} gives {found.output[at]:02x} as byte {at}, {wanted}."
    )
    return Cause(summary, "COMMON-encode", [wrote, *found.lines], bit, at)


def _not_canonical(vector: Vector, stream: bytes) -> Cause:
    expected = vector.encoded or b""
    at = first_difference(expected, stream) or 0
    summary, details = _compare(expected, stream, at)
    bit = first_different_bit(expected, stream)
    rules = [each for each in vector.requirements if "-encode" in each and not each.startswith("COMMON")]
    summary = f"Its stream is valid, but departs from the canonical one at bit {bit}. {summary}"
    return Cause(summary, rules[0] if rules else "COMMON-canonical", details, bit, at)


def _compare(expected: bytes, got: bytes, at: int) -> tuple[str, list[str]]:
    if at == len(got):
        summary = (
            f"The output stops after {at} of {counted(len(expected), 'byte')}: byte {at} should be {expected[at]:02x}."
        )
    elif at == len(expected):
        summary = f"The output should end before byte {at}, but has {counted(len(got) - at, 'more byte')}."
    else:
        summary = f"Byte {at} of the output is {got[at]:02x}, but should be {expected[at]:02x}."
    return summary, [f"expected  {_hex(expected, at)}", f"got       {_hex(got, at)}"]


def _hex(content: bytes, mark: int | None = None) -> str:
    """Some of the bytes: the first, or those around a marked one."""
    start = max((mark or 0) - BYTES_SHOWN + 5, 0)
    words = [
        f"[{byte:02x}]" if at == mark else f"{byte:02x}"
        for at, byte in enumerate(content[start : start + BYTES_SHOWN], start)
    ]
    before, after = ["..."] * (start > 0), ["..."] * (start + BYTES_SHOWN < len(content))
    return " ".join([*before, *words, *after, f"({counted(len(content), 'byte')})"])
