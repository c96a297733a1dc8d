"""Runs the rules that look at whole folders, once their files have been checked."""

import os
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from alnlint.checking.collector import FindingCollector
from alnlint.checking.result import FileResult
from alnlint.errors import describe_os_error
from alnlint.framework import registry
from alnlint.framework.folder import CheckedFile, Folder
from alnlint.framework.rule import Stage
from alnlint.reading.checksums import checksums_of
from alnlint.reading.manifest import file_key
from alnlint.running.plan import Plan


class FolderChecks:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._results: dict[str, FileResult] = {}
        self._failed: set[str] = set()

    def note(self, result: FileResult) -> None:
        if self._plan.roots or self._plan.listed:
            self._results.setdefault(result.path, replace(result, diagnostics=[], counts={}))
            if result.failure:
                self._failed.add(file_key(result.path))

    def results(self) -> Iterator[FileResult]:
        """Further results for files that may have had one already, and for manifests."""
        plan = self._plan
        if not plan.roots and not any(folder.manifests for folder in plan.folders):
            return
        sums = {file_key(path): result.checksums for path, result in self._results.items()}
        yield from self._sum_the_rest(sums)
        for planned in plan.folders:
            results = [self._results[path] for path in planned.files if path in self._results]
            files = [CheckedFile(result.path, result.format, result.context) for result in results]
            folder = Folder(
                files, planned.excluded, planned.manifests, sums, plan.listed, plan.covered
            )
            yield from self._check(folder)

    def _sum_the_rest(self, sums: dict[str, dict[str, str]]) -> Iterator[FileResult]:
        """Listed files that the run did not come to: hidden ones, or those in other folders."""
        for key, algorithms in sorted(self._plan.listed.items()):
            if sums.get(key) or key in self._failed:
                continue
            if self._plan.resolver.excludes(Path(key)):
                sums[key] = {}
            elif os.path.isfile(key):
                try:
                    sums[key] = checksums_of(key, algorithms)
                except OSError as error:
                    sums[key] = {}
                    yield FileResult(key, failure=describe_os_error(error))

    def _check(self, folder: Folder) -> Iterator[FileResult]:
        found = defaultdict(list)
        for rule in registry.rules().values():
            if rule.stage is Stage.FOLDER:
                for path, finding in rule.check(folder):
                    found[path].append((rule, finding))
        for path, in_file in sorted(found.items()):
            settings = self._plan.resolver.settings_for(Path(path))
            earlier = self._results.get(path) or FileResult(path)
            findings = FindingCollector(settings)
            for rule, finding in in_file:
                if rule.code in settings.rules or rule.syntax:
                    findings.add(rule, [finding], {})
            for code in earlier.ignored_codes:
                findings.suppress_everywhere(code)
            if findings.counts or findings.suppressed or findings.unchecked_lines:
                result = FileResult(path, earlier.format)
                result.enter(findings, settings)
                yield result
