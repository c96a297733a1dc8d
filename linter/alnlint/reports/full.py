"""Each diagnostic with its line, the field underlined, the related lines and help."""

import unicodedata

from alnlint.diagnostics import Diagnostic, Related
from alnlint.reports import concise
from alnlint.reports.summary import Summary
from alnlint.reports.terminal import position
from alnlint.wording import escape

_WINDOW = 110
_LEAD = 70  # of the window, before the fault
_CUT = "..."


def _shown(text: str) -> str:
    return escape(text.replace("\t", " "))


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    wide = sum(unicodedata.east_asian_width(character) in "WF" for character in text)
    return len(text) + wide - sum(map(bool, map(unicodedata.combining, text)))


class Report(concise.Report):
    def render(self, diagnostic: Diagnostic) -> str:
        digits = len(str(max([diagnostic.line, *(note.line for note in diagnostic.related)])))
        margin = " " * (digits + 1)
        lines = self._frame(diagnostic, digits, diagnostic.severity, "^")
        for note in diagnostic.related:
            if note.excerpt and note.path == diagnostic.path:
                lines += self._frame(note, digits, "frame", "-", f" {escape(note.message)}")
            else:
                lines.append(f"{margin} = note: {position(note)}: {escape(note.message)}")
        if diagnostic.help:
            lines.append(f"{margin} = {self.paint('help', 'help')}: {escape(diagnostic.help)}")
        if (fix := diagnostic.fix) and fix.message != diagnostic.help:
            label = self.paint("help", "fix" if fix.safe else "unsafe fix")
            lines.append(f"{margin} = {label}: {escape(fix.message)}")
        return super().render(diagnostic) + "".join(line + "\n" for line in lines) + "\n"

    def _frame(
        self, at: Diagnostic | Related, digits: int, style: str, mark: str, label: str = ""
    ) -> list[str]:
        if not at.excerpt:
            return []
        text, first_column, continues = at.excerpt
        start, end = at.column - first_column, at.end_column - first_column
        left = 0 if len(text) <= _WINDOW else max(0, min(start - _LEAD, len(text) - _WINDOW))
        right = left + _WINDOW
        before = (_CUT if left or first_column > 1 else "") + _shown(text[left:start])
        field = _shown(text[start : min(end, right)])
        after = _shown(text[end:right]) + (_CUT if continues or right < len(text) else "")
        underline = self.paint(style, mark * max(1, _width(field)) + label)
        return [
            self.paint("frame", f" {at.line:>{digits}} |") + f" {before}{field}{after}",
            self.paint("frame", f" {'':>{digits}} |") + f" {' ' * _width(before)}{underline}",
        ]

    def wants_totals(self, summary: Summary) -> bool:
        """A clean run prints nothing, except to someone who is watching."""
        has_findings = bool(summary.total.errors or summary.total.warnings or summary.left_out)
        return has_findings or (bool(summary.files) and self.stream.isatty())
