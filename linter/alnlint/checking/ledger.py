"""Counts every finding of a file, and keeps the first ones of each rule."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import islice

import numpy as np

from alnlint.checking.rule import Rule
from alnlint.checking.suppressions import IgnoredByLine
from alnlint.diagnostics import Fix
from alnlint.findings import Finding, Findings, Found
from alnlint.scanning.arrays import Ints


def lines_of(found: Iterable[Found]) -> Ints:
    found = list(found)
    single = [item.place.line for item in found if isinstance(item, Finding)]
    many = [item.lines for item in found if isinstance(item, Findings)]
    return np.concatenate([np.array(single, np.int64), *many])


def _position(finding: Finding) -> tuple[int, int, int, str]:
    place = finding.place
    return place.line, place.column, place.byte_offset or 0, finding.message


class Ledger:
    def __init__(self, limit: int, wants_fixes: bool = False) -> None:
        self.limit = limit or None
        self.counts: Counter[str] = Counter()
        self.kept: defaultdict[str, list[Finding]] = defaultdict(list)
        # When fixing, every fix is wanted, not only those of the findings that are listed.
        self.fixes: list[tuple[str, Fix]] | None = [] if wants_fixes else None

    def add(
        self,
        rule: Rule,
        found: Iterable[Found],
        ignored: IgnoredByLine,
        silenced: Ints | None = None,
    ) -> None:
        """Enters a rule's findings, but for those on ignored or silenced lines."""
        quiet: set[int] | None = None if silenced is None else set(silenced.tolist())

        def is_off(line: int) -> bool:
            if quiet and line in quiet:
                return True
            return not rule.always and rule.code in ignored.get(line, ())

        for item in found:
            if isinstance(item, Finding):
                if not is_off(item.place.line):
                    self._enter(rule, 1, [item])
            elif len(item.lines):
                numbers: range | list[int] = range(len(item.lines))
                if quiet or ignored:
                    numbers = [n for n, line in enumerate(item.lines.tolist()) if not is_off(line)]
                needed = None if self.fixes is not None and rule.fix else self.limit
                self._enter(rule, len(numbers), list(map(item.build, islice(numbers, needed))))

    def merge(self, other: "Ledger") -> None:
        self.counts.update(other.counts)
        for code, findings in other.kept.items():
            self._keep(code, findings)
        if self.fixes is not None and other.fixes:
            self.fixes += other.fixes

    def drop(self, code: str) -> None:
        self.counts.pop(code, None)
        self.kept.pop(code, None)

    def listed(self, code: str) -> list[Finding]:
        return sorted(self.kept[code], key=_position)[: self.limit]

    def _enter(self, rule: Rule, count: int, findings: list[Finding]) -> None:
        if count:
            self.counts[rule.code] += count
            self._keep(rule.code, findings)
            if self.fixes is not None:
                self.fixes += [(rule.code, finding.fix) for finding in findings if finding.fix]

    def _keep(self, code: str, findings: list[Finding]) -> None:
        self.kept[code] += findings
        if self.limit and len(self.kept[code]) > 2 * self.limit:
            self.kept[code] = self.listed(code)
