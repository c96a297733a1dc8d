"""Runs the rules that look at whole folders, once their files have been checked."""

import hashlib
import os
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from alnlint.checking import registry
from alnlint.checking.folder import Folder
from alnlint.checking.ledger import Ledger
from alnlint.checking.result import FileResult
from alnlint.checking.rule import Stage
from alnlint.errors import describe_os_error
from alnlint.reading.manifest import file_key
from alnlint.reading.unchanged import open_unchanged
from alnlint.running.plan import Plan


class FolderChecks:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._results: dict[str, FileResult] = {}

    def note(self, result: FileResult) -> None:
        if self._plan.roots or self._plan.listed:
            self._results[result.path] = replace(result, diagnostics=[], counts={})

    def results(self) -> Iterator[FileResult]:
        """Further results for files that may have had one already, and for manifests."""
        plan = self._plan
        if not plan.roots and not any(folder.manifests for folder in plan.folders):
            return
        sums = {file_key(path): result.md5 for path, result in self._results.items()}
        yield from self._sum_the_rest(sums)
        for planned in plan.folders:
            results = [self._results[path] for path in planned.files if path in self._results]
            folder = Folder(results, planned.excluded, planned.manifests, sums, plan.listed)
            yield from self._check(folder)

    def _sum_the_rest(self, sums: dict[str, str | None]) -> Iterator[FileResult]:
        """Listed files that the run did not come to: hidden ones, or those in other folders."""
        for key in sorted(self._plan.listed - sums.keys()):
            if self._plan.resolver.excludes(Path(key)):
                sums[key] = None
            elif os.path.isfile(key):
                try:
                    with open_unchanged(key) as stream:
                        sums[key] = hashlib.file_digest(stream, _md5).hexdigest()
                except OSError as error:
                    sums[key] = None
                    yield FileResult(key, failure=describe_os_error(error))

    def _check(self, folder: Folder) -> Iterator[FileResult]:
        found = defaultdict(list)
        for rule in registry.rules().values():
            if rule.stage is Stage.FOLDER:
                for path, finding in rule.check(folder):
                    found[path].append((rule, finding))
        for path, findings in sorted(found.items()):
            settings = self._plan.resolver.settings_for(Path(path))
            earlier = self._results.get(path) or FileResult(path)
            ledger = Ledger(settings.max_per_rule)
            for rule, finding in findings:
                if rule.code in settings.rules and rule.code not in earlier.ignored_codes:
                    ledger.add(rule, [finding], {})
            if ledger.counts:
                result = FileResult(path, earlier.format)
                result.enter(ledger, settings)
                yield result


def _md5() -> "hashlib._Hash":
    return hashlib.md5(usedforsecurity=False)
