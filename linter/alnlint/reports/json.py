"""One JSON document. Diagnostics are written as they come, so they stand before the totals."""

import json

from alnlint.checking.result import FileResult
from alnlint.reports.base import Reporter
from alnlint.reports.records import SCHEMA_VERSION, diagnostic_record, rule_record, valid_unicode
from alnlint.reports.summary import Summary
from alnlint.wording import escape


class Report(Reporter):
    _separator = ""

    def start(self) -> None:
        self.stream.write(f'{{"schema_version": {SCHEMA_VERSION},\n "diagnostics": [')

    def add(self, result: FileResult) -> None:
        for diagnostic in result.diagnostics:
            self.stream.write(f"{self._separator}\n  {json.dumps(diagnostic_record(diagnostic))}")
            self._separator = ","

    def finish(self, summary: Summary) -> None:
        lists = {
            "files": [
                {"path": valid_unicode(path), **vars(totals)}
                for path, totals in summary.files.items()
            ],
            "skipped": [
                {"path": valid_unicode(path), "reason": reason}
                for path, reason in summary.skipped.items()
            ],
            "failures": [
                {"path": valid_unicode(path), "reason": escape(reason)}
                for path, reason in summary.failures
            ],
            "remarks": [{"message": escape(remark)} for remark in summary.remarks],
            "statistics": list(map(rule_record, summary.rules)),
        }
        self.stream.write("],\n")
        for name, records in lists.items():
            items = ",".join(f"\n  {json.dumps(record)}" for record in records)
            self.stream.write(f' "{name}": [{items}],\n')
        totals = {name: value for name, value in vars(summary.total).items() if name != "format"}
        totals = {"files": len(summary.files), "cached": summary.cached, **totals}
        self.stream.write(f' "summary": {json.dumps(totals)}}}\n')
