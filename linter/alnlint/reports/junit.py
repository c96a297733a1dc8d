"""JUnit XML: a suite for each file, a case for each diagnostic, a passing case for a clean file."""

from collections import Counter
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from alnlint.checking.result import FileResult
from alnlint.diagnostics import Severity
from alnlint.reports.base import Reporter
from alnlint.reports.summary import Summary, known_clause
from alnlint.reports.terminal import position, unlisted
from alnlint.wording import escape


class Report(Reporter):
    def start(self) -> None:
        self._suites: dict[str, Element] = {}
        self._names: Counter[str] = Counter()

    def _case(self, path: str, name: str) -> Element:
        self._names[name] += 1  # GitLab drops cases whose name repeats
        unique = name if self._names[name] == 1 else f"{name} ({self._names[name]})"
        suite = self._suites[path]
        return SubElement(suite, "testcase", name=unique, classname=escape(path), file=escape(path))

    def add(self, result: FileResult) -> None:
        if result.skipped:
            return
        path = result.path
        self._suites.setdefault(path, Element("testsuite", name=escape(path)))
        if result.failure:
            SubElement(self._case(path, escape(path)), "error", message=escape(result.failure))
        warnings_fail = result.fail_on == "warning"
        for found in result.diagnostics:
            case = self._case(path, f"{position(found)} {found.code} {found.rule}")
            lines = [f"{position(found)}: {found.severity}: {found.message}"]
            lines += [f"{position(note)}: {note.message}" for note in found.related]
            if found.severity is Severity.ERROR or warnings_fail:
                detail = SubElement(
                    case, "failure", type=found.severity, message=escape(found.message)
                )
            else:
                detail = SubElement(case, "system-out")
            detail.text = "\n".join(map(escape, lines + ([found.help] if found.help else [])))
        known = [known_clause(sum(result.known.values()))] if result.known else []
        for sentence in (*unlisted(result), *known):
            SubElement(self._case(path, f"{escape(path)}: {sentence}"), "skipped")

    def finish(self, summary: Summary) -> None:
        root = Element("testsuites", name="alnlint")
        for path, suite in self._suites.items():
            if not len(suite):
                self._case(path, escape(path))
            root.append(suite)
        for element in (root, *root):
            tags = Counter(child.tag for child in element.iter())
            names = {
                "tests": "testcase",
                "failures": "failure",
                "errors": "error",
                "skipped": "skipped",
            }
            element.attrib |= {name: str(tags[tag]) for name, tag in names.items()}
        indent(root)
        # Character references for all but ASCII make the declared encoding hold on any stream.
        self.stream.write(f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root).decode()}\n')
