"""The report as one HTML page that needs no other file and no script."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from lzconform.reports.parts import failure_lines, heading, remarks, stories, tally_table
from lzconform.run.results import Report, id_of
from lzconform.run.verdicts import FAULTS

TEMPLATES = Environment(
    loader=PackageLoader("lzconform.reports"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def render(report: Report) -> str:
    return TEMPLATES.get_template("report.html").render(
        report=report,
        title=report["implementation"],
        heading=heading(report),
        remarks=remarks(report),
        table=tally_table(report),
        stories=list(stories(report)),
        failure_lines=failure_lines,
        id_of=id_of,
        faults=FAULTS,
    )
