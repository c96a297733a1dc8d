"""`--write-baseline`: puts what a run has found in place of the entries that it has covered."""

from collections import defaultdict
from collections.abc import Generator, Iterable
from pathlib import Path

from alnlint.checking.known import size_of
from alnlint.checking.result import FileResult
from alnlint.cli.outputs import writing
from alnlint.config.baseline import Baseline
from alnlint.framework import registry
from alnlint.framework.settings import MOST_FINGERPRINTS, Entry
from alnlint.running.plan import Plan


def recording(
    results: Iterable[FileResult], plan: Plan, path: str
) -> Generator[FileResult, None, None]:
    """Passes the results on, and then writes the baseline."""
    update = _Update(Baseline(Path(path), may_be_new=True), plan)
    with writing(path) as stream:
        for result in results:
            update.note(result)
            yield result
        # A run can take hours, in which others may have written their entries.
        stream.write(update.applied_to(Baseline(Path(path), may_be_new=True)).text())


class _Update:
    """Its files go by `Baseline.location`."""

    def __init__(self, baseline: Baseline, plan: Plan) -> None:
        self._location, self._plan = baseline.location, plan
        self._found: defaultdict[Path, dict[str, Entry]] = defaultdict(dict)  # for each checked
        self._not_read_whole: set[Path] = set()  # files, folders and archives

    def note(self, result: FileResult) -> None:
        location = self._location(Path(result.path))
        if result.failure or result.skipped or result.is_damaged:
            self._not_read_whole.add(location)
        found = self._found[location]
        for code, entry in result.recorded.items():
            found[code] = _joined(found[code], entry) if code in found else entry

    def applied_to(self, baseline: Baseline) -> Baseline:
        roots = {self._location(Path(root, "any")).parent for root in self._plan.roots}
        for file in baseline.files.keys() | self._found.keys():
            old, found = baseline.files.get(file, {}), self._found.get(file, {})
            around = (file, *file.parents)
            is_in_root = not roots.isdisjoint(around)
            if not self._not_read_whole.isdisjoint(around):
                baseline.files[file] = {**found, **old}
            elif file in self._found or (is_in_root and file.exists()):
                checked = self._checked_codes(file, is_in_root) if old else set()
                baseline.files[file] = {c: old[c] for c in old.keys() - checked} | found
            elif is_in_root:
                del baseline.files[file]
        return baseline

    def _checked_codes(self, file: Path, is_in_root: bool) -> set[str]:
        """The rules across files have their say only on a folder."""
        codes = self._plan.resolver.settings_for(file).rules
        return {code for code in codes if is_in_root or not registry.find_rule(code).spans_files}


def _joined(one: Entry, other: Entry) -> Entry:
    """A rule may report both within a file and across files."""
    count = size_of(one) + size_of(other)
    if isinstance(one, list) and isinstance(other, list) and count <= MOST_FINGERPRINTS:
        return sorted(one + other)
    return count
