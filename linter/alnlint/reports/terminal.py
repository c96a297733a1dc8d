"""What the two formats for people share: colour, statistics and the closing summary."""

from abc import ABC, abstractmethod
from collections import Counter, defaultdict

from alnlint.checking.result import FileResult
from alnlint.diagnostics import Diagnostic, Related
from alnlint.reports.base import Reporter
from alnlint.reports.summary import Summary
from alnlint.wording import escape, plural, size_in_units, without_ci_commands

_STYLES = {"error": "1;31", "warning": "1;33", "frame": "1;34", "help": "1;36", "strong": "1"}
_MOST_SKIPPED_NAMES = 10


def position(at: Diagnostic | Related) -> str:
    return f"{escape(at.path)}:{at.line}:{at.column}"


def unlisted(result: FileResult) -> list[str]:
    """A sentence for each rule that has more findings than were listed."""
    listed = Counter(diagnostic.code for diagnostic in result.diagnostics)
    return [
        f"{plural(total - listed[code], 'more finding')} of {first.rule} not listed"
        " (--max-per-rule 0 lists all)"
        for code, (total, first) in result.counts.items()
        if total > listed[code]
    ]


class TerminalReporter(Reporter, ABC):
    def paint(self, style: str, text: str) -> str:
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if self.colour else text

    @abstractmethod
    def render(self, diagnostic: Diagnostic) -> str: ...

    def add(self, result: FileResult) -> None:
        if not self.statistics:
            for diagnostic in result.diagnostics:
                self._write(self.render(diagnostic))
            for sentence in unlisted(result):
                self._write(f"{escape(result.path)}:1:1: note: {sentence}\n")

    def finish(self, summary: Summary) -> None:
        lines = []
        if self.statistics or summary.covers_folders:
            lines += self._rule_table(summary)
        if summary.covers_folders:
            lines += skipped_lines(summary)
        if summary.covers_folders or self.wants_totals(summary):
            lines += _totals(summary)
        self._write("".join(line + "\n" for line in lines))

    def _write(self, lines: str) -> None:
        self.stream.write(without_ci_commands(lines))

    def wants_totals(self, summary: Summary) -> bool:
        return False

    def _rule_table(self, summary: Summary) -> list[str]:
        rules = summary.rules
        digits = max((len(str(total)) for total, _ in rules), default=0)
        width = max((len(first.rule) for _, first in rules), default=0)
        return [
            f"{total:>{digits}}  {self.paint(first.severity, f'{first.severity:<7}')}"
            f"  {first.code}  {first.rule:<{width}}  first at {position(first)}"
            for total, first in rules
        ]


def skipped_lines(summary: Summary) -> list[str]:
    by_reason = defaultdict(list)
    for path, reason in summary.skipped.items():
        by_reason[reason].append(escape(path))
    lines = []
    for reason, paths in by_reason.items():
        more = len(paths) - _MOST_SKIPPED_NAMES
        names = ", ".join(paths[:_MOST_SKIPPED_NAMES]) + (f" and {more} more" if more > 0 else "")
        lines.append(f"Skipped {len(paths)} ({reason}): {names}")
    return lines


def _totals(summary: Summary) -> list[str]:
    total = summary.total
    sentence = (
        f"Checked {plural(len(summary.files), 'file')} ({plural(total.blocks, 'block')},"
        f" {size_in_units(total.bytes)}): {plural(total.errors, 'error')},"
        f" {plural(total.warnings, 'warning')}"
    )
    sentence += f", {total.not_listed} of them not listed" if total.not_listed else ""
    sentence += f"; {plural(len(summary.failures), 'path')} failed" if summary.failures else ""
    hints = fixable_hints(summary)
    return [
        "; ".join([sentence, *summary.left_out]) + ".",
        *(["; ".join(hints) + "."] if hints else []),
    ]


def fixable_hints(summary: Summary) -> list[str]:
    flags = {"safe": "--fix", "unsafe": "--fix --unsafe-fixes"}
    return [
        f"{summary.fixable[kind]} fixable with {flags[kind]}"
        for kind in flags
        if summary.fixable[kind]
    ]
