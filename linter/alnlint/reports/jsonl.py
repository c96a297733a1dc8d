"""One JSON object a line: a diagnostic, or with --statistics a rule's count."""

import json

from alnlint.checking.result import FileResult
from alnlint.reports.base import Reporter
from alnlint.reports.records import diagnostic_record, rule_record
from alnlint.reports.summary import Summary


class Report(Reporter):
    def add(self, result: FileResult) -> None:
        for diagnostic in [] if self.statistics else result.diagnostics:
            self.stream.write(json.dumps(diagnostic_record(diagnostic)) + "\n")

    def finish(self, summary: Summary) -> None:
        for count in summary.rules if self.statistics else []:
            self.stream.write(json.dumps(rule_record(count)) + "\n")
