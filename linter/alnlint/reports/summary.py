"""The totals of a run."""

from collections import Counter
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from alnlint.checking.result import FileResult, RuleCount
from alnlint.diagnostics import Severity
from alnlint.wording import plural

if TYPE_CHECKING:
    from alnlint.framework.sets import CountedSet


def known_clause(count: int) -> str:
    return f"{plural(count, 'finding')} known from the baseline"


@dataclass(eq=False, repr=False)
class Totals:
    """Of one file, or of all."""

    format: str | None = None
    lines: int = 0
    blocks: int = 0
    bytes: int = 0
    errors: int = 0
    warnings: int = 0
    not_listed: int = 0
    suppressed: int = 0
    unchecked_lines: int = 0
    known: int = 0

    def add(self, result: FileResult) -> None:
        self.lines += result.lines
        self.blocks += result.blocks
        self.bytes += result.stored_bytes
        self.errors += result.total(Severity.ERROR)
        self.warnings += result.total(Severity.WARNING)
        self.not_listed += result.not_listed
        self.suppressed += result.suppressed
        self.unchecked_lines += result.unchecked_lines
        self.known += sum(result.known.values())


@dataclass(eq=False, repr=False)
class Summary:
    """It grows as the results come in."""

    covers_folders: bool = False
    total: Totals = field(default_factory=Totals)
    files: dict[str, Totals] = field(default_factory=dict)
    skipped: dict[str, str] = field(default_factory=dict)  # why, by path
    failures: list[tuple[str, str]] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # clauses about what was not checked
    sets: "list[CountedSet]" = field(default_factory=list)  # if the run counts
    fails: bool = False
    fixed: int = 0
    cached: int = 0  # of the files
    fixable: Counter[str] = field(default_factory=Counter)  # by "safe" and "unsafe"
    _by_rule: dict[tuple[str, Severity], RuleCount] = field(default_factory=dict)

    def add(self, result: FileResult) -> None:
        if result.failure:
            self.failures.append((result.path, result.failure))
        elif result.skipped:
            self.skipped[result.path] = result.skipped
        else:
            self.files.setdefault(result.path, Totals(result.format)).add(result)
            self.total.add(replace(result, stored_bytes=0) if result.archive else result)
            self.fails |= result.fails
            self.fixed += result.fixed
            self.cached += result.is_cached
            self.fixable.update(result.fixable)
            for code, (count, first) in result.counts.items():
                so_far = self._by_rule.get((code, first.severity), RuleCount(0, first))
                self._by_rule[code, first.severity] = RuleCount(so_far.total + count, so_far.first)

    @property
    def rules(self) -> list[RuleCount]:
        """Errors first, then by count."""
        return sorted(
            self._by_rule.values(), key=lambda r: (r.first.severity, -r.total, r.first.code)
        )

    @property
    def left_out(self) -> list[str]:
        """A clause for each thing that the run has kept from its verdict."""
        suppressed, lines = self.total.suppressed, self.total.unchecked_lines
        clauses = [f"{plural(suppressed, 'finding')} suppressed"] if suppressed else []
        if self.total.known:
            clauses.append(known_clause(self.total.known))
        if lines:
            clauses.append(f"{plural(lines, 'line')} could not be checked (ignored syntax errors)")
        return clauses

    @property
    def exit_status(self) -> int:
        return 2 if self.failures else int(self.fails)
