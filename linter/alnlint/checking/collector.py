"""Counts every finding of a file, and keeps the first ones of each rule."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Container, Iterable, Mapping
from math import inf
from types import MappingProxyType

import numpy as np

from alnlint.checking.line_histogram import LineHistogram
from alnlint.checking.line_ranges import LineRanges
from alnlint.checking.suppressions import IgnoredByLine
from alnlint.diagnostics import Severity
from alnlint.findings import WHOLE_FILE, Finding, Findings, Found, Unchecked
from alnlint.framework.edit_table import Fixes
from alnlint.framework.rule import Rule
from alnlint.framework.settings import MOST_FINGERPRINTS, Settings
from alnlint.scanning.arrays import Ints, Mask

_Ahead = list[tuple[str, LineRanges]]  # rule codes, each with the lines on which it has the say
# A finding that a baseline knows is recognised behind this many new ones of its rule.
_MOST_NEW_AHEAD = 1000


def lines_of(found: Iterable[Found]) -> Ints:
    found = list(found)
    single = [item.place.line for item in found if isinstance(item, Finding)]
    many = [item.lines for item in found if not isinstance(item, Finding)]
    return np.concatenate([np.array(single, np.int64), *many])


def unsuppressed_lines(rule: Rule, found: Iterable[Found], ignored: IgnoredByLine) -> LineRanges:
    lines = lines_of(found)
    suppressed = [line for line, codes in ignored.items() if rule.code in codes]
    lines = np.sort(lines[~np.isin(lines, suppressed)])
    return LineRanges(lines, lines)


def _safety(safe: bool) -> str:
    return "safe" if safe else "unsafe"


def _position(finding: Finding) -> tuple[int, int, int, str]:
    place = finding.place
    return place.line, place.column, place.byte_offset or 0, finding.message


class FindingCollector:
    def __init__(
        self, settings: Settings, wants_fixes: bool = False, wants_histograms: bool = False
    ) -> None:
        self._settings, self._severities = settings, settings.rules
        self._limit = settings.max_per_rule or None
        self.listed_earlier: Container[str] = ()  # the codes whose lists earlier batches filled
        self.open_line = 0  # the file's last line, if it has no line end
        # These four are by rule code.
        self.counts: Counter[str] = Counter()
        self.fixable: defaultdict[str, Counter[str]] = defaultdict(Counter)  # then by safety
        self._kept: defaultdict[str, list[Finding]] = defaultdict(list)
        self.truncations: defaultdict[str, list[Finding]] = defaultdict(list)
        self.suppressed = 0
        self.suppressed_at: set[tuple[int, str]] = set()  # line (0 for the whole file) and code
        # The findings that have yielded to a rule, by its code. A comment at the very end of the
        # file may yet suppress that rule, and they are then due.
        self._held: dict[str, FindingCollector] = {}
        # By code, the lines on which a rule's findings stand for those of all others.
        self._accidents: dict[str, LineRanges] = {}
        self._unchecked: list[Ints] = []
        self._unchecked_in_merged = 0
        # When fixing, every fix is wanted, not only those of the findings that are listed.
        self.fixes: Fixes | None = [] if wants_fixes else None
        self.histograms = (
            defaultdict[str, LineHistogram](LineHistogram) if wants_histograms else None
        )

    @property
    def unchecked_lines(self) -> int:
        """The lines with a syntax error whose rule is off."""
        own = len(np.unique(np.concatenate(self._unchecked))) if self._unchecked else 0
        return own + self._unchecked_in_merged

    def add(
        self,
        rule: Rule,
        found: Iterable[Found],
        ignored: IgnoredByLine,
        ahead: Mapping[str, LineRanges] = MappingProxyType({}),
    ) -> None:
        """Enters a rule's findings. Those on `ignored` lines are counted as suppressed.

        `ahead` has, by code, the lines on which the rules that this one yields to have reported.
        A rule that is off, or less severe, keeps nothing from being reported.
        """
        if rule.code not in self._severities:
            if len(lines := lines_of(found)):
                self._unchecked.append(lines)
            return
        enough = {Severity.ERROR, self._severities[rule.code]}
        rivals = [pair for pair in ahead.items() if self._severities.get(pair[0]) in enough]
        accidents = [
            (code, lines)
            for code, lines in self._accidents.items()
            if self._severities[code] in enough and code != rule.code and not rule.always
        ]
        for item in found:
            if isinstance(item, Finding):
                is_about_file = item.is_truncation or item.place == WHOLE_FILE
                self._add_one(rule, item, ignored, rivals if is_about_file else rivals + accidents)
            elif not isinstance(item, Unchecked) and len(item.lines):
                self._add_many(rule, item, ignored, rivals + accidents)

    def _add_one(
        self,
        rule: Rule,
        finding: Finding,
        ignored: IgnoredByLine,
        ahead: _Ahead,
        is_in_bulk: bool = False,
    ) -> None:
        line = finding.place.line
        for code, lines in ahead:
            if lines.hold(np.array([line]))[0]:
                return self._held_by(code).add(rule, [finding._replace(fix=None)], ignored)
        if line == self.open_line:
            finding = _on_open_line(rule, finding)
        if finding.is_truncation:
            self.truncations[rule.code].append(finding)
        elif self._suppresses(rule, line, ignored):
            return None
        self._enter(rule, [finding], count=1)
        self._note_line(rule.code, finding)
        if fix := finding.fix:
            self.fixable[rule.code][_safety(fix.safe)] += 1
            if not is_in_bulk:
                self._note_fixes(rule, fix.safe, lambda: [fix])
        return None

    def _add_many(
        self, rule: Rule, findings: Findings, ignored: IgnoredByLine, ahead: _Ahead
    ) -> None:
        for code, lines in ahead:
            if (is_held := lines.hold(findings.lines)).any():
                held = _without_fixes(findings.take(is_held.nonzero()[0]))
                self._held_by(code).add(rule, [held], ignored)
                findings = findings.take((~is_held).nonzero()[0])
        is_open = findings.lines == self.open_line
        for number in is_open.nonzero()[0].tolist():
            self._add_one(rule, findings.build(number), ignored, [], bool(findings.bulk_fix))
        is_kept = ~is_open
        for number in np.isin(findings.lines, [*ignored]).nonzero()[0].tolist() if ignored else ():
            if is_kept[number] and self._suppresses(rule, int(findings.lines[number]), ignored):
                is_kept[number] = False
        numbers = is_kept.nonzero()[0]
        if findings.last_lines is not None:
            is_reported = is_kept | is_open
            covered = LineRanges(findings.lines[is_reported], findings.last_lines[is_reported])
            self._note_accidents(rule.code, covered)
        most = 0 if rule.code in self.listed_earlier else self._most_kept(rule.code)
        first = numbers[:most].tolist()
        self._enter(rule, list(map(findings.build, first)), len(numbers))
        if rule.fix:
            is_open &= rule.code not in ignored.get(self.open_line, ())
            self._add_fixes(rule, findings, is_kept, is_open)
        if self.histograms is not None and len(numbers):
            self.histograms[rule.code].add_many(findings.lines[numbers])

    def _add_fixes(self, rule: Rule, findings: Findings, is_kept: Mask, is_open: Mask) -> None:
        """The findings on the open line have been counted one by one."""
        bulk, has_fix = findings.bulk_fix, True if findings.has_fix is None else findings.has_fix
        safe = bulk.safe if bulk else rule.fix == "safe"
        self.fixable[rule.code][_safety(safe)] += int((is_kept & has_fix).sum())
        numbers = ((is_kept | is_open if bulk and safe else is_kept) & has_fix).nonzero()[0]
        if bulk and len(numbers):
            self._note_fixes(rule, safe, lambda: [bulk.of(numbers)])
        elif len(numbers) and self.fixes is not None:
            fixes = [fix for number in numbers.tolist() if (fix := findings.build(number).fix)]
            self.fixes += [fix for fix in fixes if self._settings.fixing.takes(rule.code, fix.safe)]

    def _note_fixes(self, rule: Rule, safe: bool, fixes: Callable[[], Fixes]) -> None:
        if self.fixes is not None and self._settings.fixing.takes(rule.code, safe):
            self.fixes += fixes()

    def _note_accidents(self, code: str, lines: LineRanges) -> None:
        self._accidents[code] = self._accidents[code] + lines if code in self._accidents else lines

    def _held_by(self, code: str) -> "FindingCollector":
        if code not in self._held:
            self._held[code] = FindingCollector(self._settings, False, self.histograms is not None)
        return self._held[code]

    def _note_line(self, code: str, finding: Finding) -> None:
        is_on_a_line = finding.place != WHOLE_FILE and finding.place.byte_offset is None
        if self.histograms is not None and is_on_a_line:
            self.histograms[code].add(finding.place.line)

    def _suppresses(self, rule: Rule, line: int, ignored: IgnoredByLine) -> bool:
        if rule.always or rule.code not in ignored.get(line, ()):
            return False
        self.suppressed += 1
        self.suppressed_at.add((line, rule.code))
        return True

    def suppress_everywhere(self, codes: Collection[str]) -> None:
        """Leaves only these rules' truncations, and enters what had yielded to them."""
        for code in sorted(self._held.keys() & codes):
            self.merge(self._held.pop(code))
        for code in codes:
            self._suppress_everywhere(code)

    def _suppress_everywhere(self, code: str) -> None:
        if others := self.without_truncations(code)[0]:
            self.suppressed += others
            self.suppressed_at.add((0, code))
            self.take_out(code, others, [])

    def without_truncations(self, code: str) -> tuple[int, list[Finding]]:
        """How many other findings a rule has, and the first of them."""
        cuts = [finding.place.line for finding in self.truncations.get(code, [])]
        first = [finding for finding in self._first(code) if finding.place.line not in cuts]
        return self.counts[code] - len(cuts), first

    def take_out(self, code: str, count: int, left: list[Finding]) -> None:
        """Drops `count` of a rule's findings. Of the first ones, `left` and truncations stay."""
        kept = self._kept[code] = left + self.truncations.get(code, [])
        self.counts[code] -= count
        self.fixable[code] &= Counter(safe=self.counts[code], unsafe=self.counts[code])
        if self.counts[code] == len(kept):
            self.fixable[code] = Counter(_safety(each.fix.safe) for each in left if each.fix)
            if self.histograms is not None:
                self.histograms.pop(code, None)
            for finding in kept:
                self._note_line(code, finding)
        if not kept:
            del self.counts[code]

    def merge(self, other: "FindingCollector") -> None:
        self.counts.update(other.counts)
        for code, counts in other.fixable.items():
            self.fixable[code].update(counts)
        for code, findings in other._kept.items():
            self._keep(code, findings)
        for code, findings in other.truncations.items():
            self.truncations[code] += findings
        for code, lines in other._accidents.items():
            self._note_accidents(code, lines)
        for code, held in other._held.items():
            self._held_by(code).merge(held)
        self.suppressed += other.suppressed
        self.suppressed_at |= other.suppressed_at
        self._unchecked_in_merged += other.unchecked_lines
        if self.fixes is not None and other.fixes:
            self.fixes += other.fixes
        if self.histograms is not None and other.histograms:
            for code, histogram in other.histograms.items():
                self.histograms[code].merge(histogram)

    def reword(self, code: str, reword: Callable[[list[Finding]], list[Finding]]) -> None:
        """Has some findings of a rule, those that may get listed, put into other words."""
        if code in self.counts:
            self._kept[code] = reword(self._kept[code])

    def listed(self, code: str) -> list[Finding]:
        return self._first(code)[: self._limit]

    def full_lists(self) -> frozenset[str]:
        """The codes of which no later finding will be kept, or need be put into words."""
        return frozenset(
            code for code, kept in self._kept.items() if len(kept) >= (self._most_kept(code) or inf)
        )

    def _first(self, code: str) -> list[Finding]:
        return sorted(self._kept[code], key=_position)[: self._most_kept(code)]

    def _most_kept(self, code: str) -> int | None:
        """More than get listed, if a baseline is to tell them apart."""
        if self._limit and isinstance(entry := self._settings.own_entries.get(code), list):
            return self._limit + len(entry) + _MOST_NEW_AHEAD
        if self._limit and self._settings.records_baseline:
            return self._limit + MOST_FINGERPRINTS
        return self._limit

    def _enter(self, rule: Rule, findings: list[Finding], count: int) -> None:
        if count:
            self.counts[rule.code] += count
            self._keep(rule.code, findings)

    def _keep(self, code: str, findings: list[Finding]) -> None:
        self._kept[code] += findings
        if (most := self._most_kept(code)) and len(self._kept[code]) > 2 * most:
            self._kept[code] = self._first(code)


def _without_fixes(findings: Findings) -> Findings:
    """Fixes are passed on batch by batch, so it is too late for those of a finding that is held."""
    has_fix = np.zeros(len(findings.lines), np.bool_)
    return Findings(findings.lines, lambda i: findings.build(i)._replace(fix=None), has_fix)


def _on_open_line(rule: Rule, finding: Finding) -> Finding:
    """An error on a last line with no line end may come from a cut, which no fix may hide."""
    if finding.fix and not finding.fix.safe:
        finding = finding._replace(fix=None)
    if rule.severity is not Severity.ERROR or finding.place == WHOLE_FILE:
        return finding
    note = f"the file ends in line {finding.place.line} with no line end, so it may be truncated"
    return finding._replace(
        help=f"{note}; {finding.help}" if finding.help else note,
        is_truncation=finding.is_truncation or (rule.default and not finding.fix),
    )
