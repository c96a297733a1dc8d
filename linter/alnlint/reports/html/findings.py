"""Chooses the findings that the page shows: a bounded sample for each rule, from many files."""

from collections import Counter, defaultdict
from typing import NamedTuple

from alnlint.checking.result import FileResult
from alnlint.diagnostics import Diagnostic, Severity
from alnlint.framework.picture import Picture

MOST_PER_RULE = 100
# Past those, a rule still has its first finding in each of this many files, with no picture.
MOST_FILES_PER_RULE = 2_000

RuleKey = tuple[Severity, str]  # configs can give one code two severities


class Sampled(NamedTuple):
    rank: int  # among the findings of its rule in its file
    file_number: int
    diagnostic: Diagnostic
    picture: Picture | None


class FindingSample:
    """Prefers each file's first finding to any file's second, and so on."""

    def __init__(self) -> None:
        self._kept: defaultdict[RuleKey, list[Sampled]] = defaultdict(list)

    def add(self, result: FileResult, file_number: int) -> None:
        ranks: Counter[RuleKey] = Counter()
        for found in result.diagnostics:
            key = found.severity, found.code
            if ranks[key] < MOST_PER_RULE:
                picture = result.pictures.get((found.code, found.line, found.column))
                self._kept[key].append(Sampled(ranks[key], file_number, found, picture))
                ranks[key] += 1
        for key in ranks:
            if len(self._kept[key]) > 2 * MOST_FILES_PER_RULE:
                self._kept[key] = self.of(key)

    def of(self, key: RuleKey) -> list[Sampled]:
        """In order of preference."""
        ordered = sorted(self._kept[key], key=lambda s: (s.rank, s.file_number))
        further = ordered[MOST_PER_RULE:MOST_FILES_PER_RULE]
        return ordered[:MOST_PER_RULE] + [s._replace(picture=None) for s in further if s.rank == 0]
