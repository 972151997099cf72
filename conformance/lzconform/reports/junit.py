"""The report as JUnit XML, for CI systems."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from lzconform.reports.markdown import MARK
from lzconform.reports.parts import failure_lines
from lzconform.run.results import Report, Result, format_of, id_of
from lzconform.run.verdicts import FAULTS, Outcome


def render(report: Report) -> str:
    root = Element("testsuites", name=report["implementation"])
    suites = {name: _add_suite(root, name, report) for name in dict.fromkeys(map(format_of, report["results"]))}
    for result in report["results"]:
        _add_case(suites[format_of(result)], result)
    # Or a CI system would show a failed run as green.
    if report["problems"] or (report["exit_status"] and not report["findings"]):
        case = SubElement(_add_suite(root, "run", report), "testcase", classname="run", name="run")
        SubElement(case, "failure", message=report["conclusion"]).text = "\n".join(report["problems"])
    for element in root, *root:
        for attribute, tag in (
            ("tests", "testcase"),
            ("failures", "failure"),
            ("errors", "error"),
            ("skipped", "skipped"),
        ):
            element.set(attribute, str(len(list(element.iter(tag)))))
        element.set("time", f"{sum(float(case.get('time', 0)) for case in element.iter('testcase')):.4f}")
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{MARK}\n{tostring(root, encoding="unicode")}\n'


def _add_suite(root: Element, name: str, report: Report) -> Element:
    suite = SubElement(root, "testsuite", name=name)
    properties = SubElement(suite, "properties")
    for key in "vector_set", "level", "depth", "conclusion":
        SubElement(properties, "property", name=key, value=report[key])
    return suite


def _add_case(suite: Element, result: Result) -> None:
    outcome = result["outcome"]
    case = SubElement(suite, "testcase", classname=f"{format_of(result)}.{result['level']}", name=id_of(result))
    case.set("time", f"{result['seconds']:.4f}")
    if outcome in FAULTS:
        tag = "error" if outcome in (Outcome.CRASH, Outcome.TIMEOUT) else "failure"
        element = SubElement(case, tag, type=outcome, message=result["failure"]["summary"])
        element.text = "\n".join(failure_lines(result))
    elif outcome != Outcome.PASS:
        SubElement(case, "skipped", message=outcome)
    if "warnings" in result:
        SubElement(case, "system-err").text = "\n".join(result["warnings"])
