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
    "known": {"title": "Known", "description": "Passed by the baseline", **_COUNT},
    "blocks": {"title": "Blocks", "scale": "Blues", **_COUNT},
    "lines": {"title": "Lines", "scale": "Blues", **_COUNT},
    "bytes": {"title": "Bytes", "description": "As stored", "scale": "Blues", **_COUNT},
}


# Markup, and what a spreadsheet would take for the start of a formula in the exported table.
_ACTIVE_CHARACTER = re.compile(r"""[<>&"']|(?:^|(?<=/))(?:runs_)?[\W_]*?[=+@-]+""")
# MultiQC cuts a name at the first of a long list of endings. These are the likely ones here.
_CUT_OFF = re.compile(
    r"(\.(gz|fa|fq|[bs]am|cram|vcf|dat|log|out|txt|[tc]sv|aligned|merge|dedup|clean|sorted|report"
    r"|trim|consensus|scaffolds|contigs|mapped|counts|labels)|_counts|_qual|Aligned|ccs).*"
)
_STATUSES = ("pass", "warn", "fail")


def sample_names(paths: list[str]) -> dict[str, str]:
    """Paths as they are, but for those that MultiQC would shorten to one name and merge."""
    names = {path: _ACTIVE_CHARACTER.sub(_percent_encoded, escape(path)) for path in paths}
    for path in _would_be_merged(names):
        names[path] = names[path].replace("/", " | ")
    for number, path in enumerate(_would_be_merged(names), 1):
        names[path] = f"({number}) " + names[path].replace("/", " | ")
    return names


def _percent_encoded(match: re.Match[str]) -> str:
    return "".join(f"%{ord(mark):02X}" if mark in "<>&\"'=+@-" else mark for mark in match[0])


def _would_be_merged(names: dict[str, str]) -> list[str]:
    short = {path: _CUT_OFF.sub("", os.path.basename(name)) for path, name in names.items()}
    counts = Counter(short.values())
    return [path for path in names if counts[short[path]] > 1]


class Report(Reporter):
    def finish(self, summary: Summary) -> None:
        names = sample_names([*summary.files, *(path for path, _ in summary.failures)])
        headers = {
            name: _HEADERS[name] for name in _HEADERS if name != "known" or summary.total.known
        }
        data: dict[str, Record] = {}
        for path, totals in summary.files.items():
            status = "fail" if totals.errors else "warn" if totals.warnings else "pass"
            values = {**vars(totals), "status": status, "format": totals.format or "-"}
            data[names[path]] = {name: values[name] for name in headers}
        data |= {names[path]: {"status": "fail"} for path, _ in summary.failures}
        # If MultiQC does merge two rows, the later one wins, so the worst come last.
        data = dict(sorted(data.items(), key=lambda row: _STATUSES.index(row[1]["status"])))
        table = {
            "id": "alnlint",
            "section_name": "alnlint",
            "description": "Errors and warnings in alignment files.",
            "plot_type": "table",
            "pconfig": {"id": "alnlint_table", "title": "alnlint", "col1_header": "File"},
            "headers": headers,
            "data": data,
        }
        self.stream.write(json.dumps(table, indent=1) + "\n")
