"""A file's findings, together with its own comments that suppress some of them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from alnlint.checking.batch_job import active_rules
from alnlint.checking.collector import FindingCollector
from alnlint.checking.listener import Listener
from alnlint.checking.suppressions import IgnoredByLine, Suppressions
from alnlint.checking.task import Task
from alnlint.diagnostics import Diagnostic, Fix
from alnlint.findings import Found
from alnlint.framework import registry
from alnlint.framework.format import Format
from alnlint.framework.rule import Rule, Stage
from alnlint.reading.batches import RawBatch


class Ledger:
    def __init__(self, task: Task, listeners: Sequence[Listener]) -> None:
        self._settings = task.settings
        self._fix_listeners = [listener for listener in listeners if listener.wants_fixes]
        self.findings = FindingCollector(task.settings, self.wants_fixes, task.is_illustrated)
        self.suppressions = Suppressions()

    @property
    def wants_fixes(self) -> bool:
        return bool(self._fix_listeners)

    def read_comments(self, raw: RawBatch) -> IgnoredByLine:
        """Notes a batch's comments, and returns what is ignored on its lines."""
        return self._if_heeded(self.suppressions.read(raw))

    def add(self, rule: Rule, found: Iterable[Found]) -> None:
        self.findings.add(rule, found, self._if_heeded(self.suppressions.by_line))

    def pass_on_fixes(self) -> None:
        if self.findings.fixes:
            single, many = self.suppressions.kept_attached, self.suppressions.all_kept_attached
            fixes = [single(f) if isinstance(f, Fix) else many(f) for f in self.findings.fixes]
            self.findings.fixes = []
            for listener in self._fix_listeners:
                listener.note_fixes(fixes)

    def close(self, format: Format[Any] | None, is_all_read: bool) -> frozenset[str]:
        """Applies the comments that are about the whole file, and returns the codes in them."""
        if self._settings.ignore_suppressions:
            return frozenset()
        findings, codes = self.findings, self.suppressions.whole_file
        findings.suppress_everywhere(
            {code for code in codes if not registry.find_rule(code).always}
        )
        for rule in active_rules(format, self._settings, Stage.SUPPRESSIONS) if is_all_read else ():
            used = self.suppressions.with_their_use(findings.suppressed_at, self._settings.rules)
            findings.add(rule, rule.check(used), {})
        return codes

    def with_attached_fix(self, diagnostic: Diagnostic) -> Diagnostic:
        """Only at the end of the file are all its suppression comments known."""
        if diagnostic.fix:
            return replace(diagnostic, fix=self.suppressions.kept_attached(diagnostic.fix))
        return diagnostic

    def _if_heeded(self, ignored: IgnoredByLine) -> IgnoredByLine:
        return {} if self._settings.ignore_suppressions else ignored
