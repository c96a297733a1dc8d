"""One line a diagnostic: path:line:column: severity CODE message [rule]."""

from alnlint.diagnostics import Diagnostic
from alnlint.reports.terminal import TerminalReporter


class Report(TerminalReporter):
    def start(self) -> None:
        self.width = None  # editors and grep rely on one line for each diagnostic

    def render(self, diagnostic: Diagnostic) -> str:
        return self.heading(diagnostic) + "\n"
