"""Makes pytest a front end to the engine that `lzconform run` uses: `pytest -p lzconform.pytest_plugin`."""

from collections.abc import Generator, Iterator
from typing import Any, NoReturn

import click
import pytest

from lzconform.cli.options import RUN, settings_from
from lzconform.cli.session import open_run, write_reports
from lzconform.reports import terminal
from lzconform.run.engine import Run
from lzconform.run.results import Report, Result
from lzconform.run.verdicts import Check
from lzconform.support.errors import SetupError
from lzconform.support.interrupts import interrupted, stop_on_signals
from lzconform.support.paths import PACKAGE
from lzconform.support.text import printable


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("lzconform", "conformance to the lzspec formats")
    for option in RUN:
        kind: dict[str, Any] = {"action": "store_true"}
        if option.type is not click.BOOL:
            metavar = option.metavar or "|".join(option.type.choices)
            kind = {"action": "append" if option.multiple else "store", "metavar": metavar}
        group.addoption(option.pytest_flag or option.flag, dest=f"lzconform_{option.key}", help=option.help, **kind)


def pytest_configure(config: pytest.Config) -> None:
    """Add the suite to the tests that were named, unless a clone's conformance folder is among them."""
    if not any(hasattr(plugin, "HOLDS_THE_SUITE") for plugin in config.pluginmanager.get_plugins()):
        named = config.args if config.args_source is pytest.Config.ArgsSource.ARGS else []
        config.args = list(dict.fromkeys([*named, str(PACKAGE / "cli" / "pytest_suite.py")]))


def pytest_sessionstart(session: pytest.Session) -> None:
    config = session.config
    values: dict[str, object] = {}
    stop_on_signals()
    try:
        for option in RUN:
            if (given := config.getoption(f"lzconform_{option.key}")) is not None:
                values[option.key] = tuple(map(option.type, given)) if option.multiple else option.type(given)
        run = open_run(settings_from(values))
    except click.BadParameter as error:
        _give_up(f"{option.pytest_flag or option.flag}: {error.message}")
    except (SetupError, OSError) as error:
        _give_up(error)
    config.add_cleanup(run.close)
    config.pluginmanager.register(Session(run, is_worker=hasattr(config, "workerinput")), "lzconform")


@pytest.fixture(scope="session")
def conformance_run(request: pytest.FixtureRequest) -> Iterator[Run]:
    session = request.config.pluginmanager.get_plugin("lzconform")
    assert isinstance(session, Session)
    if not session.is_worker:
        session.run.start(_checks(request.session.items))
    yield session.run
    session.run.close()


class Session:
    """Under pytest-xdist the workers judge, and their results reach the controller inside pytest's own reports."""

    def __init__(self, run: Run, is_worker: bool) -> None:
        self.run = run
        self.is_worker = is_worker
        self.selected: list[str] = []
        self.results: list[Result] = []
        self.parting_words = b""
        self.report: Report | None = None
        self.is_void = False

    def pytest_report_header(self) -> str:
        terms = f"{self.run.settings.level} level, {self.run.selection.depth} depth"
        return f"lzconform: {terms}, vector set {self.run.vector_set.version}"

    def pytest_generate_tests(self, metafunc: pytest.Metafunc) -> None:
        if "conformance_run" in metafunc.fixturenames:
            metafunc.parametrize("check", self.run.checks, ids=[check.id for check in self.run.checks])

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        self.selected = [check.id for check in _checks(session.items)]

    @pytest.hookimpl(optionalhook=True)
    def pytest_xdist_node_collection_finished(self, ids: list[str]) -> None:
        self.selected = [node_id.rpartition("[")[2].removesuffix("]") for node_id in ids]

    @pytest.hookimpl(optionalhook=True)
    def pytest_testnodedown(self, node: object) -> None:
        self.parting_words += getattr(node, "workeroutput", {}).get("lzconform_parting_words", b"")

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        result = getattr(report, "lzconform_result", None)
        if isinstance(result, str):  # A SetupError, after which there is nothing to report.
            self.is_void = True
        elif result:
            self.results.append(result)

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(self, item: pytest.Item) -> Generator[None, pytest.TestReport, pytest.TestReport]:
        report = yield
        if report.when == "call":
            vars(report)["lzconform_result"] = getattr(item, "lzconform_result", None)
        return report

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        self.run.close()
        if self.is_worker:
            vars(session.config)["workeroutput"]["lzconform_parting_words"] = self.run.implementation.parting_words()
        if self.is_worker or self.is_void or session.config.option.collectonly:
            return
        try:
            self.report = self.run.conclude(self.selected, self.results, self.parting_words)
            write_reports(self.report, self.run.settings)
        except (SetupError, OSError) as error:
            _give_up(error)
        except KeyboardInterrupt:  # During the experiments, where pytest itself no longer catches it.
            _give_up("interrupted")
        # With -x, xdist calls the run interrupted. An error of pytest's own is never turned into success.
        if self.report["exit_status"] and session.exitstatus != pytest.ExitCode.INTERNAL_ERROR and not interrupted():
            session.exitstatus = self.report["exit_status"]

    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        if self.report:
            terminalreporter.section("conformance")
            text = terminal.render(self.report, slowest=self.run.settings.slowest)
            terminalreporter.write_line(text if terminalreporter.hasmarkup else click.unstyle(text))


def _give_up(cause: object) -> NoReturn:
    pytest.exit(printable(str(cause)), returncode=2)


def _checks(items: list[pytest.Item]) -> list[Check]:
    calls = (vars(item).get("callspec") for item in items)
    return [call.params["check"] for call in calls if call and isinstance(call.params.get("check"), Check)]
