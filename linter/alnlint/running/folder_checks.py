"""Runs the rules that look at several files, once those have been checked."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, Any

from alnlint.checking.collector import FindingCollector
from alnlint.checking.known import fingerprint_of_excerpt, take_out_known
from alnlint.checking.result import COUNTS, FileResult
from alnlint.diagnostics import Severity
from alnlint.errors import describe_os_error
from alnlint.framework import registry
from alnlint.framework.folder import CheckedFile, Comparison, FindingIn, Folder, Remark
from alnlint.framework.rule import Rule, Stage
from alnlint.reading.checksums import checksums_of
from alnlint.reading.manifest import file_key
from alnlint.running.plan import FolderPlan, Plan

if TYPE_CHECKING:
    from alnlint.running.counted_sets import Checker, CountedSets

_Found = list[tuple[Rule, FindingIn]]
_Summer = Callable[[str, frozenset[str]], dict[str, str]]


class FolderChecks:
    def __init__(self, plan: Plan, checksums_of: _Summer = checksums_of) -> None:
        self._plan, self._checksums_of = plan, checksums_of
        self._results: dict[str, FileResult] = {}
        self._failed: set[str] = set()
        # The rules of several formats can share a comparison. A finding is by its file's rule.
        self._comparisons: dict[type[Comparison[Any]], Comparison[Any]] = {}
        self._codes: defaultdict[Comparison[Any], dict[str, str]] = defaultdict(dict)  # by path
        self._found: defaultdict[str, _Found] = defaultdict(list)  # by path
        self._errors: set[tuple[str, str]] = set()  # each path, with a rule that has an error in it
        self._sets: CountedSets | None = None
        if any(task.settings.is_counted for task in plan.tasks):
            from alnlint.running import counted_sets

            self._sets = counted_sets.CountedSets(plan)

    def note(self, result: FileResult) -> None:
        """Takes the result's facts, so that they are not kept for the whole run."""
        self._note_errors(result)
        facts, result.facts = dict(result.facts), {}
        counts = facts.pop(COUNTS, None)
        if self._sets:
            self._sets.note(result, counts)
        for code, own in facts.items():
            settings = self._plan.resolver.settings_for(Path(result.path))
            comparison = self._comparison(code)
            self._codes[comparison][result.path] = code
            self._keep(code, comparison.add(result.path, own, settings))
        if self._plan.roots or self._plan.listed or facts or counts:
            self._results.setdefault(result.path, replace(result, diagnostics=[], counts={}))
            if result.failure:
                self._failed.add(file_key(result.path))

    def finish_sets(self, check: "Checker") -> Iterator[FileResult]:
        """Leaves them in the plan. `check` is for a file that has to be counted again."""
        if self._sets:
            yield from self._sets.finish(check)

    def judge_sets(self) -> Iterator[FileResult]:
        """Runs the rules about sets. It yields only failures, and `results` has their findings."""
        if self._sets:
            yield from self._sets.pair_with_previous()
            for code, found in self._sets.judge():
                self._keep(code, found)

    def results(self) -> Iterator[FileResult]:
        """Further results for files that may have had one already, and for manifests."""
        plan = self._plan
        if plan.roots or any(folder.manifests for folder in plan.folders):
            checked = self._results.items() if plan.listed else ()
            sums = {file_key(path): result.checksums for path, result in checked}
            sums |= plan.sums_in_archives
            yield from self._sum_the_rest(sums)
            self._check([self._folder(planned, sums) for planned in plan.folders])
        for comparison, codes in self._codes.items():
            for found in comparison.finish():
                code = codes.get(found.path) if isinstance(found, FindingIn) else None
                self._keep(code or next(iter(codes.values())), [found])
        for path, in_file in self._found.items():
            if result := self._result(path, in_file):
                self._note_errors(result)
        for path, in_file in sorted(self._found.items()):
            if result := self._result(path, [each for each in in_file if not self._yields(*each)]):
                yield result

    def _note_errors(self, result: FileResult) -> None:
        firsts = (first for _, first in result.counts.values() if first.severity is Severity.ERROR)
        self._errors.update((result.path, first.rule) for first in firsts)
        for code in result.known:
            if (
                self._plan.resolver.settings_for(Path(result.path)).rules.get(code)
                is Severity.ERROR
            ):
                self._errors.add((result.path, registry.find_rule(code).name))

    def _yields(self, rule: Rule, found: FindingIn) -> bool:
        return not self._errors.isdisjoint(product((found.path, *found.involves), rule.yields_to))

    def _comparison(self, code: str) -> Comparison[Any]:
        make = registry.find_rule(code).comparison
        assert make
        if make not in self._comparisons:
            self._comparisons[make] = make()
        return self._comparisons[make]

    def _keep(self, code: str, found: Iterable[FindingIn | Remark]) -> None:
        settings_for = self._plan.resolver.settings_for
        for each in found:
            if isinstance(each, FindingIn):
                self._found[each.path].append((registry.find_rule(code), each))
            elif any(code in settings_for(Path(path)).rules for path in each.paths):
                self._plan.remarks.append(each.message)

    def _folder(self, planned: FolderPlan, sums: dict[str, dict[str, str]]) -> Folder:
        results = [self._results[path] for path in planned.files if path in self._results]
        return Folder(
            path=planned.path,
            files=[CheckedFile(result.path, result.format, result.context) for result in results],
            excluded=planned.excluded,
            manifests=planned.manifests,
            checksums=sums,
            listed_files=self._plan.listed,
            covered_files=self._plan.covered,
        )

    def _sum_the_rest(self, sums: dict[str, dict[str, str]]) -> Iterator[FileResult]:
        """Listed files that the run did not come to: hidden ones, or those in other folders."""
        for key, algorithms in sorted(self._plan.listed.items()):
            if sums.get(key) or key in self._failed:
                continue
            if self._plan.resolver.excludes(Path(key)):
                sums[key] = {}
            elif os.path.isfile(key):
                try:
                    sums[key] = self._checksums_of(key, algorithms)
                except OSError as error:
                    sums[key] = {}
                    yield FileResult(key, failure=describe_os_error(error))

    def _check(self, folders: list[Folder]) -> None:
        settings_for = self._plan.resolver.settings_for
        rules = [r for r in registry.rules().values() if r.stage in (Stage.FOLDER, Stage.RUN)]
        wanted = {rule for rule in rules if rule.default}
        for settings in (settings_for(Path(path)) for path in self._results):
            wanted.update(rule for rule in rules if rule.code in settings.rules)
        for rule in filter(wanted.__contains__, rules):
            for subject in [folders] if rule.stage is Stage.RUN else folders:
                self._keep(rule.code, rule.check(subject))

    def _result(self, path: str, found: _Found) -> FileResult | None:
        """None if the file's own settings and comments leave nothing to say."""
        settings = self._plan.resolver.settings_for(Path(path))
        earlier = self._results.get(path) or FileResult(path)
        findings = FindingCollector(settings, wants_histograms=earlier.lines > 0)
        for rule, each in found:
            if rule.code in settings.rules or rule.syntax:
                findings.add(rule, [each.finding], {})
        findings.suppress_everywhere(earlier.ignored_codes)
        if not (findings.counts or findings.suppressed or findings.unchecked_lines):
            return None
        result = FileResult(path, earlier.format)
        take_out_known(findings, settings, fingerprint_of_excerpt, result, earlier.known)
        result.enter(findings, settings)
        return result
