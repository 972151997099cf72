"""What a run finds, as plain data. schemas/report.schema.json describes every key."""

from typing import NotRequired, TypedDict


class Failure(TypedDict):
    outcome: str
    purpose: str
    parameters: list[str]
    input_size: int
    summary: str
    requirement: str
    setup: str
    bit: int | None
    first_wrong_byte: int | None
    details: list[str]
    fits: list[str]
    consistent_with: list[str]
    messages: str
    reproduce: str
    shell: str | None


class Result(TypedDict):
    id: str
    direction: str
    level: str
    outcome: str
    seconds: float
    warnings: NotRequired[list[str]]
    refused: NotRequired[bool]
    failure: NotRequired[Failure]


class Finding(TypedDict):
    title: str
    requirement: str
    text: str
    mistakes: list[str]
    seen: NotRequired[list[str]]
    smallest: NotRequired[Result]
    tests: list[str]


class Tally(TypedDict):
    format: str
    level: str
    counts: dict[str, int]


class Scope(TypedDict):
    format: str
    direction: str
    parameters: str
    size_given: bool


class Report(TypedDict):
    lzconform: str
    vector_set: str
    implementation: str
    level: str
    depth: str
    scope: list[Scope]
    selection: bool
    skipped: int
    exit_status: int
    conclusion: str
    problems: list[str]
    notes: list[str]
    counts: dict[str, int]
    tallies: list[Tally]
    findings: list[Finding]
    results: list[Result]


def id_of(result: Result) -> str:
    return f"{result['id']}:{result['direction']}"


def answer_of(result: Result) -> str:
    """Its outcome, or for a known failure the way in which it failed."""
    return result["failure"]["outcome"] if "failure" in result else result["outcome"]


def format_of(result: Result) -> str:
    return result["id"].partition("/")[0]
