"""One test for each vector and direction. lzconform.pytest_plugin supplies the fixtures."""

import pytest

from lzconform.reports.parts import failure_lines
from lzconform.run.engine import Run
from lzconform.run.verdicts import FAULTS, Check, Outcome
from lzconform.support.errors import SetupError
from lzconform.support.text import printable


def test_vector(check: Check, conformance_run: Run, request: pytest.FixtureRequest) -> None:
    try:
        result = conformance_run.result(check)
    except SetupError as error:
        # `pytest.exit` in a worker of xdist would lose the cause.
        vars(request.node)["lzconform_result"] = request.session.shouldstop = printable(str(error))
        pytest.skip("the run could not be made")
    vars(request.node)["lzconform_result"] = result
    outcome = result["outcome"]
    if outcome in FAULTS:
        pytest.fail("\n".join(failure_lines(result)), pytrace=False)
    if outcome == Outcome.UNEXPECTED_PASS:
        pytest.fail("It is listed as a known failure, but passes; remove it from the list.", pytrace=False)
    if outcome == Outcome.KNOWN_FAILURE:
        pytest.xfail(outcome)
    if outcome != Outcome.PASS:
        pytest.skip(outcome)
