"""Adds up the counts of a run's files, set by set."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from alnlint.checking.result import COUNTS, FileResult
from alnlint.checking.task import Task
from alnlint.framework import registry
from alnlint.framework.counting import Content
from alnlint.framework.folder import FindingIn, Remark
from alnlint.framework.rule import Stage
from alnlint.framework.sets import CountedSet, EarlierSet, Loss
from alnlint.framework.tally import Tally
from alnlint.running.plan import Plan
from alnlint.wording import escape, plural, quote

Checker = Callable[[Task], Iterator[FileResult]]


class _SetKey(NamedTuple):
    folder: str  # absolute
    part: str
    format: str
    content: Content


class _File(NamedTuple):
    path: str
    task_path: str  # its own, or that of its archive
    reference: str  # against which it was counted; this and the next are in lower case
    species: frozenset[str]


class _Set:
    """A file is counted by itself, so it may take another species for the reference than its set.

    The coverage is therefore kept apart for each, until all files have had their say.
    """

    def __init__(self) -> None:
        self.files: list[_File] = []
        self.totals = Tally()
        self.coverage: defaultdict[str, Tally] = defaultdict(Tally)
        self._species: dict[frozenset[str], frozenset[str]] = {}  # many files share one
        self._named: list[str] = []  # the references that comments name
        self._first: defaultdict[str, int] = defaultdict(int)  # the bases of files' first species

    def add(self, result: FileResult, data: dict[str, Any]) -> None:
        reference, species = data["reference"].lower(), frozenset(map(str.lower, data["species"]))
        self.totals.add_totals(data)
        if data["sequences"]:
            self.coverage[reference].add_coverage(data, len(self.files))
        if data["is_reference_named"]:
            self._named.append(reference)
        if species:
            self._first[data["species"][0].lower()] += data["totals"][0][0]
        species = self._species.setdefault(species, species)
        self.files.append(_File(result.path, result.archive or result.path, reference, species))

    @property
    def is_reference_named(self) -> bool:
        return bool(self._named)

    def reference(self, given: str | None) -> str | None:
        """As the rows spell it. None if it has no row."""
        spellings = {name.lower(): name for name in reversed(self.totals.species)}
        firsts = sorted(self._first, key=lambda name: -self._first[name])
        candidates = [given.lower()] if given else [*self._named, *firsts]
        return next((spellings[name] for name in candidates if name in spellings), None)

    def tally(self, reference: str) -> Tally:
        tally = self.coverage[reference.lower()]
        tally.add_totals(self.totals.to_data())
        tally.join_unknown_lengths()
        return tally


class CountedSets:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._sets: defaultdict[_SetKey, _Set] = defaultdict(_Set)
        self._absent: dict[str, str] = {}  # by a set's path, that it lacks the given reference
        self._unread: list[tuple[str, str | None]] = []  # each file's absolute path and format
        self._tops: defaultdict[str, set[str]] = defaultdict(set)  # what lies right in each archive

    def note(self, result: FileResult, data: dict[str, Any] | None) -> None:
        path = os.path.abspath(result.path)
        if result.failure or result.is_damaged:
            self._unread.append((path, result.format))
        if result.archive and result.skipped != "hidden":
            inside = os.path.relpath(result.path, result.archive)
            self._tops[os.path.abspath(result.archive)].add("".join(inside.partition(os.sep)[:2]))
        if data and result.format:
            key = _SetKey(os.path.dirname(path), data["part"], result.format, data["content"])
            self._sets[key].add(result, data)

    def finish(self, check: Checker) -> Iterator[FileResult]:
        """Leaves the sets in the plan. A reference species that is in none of them is a failure."""
        plan, root = self._plan, self._root()
        keys = sorted(self._sets)
        plan.sets = [self._finished(key, self._sets.pop(key), root, check) for key in keys]
        if any(each.reference and each.content == "species" for each in plan.sets):
            plan.remarks += [f"in {path}, {text}" for path, text in self._absent.items()]
        else:
            yield from (FileResult(path, failure=text) for path, text in self._absent.items())

    def pair_with_previous(self) -> Iterator[FileResult]:
        """A stats file with no set in common with the run is a failure, not a clean result."""
        plan = self._plan
        for path in sorted({task.settings.previous or "" for task in plan.tasks} - {""}):
            from alnlint.framework.previous import open_previous, pair

            sets = [each for each in plan.sets if each.settings.previous == path]
            vanished = pair(sets, earlier := open_previous(path))
            if any(each.earlier for each in sets):
                next((each for each in sets if each.can_be_judged), sets[0]).vanished = vanished
            else:
                reason = (
                    "it has no set in common with this run, going by their folders below the path"
                    f" given: it has {_set_names(earlier)}, and the run has {_set_names(sets)}"
                )
                yield FileResult(path, failure=reason)

    def judge(self) -> Iterator[tuple[str, Iterable[FindingIn | Remark]]]:
        """What each rule about sets finds, with its code. The set keeps its losses."""
        for each in self._plan.sets:
            if (
                isinstance(each.settings.rules, registry.DefaultRules)
                and not each.settings.previous
            ):
                continue  # no rule is due, and importing them all takes time
            for rule in (rule for rule in registry.rules().values() if rule.stage is Stage.SET):
                if rule.code not in each.settings.rules or (
                    rule.default and not each.settings.previous
                ):
                    continue
                if each.can_be_judged:
                    found = list(rule.check(each))
                    each.losses += [(rule.code, one) for one in found if isinstance(one, Loss)]
                    yield rule.code, [one.found if isinstance(one, Loss) else one for one in found]
                else:
                    text = (
                        f"{each.path} was not judged for completeness, since not all could be read"
                    )
                    yield rule.code, [Remark(text, each.files)]

    def _root(self) -> str:
        """What the paths of the run share. An archive of one folder stands for that folder."""
        folders = []
        for path in map(os.path.abspath, self._plan.paths):
            if tops := self._tops.get(path):
                is_one_folder = len(tops) == 1 and min(tops).endswith(os.sep)
                folders.append(os.path.join(path, min(tops)) if is_one_folder else path)
            else:
                folders.append(path if os.path.isdir(path) else os.path.dirname(path))
        return os.path.commonpath(folders or [os.getcwd()])

    def _finished(self, key: _SetKey, own: _Set, root: str, check: Checker) -> CountedSet:
        first = own.files[0].path
        settings = self._plan.resolver.settings_for(Path(first))
        path = first if key.part else os.path.dirname(first) or os.curdir
        reference = own.files[0].reference or None
        if key.content == "species":
            reference = own.reference(given := settings.reference_species)
            if reference:
                self._count_again(own, reference, check)
            elif given:
                self._absent[path] = f"no row is of the reference species {quote(given)}"
        elif key.content == "individuals":
            reference = own.reference(None)
        return CountedSet(
            path=path,
            name=Path(os.path.relpath(key.folder, root), key.part).as_posix(),
            format=key.format,
            content=key.content,
            reference=reference,
            files=[file.path for file in own.files],
            is_whole=not any(_spoils(*unread, key, own) for unread in self._unread),
            tally=own.tally(
                reference if key.content == "species" and reference else own.files[0].reference
            ),
            settings=settings,
        )

    def _count_again(self, own: _Set, reference: str, check: Checker) -> None:
        """The few files that have rows of the set's reference, and took another species for it."""
        lower = reference.lower()
        others = {n: file for n, file in enumerate(own.files) if file.reference != lower}
        due = {file.path: number for number, file in others.items() if lower in file.species}
        task_paths = {others[number].task_path for number in due.values()}
        for task in self._plan.tasks if due else ():
            if task.path in task_paths and task.source.can_be_read_again:
                settings = replace(task.settings, reference_species=reference)
                for result in check(task._replace(settings=settings, is_illustrated=False)):
                    if result.path in due and COUNTS in result.facts:
                        own.coverage[lower].add_coverage(result.facts[COUNTS], due.pop(result.path))
        if (
            strangers := [
                file for file in others.values() if file.species and lower not in file.species
            ]
        ) and not own.is_reference_named:
            self._plan.remarks.append(
                f"{plural(len(strangers), 'file')} with no row of {quote(reference)}, such as"
                f" {strangers[0].path}, added to the species' totals only"
            )
        if due:
            self._unread += [(os.path.abspath(path), None) for path in due]
            self._plan.remarks.append(
                f"{plural(len(due), 'file')} could not be read again to be counted against"
                f" {quote(reference)}; give that with --reference-species"
            )


def _set_names(sets: Sequence[CountedSet | EarlierSet]) -> str:
    names = [f"'{escape(each.name)}' ({each.format})" for each in sets]
    return ", ".join(names[:3]) + (" and more" if names[3:] else "") or "none"


def _spoils(path: str, format: str | None, key: _SetKey, own: _Set) -> bool:
    """Whether a file or archive that could not be read whole may have held a part of the set."""
    if key.part:
        return Path(os.path.abspath(own.files[0].path)).is_relative_to(path)
    is_beside = os.path.dirname(path) == key.folder and format in (None, key.format)
    return is_beside or Path(key.folder).is_relative_to(path)
