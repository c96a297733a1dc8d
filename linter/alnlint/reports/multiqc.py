"""A table for MultiQC's custom content. MultiQC finds it if the file is named *_mqc.json."""

import json
import os
import re
from collections import Counter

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


_MARKUP = {ord(mark): f"%{ord(mark):02X}" for mark in "<>&\"'"}
# A slash that is none to MultiQC, and an invisible joiner that breaks up its extensions.
_UNCLEANABLE = str.maketrans({"/": "\u2215", ".": ".\u2060", "_": "_\u2060"})


def _sample_names(paths: list[str]) -> dict[str, str]:
    """MultiQC cuts folders and extensions off names, and merges the rows that then share one."""
    stems = {path: re.split("[._-]", os.path.basename(path))[0] for path in paths}
    counts = Counter(stems.values())
    names = {path: escape(path).translate(_MARKUP) for path in paths}
    return {
        path: name.translate(_UNCLEANABLE) if counts[stems[path]] > 1 else name
        for path, name in names.items()
    }


class Report(Reporter):
    def finish(self, summary: Summary) -> None:
        names = _sample_names([*summary.files, *(path for path, _ in summary.failures)])
        data: dict[str, Record] = {}
        for path, totals in summary.files.items():
            status = "fail" if totals.errors else "warn" if totals.warnings else "pass"
            values = {**vars(totals), "status": status, "format": totals.format or "-"}
            data[names[path]] = {name: values[name] for name in _HEADERS}
        data |= {names[path]: {"status": "fail"} for path, _ in summary.failures}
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
