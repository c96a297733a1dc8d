"""The table of files, which are grouped by folder."""

import os
from collections import Counter
from dataclasses import dataclass, field
from enum import IntEnum

from alnlint.checking.line_histogram import LineHistogram
from alnlint.checking.result import FileResult
from alnlint.diagnostics import Severity
from alnlint.reports.summary import Totals

_LONGEST_REPEATED_FOLDER = 16


class Status(IntEnum):
    """The worst comes first."""

    UNCHECKED = 0
    ERROR = 1
    WARNING = 2
    CLEAN = 3


@dataclass
class FileRow:
    number: int  # in the order of the run
    path: str
    totals: Totals
    failure: str | None = None
    counts: Counter[tuple[Severity, str]] = field(default_factory=Counter)  # by severity and code
    histograms: dict[Severity, LineHistogram] = field(default_factory=dict)

    @property
    def folder(self) -> str:
        """With its final separator. An archive is the folder of its members."""
        return self.path[: self.path.rstrip(os.sep).rfind(os.sep) + 1]

    @property
    def status(self) -> Status:
        if self.failure:
            return Status.UNCHECKED
        if self.totals.errors:
            return Status.ERROR
        return Status.WARNING if self.totals.warnings else Status.CLEAN

    @property
    def codes(self) -> list[str]:
        """Errors first, then by count."""
        return [code for _, code in sorted(self.counts, key=lambda k: (k[0], -self.counts[k]))]


class FileTable:
    def __init__(self) -> None:
        self._rows: dict[str, FileRow] = {}

    def add(self, result: FileResult) -> FileRow:
        """A path can come twice, and has one row all the same."""
        new = FileRow(len(self._rows), result.path, Totals(result.format))
        row = self._rows.setdefault(result.path, new)
        row.failure = row.failure or result.failure
        row.totals.add(result)
        for code, (total, first) in result.counts.items():
            row.counts[first.severity, code] += total
        for severity, histogram in result.histograms.items():
            row.histograms.setdefault(severity, LineHistogram()).merge(histogram)
        return row

    def folders(self) -> dict[str, list[FileRow]]:
        """The folder with the worst file comes first, as does that file in it."""
        folders: dict[str, list[FileRow]] = {}
        for row in self.worst_first():
            folders.setdefault(row.folder, []).append(row)
        return folders

    def common_folder(self) -> str:
        """With its final separator. Empty if it is short, or if there is only one to name."""
        folders = {row.folder for row in self._rows.values()}
        prefix = os.path.commonprefix(list(folders))  # noqa: RUF071
        common = prefix[: prefix.rfind(os.sep) + 1]
        return common if len(common) > _LONGEST_REPEATED_FOLDER and len(folders) > 1 else ""

    def worst_first(self) -> list[FileRow]:
        return sorted(self._rows.values(), key=lambda row: row.status)
