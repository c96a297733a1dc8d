"""Bases for rules that can say nothing until they have seen a whole file, or all files."""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator

from alnlint.framework.folder import Comparison, Facts, FindingIn
from alnlint.framework.rule import FileRule, Summary
from alnlint.framework.settings import Settings


class WholeFileRule(FileRule[Summary]):
    """Keeps the summary of every batch. A subclass gives `summarise`, and `finish` or `facts`."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.summaries: list[Summary] = []

    def add(self, summary: Summary) -> tuple[()]:
        self.summaries.append(summary)
        return ()


class GroupComparison(Comparison[Facts]):
    """Compares the files of each group. A subclass gives `group_of` and `judge`."""

    def __init__(self) -> None:
        self._groups: defaultdict[Hashable, dict[str, Facts]] = defaultdict(dict)

    @staticmethod
    @abstractmethod
    def group_of(path: str, /) -> Hashable: ...

    @abstractmethod
    def judge(self, files: dict[str, Facts]) -> Iterable[FindingIn]:
        """`files` has the facts of one group, by path."""

    def add(self, path: str, facts: Facts, settings: Settings) -> tuple[()]:
        self._groups[self.group_of(path)][path] = facts
        return ()

    def finish(self) -> Iterator[FindingIn]:
        for files in self._groups.values():
            yield from self.judge(files)
