"""Checking from Python."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from alnlint.checking import checker
from alnlint.checking.file_or_archive import check_file_or_archive
from alnlint.checking.identify import FormatChoice
from alnlint.checking.task import Task
from alnlint.config.layer import Layer
from alnlint.config.resolver import Resolver
from alnlint.diagnostics import Diagnostic
from alnlint.errors import ConfigError
from alnlint.framework import registry
from alnlint.reading.source import FileSource, Source, TextSource
from alnlint.running.folder_checks import FolderChecks
from alnlint.running.plan import Plan, companion_tasks
from alnlint.wording import encode, quote, series

Names = str | Iterable[str]
PathLike = str | os.PathLike[str]


def check_file(
    path: PathLike,
    format: str | None = None,
    *,
    select: Names | None = None,
    extend_select: Names = (),
    ignore: Names = (),
    profile: Names = (),
    reference: PathLike | Iterable[PathLike] = (),
    tree: PathLike | None = None,
    max_per_rule: int | None = None,
    config: PathLike | None = None,
    ignore_suppressions: bool = False,
    baseline: PathLike | None = None,
) -> list[Diagnostic]:
    """The diagnostics for a file, plain or compressed, and for its companions.

    For a tar archive they are those of its members, and of the rules about folders.

    The options are those of `alnlint check`, but a config file is read only if `config` names it.
    Raises ConfigError for a bad option, and OSError if a file cannot be read.
    """
    resolver = _resolver(
        format,
        select,
        extend_select,
        ignore,
        profile,
        reference,
        tree,
        max_per_rule,
        config,
        ignore_suppressions,
        baseline,
    )
    return _diagnostics(FileSource.at(path), resolver, format)


def check_text(
    text: str | bytes,
    format: str | None = None,
    *,
    path: str = "<text>",
    select: Names | None = None,
    extend_select: Names = (),
    ignore: Names = (),
    profile: Names = (),
    reference: PathLike | Iterable[PathLike] = (),
    tree: PathLike | None = None,
    max_per_rule: int | None = None,
    config: PathLike | None = None,
    ignore_suppressions: bool = False,
    baseline: PathLike | None = None,
) -> list[Diagnostic]:
    """The diagnostics for the content of a file, as `check_file` gives them. `path` names it."""
    resolver = _resolver(
        format,
        select,
        extend_select,
        ignore,
        profile,
        reference,
        tree,
        max_per_rule,
        config,
        ignore_suppressions,
        baseline,
    )
    source = TextSource(path, None, encode(text) if isinstance(text, str) else text)
    return _diagnostics(source, resolver, format)


def stats(
    paths: PathLike | Iterable[PathLike],
    format: str | None = None,
    *,
    reference_species: str | None = None,
    config: PathLike | None = None,
) -> dict[str, Any]:
    """The counts of files, folders and archives, as `alnlint stats --output-format json` has them.

    Raises OSError if a path cannot be read or has nothing to count, ValueError if a file cannot be
    counted whole, and ConfigError for a bad option.
    """
    from alnlint.framework.sets import SCHEMA_VERSION
    from alnlint.running.dispatch import Dispatcher
    from alnlint.running.progress import Progress
    from alnlint.running.stats import count_plan

    _require_known(format)
    flags = Layer(is_counted=True, reference_species=reference_species)
    resolver = Resolver(flags, Path(config) if config else None, isolated=True)
    given = [paths] if isinstance(paths, str | os.PathLike) else paths
    plan = Plan([os.fspath(path) for path in given], resolver, format)
    failures, faults = count_plan(plan, Dispatcher(None, Progress(None, None)))
    if failures or faults:
        raise OSError(failures[0]) if failures else ValueError(faults[0])
    sets = [
        each.record() | {"sequences": list(map(each.sequence_record, each.tally.sequences))}
        for each in plan.sets
    ]
    return {"schema_version": SCHEMA_VERSION, "sets": sets}


def _require_known(format: str | None) -> None:
    if format is not None and format not in registry.format_names():
        raise ConfigError(f"format must be {series(registry.format_names())}, not {quote(format)}")


def _diagnostics(source: Source, resolver: Resolver, format: str | None) -> list[Diagnostic]:
    file = Path(source.path)
    settings, options = resolver.settings_for(file), resolver.path_options(file)
    task = Task(source, settings, FormatChoice(format), path_options=options)
    results = list(check_file_or_archive(task))
    results += map(checker.check_file, companion_tasks(results[-1], resolver))
    if results[0].archive or settings.is_counted:
        plan = Plan([], resolver)
        plan.paths, plan.tasks = [source.path], [task]
        folders = FolderChecks(plan)
        for result in results:
            plan.note_archive(result)
            folders.note(result)
        for failed in (*folders.finish_sets(check_file_or_archive), *folders.judge_sets()):
            raise ConfigError(f"{failed.path}: {failed.failure}")
        results += folders.results()
    return [found for result in results for found in result.diagnostics]


def _resolver(
    format: str | None,
    select: Names | None,
    extend_select: Names,
    ignore: Names,
    profile: Names,
    reference: PathLike | Iterable[PathLike],
    tree: PathLike | None,
    max_per_rule: int | None,
    config: PathLike | None,
    ignore_suppressions: bool,
    baseline: PathLike | None,
) -> Resolver:
    _require_known(format)
    if max_per_rule is not None and max_per_rule < 0:
        raise ConfigError("max_per_rule must be 0 or more")
    paths = [reference] if isinstance(reference, str | os.PathLike) else reference
    options = Layer(
        select=None if select is None else _names(select),
        extend_select=_names(extend_select),
        ignore=_names(ignore),
        profile=_names(profile),
        reference=[os.fspath(path) for path in paths],
        tree=None if tree is None else os.fspath(tree),
        max_per_rule=max_per_rule,
        ignore_suppressions=ignore_suppressions,
        baseline=None if baseline is None else os.fspath(baseline),
    )
    return Resolver(options, Path(config) if config else None, isolated=True)


def _names(names: Names) -> list[str]:
    return names.replace(",", " ").split() if isinstance(names, str) else list(names)
