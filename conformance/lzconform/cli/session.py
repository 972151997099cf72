"""The start and the end of a run, which `lzconform run` and pytest share."""

from dataclasses import replace
from itertools import chain

from lzconform.cli.options import SAVED
from lzconform.reports import STANDARD_OUTPUT, check_destination, write_report
from lzconform.run.engine import Run
from lzconform.run.results import Report
from lzconform.run.settings import Settings
from lzconform.support.errors import SetupError
from lzconform.support.outputs import check_outputs, implementation_files, vector_files
from lzconform.vectors.saving import check_folder
from lzspec.places import is_stream


def open_run(settings: Settings) -> Run:
    """Refuses outputs that would lose a file, before any work."""
    rewritten = settings.write_known_failures
    if rewritten and (rewritten == STANDARD_OUTPUT or is_stream(rewritten)):
        raise SetupError("--write-known-failures needs a file, which it reads and then updates")
    profile = settings.profile()
    known = None if rewritten else settings.known_failures or profile.known_failures
    inputs = chain(
        implementation_files(settings.impl),
        vector_files(settings.vectors),
        [("the list of known failures", known)] if known else [],
    )
    reports = {f"--{kind}": path for kind, path in settings.reports.items()}
    check_outputs(reports | {"--write-known-failures": rewritten}, inputs)
    for path in settings.reports.values():
        check_destination(path)
    if settings.save:
        check_folder(settings.save, settings.formats_in_reach())
    return Run(replace(settings, save=settings.save or SAVED))


def write_reports(report: Report, settings: Settings) -> None:
    for kind, target in settings.reports.items():
        try:
            write_report(report, kind, target)
        except OSError as error:
            raise SetupError(f"cannot write {target}: {error.strerror}") from None
