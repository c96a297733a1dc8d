"""What the two formats for people share: colour, statistics and the closing summary."""

import os
from abc import ABC, abstractmethod
from collections import Counter, defaultdict
from collections.abc import Iterable

from alnlint.checking.result import FileResult
from alnlint.diagnostics import Diagnostic, Related
from alnlint.reports.base import Reporter
from alnlint.reports.summary import Summary
from alnlint.reports.text_layout import wrap
from alnlint.wording import escape, plural, size_in_units, without_ci_commands

_STYLES = {"error": "1;31", "warning": "1;33", "frame": "1;34", "help": "1;36", "strong": "1"}
_MOST_SKIPPED_NAMES = 5


def position(at: Diagnostic | Related) -> str:
    return f"{escape(at.path)}:{at.line}:{at.column}"


def unlisted(result: FileResult, shown: list[Diagnostic] | None = None) -> list[str]:
    """A sentence for each rule that has more findings than were listed."""
    listed = Counter(found.code for found in (result.diagnostics if shown is None else shown))
    return [
        f"{plural(total - listed[code], 'more finding')} of {first.rule} not listed"
        " (--max-per-rule 0 lists all)"
        for code, (total, first) in result.counts.items()
        if total > listed[code]
    ]


class TerminalReporter(Reporter, ABC):
    _held_back = 0  # findings that other formats list, and this one only counts

    def paint(self, style: str, text: str) -> str:
        code = _STYLES.get(style)
        return f"\x1b[{code}m{text}\x1b[0m" if code and self.colour else text

    def wrap(self, parts: Iterable[tuple[str, str]], indent: int = 4) -> str:
        """A part is a style and a text. With the style "plain", a text just stays in one piece."""
        return wrap(parts, self.width, indent, self.paint)

    def heading(self, diagnostic: Diagnostic) -> str:
        return self.wrap(
            [
                ("strong", f"{position(diagnostic)}:"),
                (diagnostic.severity, f"{diagnostic.severity} {diagnostic.code}"),
                ("", f"{escape(diagnostic.message)} [{diagnostic.rule}]"),
            ]
        )

    @abstractmethod
    def render(self, diagnostic: Diagnostic) -> str: ...

    def render_note(self, result: FileResult, sentence: str) -> str:
        return self.wrap([("plain", f"{escape(result.path)}:1:1: note:"), ("", sentence)]) + "\n"

    def shown(self, result: FileResult) -> list[Diagnostic]:
        return result.diagnostics

    def add(self, result: FileResult) -> None:
        if self.statistics or not result.diagnostics:
            return
        shown = self.shown(result)
        self._held_back += len(result.diagnostics) - len(shown)
        for diagnostic in shown:
            self._write(self.render(diagnostic))
        for sentence in unlisted(result, shown):
            self._write(self.render_note(result, sentence))

    def finish(self, summary: Summary) -> None:
        is_overview = summary.covers_folders and not self.quiet
        lines = self._rule_table(summary) if self.statistics or is_overview else []
        remarks = [f"Note: {escape(remark)}." for remark in summary.remarks]
        sentences = [*skipped_lines(summary), *remarks] if is_overview else []
        if is_overview or (self.wants_totals(summary) and not self.quiet):
            sentences += _totals(summary, summary.total.not_listed + self._held_back)
        lines += [self.wrap([("", sentence)]) for sentence in sentences]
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
            self.wrap(
                [
                    ("plain", f"{total:>{digits}} "),
                    (first.severity, f"{first.severity:<7}"),
                    ("plain", f" {first.code}  {first.rule:<{width}} "),
                    ("plain", f"first at {position(first)}"),
                ],
                indent=digits + 2,
            )
            for total, first in rules
        ]


def skipped_lines(summary: Summary) -> list[str]:
    by_reason: defaultdict[str, list[str]] = defaultdict(list)
    for path, reason in summary.skipped.items():
        by_reason[reason].append(escape(path))
    lines = []
    for reason, paths in by_reason.items():
        heading, (first, *others) = f"Skipped {len(paths)} ({reason}):", _by_name(paths)
        if others:
            lines += [heading, *(f"  {entry}" for entry in (first, *others))]
        else:
            lines.append(f"{heading} {first}")
    return lines


def _by_name(paths: list[str]) -> list[str]:
    """A release has the same README in every folder, so files of one name share an entry."""
    by_name: defaultdict[str, list[str]] = defaultdict(list)
    for path in paths:
        by_name[os.path.basename(path)].append(path)
    shown = sorted(by_name.items(), key=lambda item: -len(item[1]))[:_MOST_SKIPPED_NAMES]
    entries = [
        f"{name} in {len(same)} folders" if len(same) > 1 else same[0] for name, same in shown
    ]
    more = len(paths) - sum(len(same) for _, same in shown)
    return [*entries, f"and {more} more (--verbose names them)"] if more else entries


def _totals(summary: Summary, not_listed: int) -> list[str]:
    total = summary.total
    sentence = (
        f"Checked {plural(len(summary.files), 'file')} ({plural(total.blocks, 'block')},"
        f" {size_in_units(total.bytes)}): {plural(total.errors, 'error')},"
        f" {plural(total.warnings, 'warning')}"
    )
    sentence += f", {not_listed} of them not listed" if not_listed else ""
    sentence += f"; {plural(len(summary.failures), 'path')} failed" if summary.failures else ""
    sentence += f"; {plural(summary.cached, 'file')} cached" if summary.cached else ""
    hints = fixable_hints(summary)
    return [
        "; ".join([sentence, *summary.left_out]) + ".",
        *(["; ".join(hints) + "."] if hints else []),
    ]


def fixable_by_flags(summary: Summary) -> dict[str, int]:
    flags = {"safe": "--fix", "unsafe": "--fix --unsafe-fixes"}
    return {flags[kind]: summary.fixable[kind] for kind in flags if summary.fixable[kind]}


def fixable_hints(summary: Summary) -> list[str]:
    return [f"{count} fixable with {flags}" for flags, count in fixable_by_flags(summary).items()]
