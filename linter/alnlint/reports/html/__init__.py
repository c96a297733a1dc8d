"""One self-contained page, for someone who wants to look at a run.

coverage    for each set that was counted, its species with a heat map and tracks
files       a row for each file, and `strip`, which shows where its findings fall
findings    which findings are shown, and under which rule
pictures    from a format's picture to what the template draws
page        puts these together within the size limit
templates   the Jinja2 templates, the style sheet and the scripts
"""

from alnlint.checking.result import FileResult
from alnlint.reports.base import Reporter
from alnlint.reports.html.files import FileTable
from alnlint.reports.html.findings import FindingSample
from alnlint.reports.html.page import render
from alnlint.reports.summary import Summary


class Report(Reporter):
    is_illustrated = True

    def start(self) -> None:
        self._files, self._findings = FileTable(), FindingSample()

    def add(self, result: FileResult) -> None:
        if not result.skipped:
            self._findings.add(result, self._files.add(result).number)

    def finish(self, summary: Summary) -> None:
        self.stream.write(render(summary, self.options, self._files, self._findings))
