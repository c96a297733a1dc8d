"""A table for MultiQC's custom content. MultiQC finds it if the file is named *_mqc.json."""

import json

from alnlint.reports.base import Reporter
from alnlint.reports.records import Record
from alnlint.reports.summary import Summary
from alnlint.wording import escape

_COUNT = {"format": "{:,.0f}", "min": 0}
_HEADERS: dict[str, Record] = {
    "status": {"title": "Status", "description": "fail: errors, or not checked; warn: warnings"},
    "format": {"title": "Format"},
    "errors": {"title": "Errors", "scale": "Reds", **_COUNT},
    "warnings": {"title": "Warnings", "scale": "Oranges", **_COUNT},
    "blocks": {"title": "Blocks", "scale": "Blues", **_COUNT},
    "lines": {"title": "Lines", "scale": "Blues", **_COUNT},
    "bytes": {"title": "Bytes", "description": "As stored", "scale": "Blues", **_COUNT},
}


def _sample(path: str) -> str:
    """MultiQC puts names into its page as they are, so markup in them is spelt out."""
    return escape(path).translate({ord(mark): f"%{ord(mark):02X}" for mark in "<>&\"'"})


class Report(Reporter):
    def finish(self, summary: Summary) -> None:
        data: dict[str, Record] = {}
        for path, totals in summary.files.items():
            status = "fail" if totals.errors else "warn" if totals.warnings else "pass"
            values = {**vars(totals), "status": status, "format": totals.format or "-"}
            data[_sample(path)] = {name: values[name] for name in _HEADERS}
        data |= {_sample(path): {"status": "fail"} for path, _ in summary.failures}
        table = {
            "id": "alnlint",
            "section_name": "alnlint",
            "description": "Errors and warnings in alignment files.",
            "plot_type": "table",
            "pconfig": {"id": "alnlint_table", "title": "alnlint", "col1_header": "File"},
            "headers": _HEADERS,
            "data": data,
        }
        self.stream.write(json.dumps(table, indent=1) + "\n")
