"""One line a diagnostic: path:line:column: severity CODE message [rule]."""

from alnlint.diagnostics import Diagnostic
from alnlint.reports.terminal import TerminalReporter, position
from alnlint.wording import escape


class Report(TerminalReporter):
    def render(self, diagnostic: Diagnostic) -> str:
        label = self.paint(diagnostic.severity, f"{diagnostic.severity} {diagnostic.code}")
        place = self.paint("strong", position(diagnostic))
        return f"{place}: {label} {escape(diagnostic.message)} [{diagnostic.rule}]\n"
