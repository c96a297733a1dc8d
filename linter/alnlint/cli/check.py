"""`alnlint check`."""

import os
import re
import shlex
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, closing
from pathlib import Path

from alnlint.checking.result import FileResult
from alnlint.cli.describe import file_notice, settings_lines
from alnlint.cli.notices import notify
from alnlint.cli.outputs import open_reporters
from alnlint.config.layer import Layer
from alnlint.config.resolver import Resolver
from alnlint.errors import ConfigError
from alnlint.reports import FOR_TERMINALS, OF_COUNTS
from alnlint.reports.summary import Summary
from alnlint.reports.terminal import fixable_hints, skipped_lines
from alnlint.running.cores import usable_cores
from alnlint.running.dispatch import Dispatcher, estimated_text
from alnlint.running.plan import STANDARD_INPUT, Plan
from alnlint.running.progress import Progress
from alnlint.running.runner import Fixer, run_plan
from alnlint.running.workers import LocalWorkers, Workers
from alnlint.scanning.grammar import COMPILED
from alnlint.wording import escape, plural, without_ci_commands

_SLOW_IF_INTERPRETED = 2_000_000
_URL = re.compile(r"(https?|ftps?)://", re.I)


def check(options: Namespace) -> int:
    plan = _plan(options)
    _fill_in_from_config(options, plan.resolver)
    if options.show_settings:
        print(without_ci_commands("\n".join(map(escape, settings_lines(plan, options)))))
        return 0
    sizes = [task.source.size for task in plan.tasks]
    total = None if None in sizes else sum(filter(None, sizes))
    progress = Progress(None if options.no_progress or options.quiet else sys.stderr, total)
    if not COMPILED and sum(map(estimated_text, plan.tasks)) > _SLOW_IF_INTERPRETED:
        notify("the scanner is not compiled, so this will be slow; reinstall with a C compiler")
    summary = Summary()
    with ExitStack() as stack:
        reporters = open_reporters(options, plan, stack)
        stack.callback(progress.clear)
        workers = open_workers(options)
        if workers:
            stack.callback(workers.close)
        dispatcher = _dispatcher(options, workers, progress, stack)
        is_illustrated = any(reporter.is_illustrated for reporter in reporters)
        results = run_plan(plan, dispatcher, _fixer(options, dispatcher), is_illustrated)
        results = _noting_empty_folders(map(_explaining_url, results), plan)
        if options.write_baseline:
            from alnlint.cli.baseline_update import recording

            results = stack.enter_context(closing(recording(results, plan, options.write_baseline)))
        for reporter in reporters:
            reporter.start()
        for result in results:
            if result.diagnostics or result.failure or options.verbose:
                progress.clear()
            if options.verbose and not result.failure and result.path not in summary.files:
                notify(file_notice(result, plan.resolver))
            summary.add(result)
            if result.failure:
                notify(f"error: {result.path}: {result.failure}")
            for reporter in reporters:
                reporter.add(result)
            sys.stdout.flush()
        progress.clear()
        summary.covers_folders = bool(plan.roots)
        summary.sets = plan.sets
        summary.remarks = list(dict.fromkeys(plan.remarks))
        for reporter in reporters:
            reporter.finish(summary)
    # Even a quiet run says what it has kept from its verdict.
    notices = [*plan.resolver.notices, *dispatcher.notices, *_unsaid(summary, options)]
    for notice in summary.left_out if options.quiet else notices:
        notify(notice)
    return summary.exit_status or int(options.diff and summary.fixed > 0)


def _unsaid(summary: Summary, options: Namespace) -> Iterator[str]:
    """What the user must know, and the report on standard output has no place for."""
    shown = None if options.diff else options.output_format
    has_totals = shown == "json" or (shown in FOR_TERMINALS and summary.covers_folders)
    if not has_totals:
        yield from [] if shown == "full" else summary.left_out
        yield from skipped_lines(summary)
        yield from summary.remarks
    if summary.total.not_listed and shown == "jsonl" and not options.statistics:
        yield f"{summary.total.not_listed} more findings not listed (--max-per-rule 0 lists all)"
    if options.diff and summary.fails:
        total = summary.total
        found = f"found {plural(total.errors, 'error')} and {plural(total.warnings, 'warning')}"
        yield "; ".join([found, *fixable_hints(summary), "run without --diff to see them"])


def _plan(options: Namespace) -> Plan:
    paths = options.paths = options.paths or [
        STANDARD_INPUT if options.stdin_filename else os.curdir
    ]
    if options.stdin_filename and STANDARD_INPUT not in paths:
        raise ConfigError("--stdin-filename needs - among the paths")
    if (options.fix or options.diff) and STANDARD_INPUT in paths:
        raise ConfigError("--fix and --diff work on files, not on standard input")
    if options.unsafe_fixes and not (options.fix or options.diff):
        raise ConfigError("--unsafe-fixes needs --fix or --diff")
    if options.write_baseline and STANDARD_INPUT in paths and not options.stdin_filename:
        raise ConfigError("--write-baseline needs --stdin-filename for standard input")
    if options.write_baseline and options.diff:
        raise ConfigError("--diff changes nothing, so it cannot go with --write-baseline")
    flags = Layer(
        profile=options.profile or (),
        select=options.select,
        extend_select=options.extend_select or (),
        ignore=options.ignore or (),
        exclude=options.exclude,
        fail_on=options.fail_on,
        max_per_rule=options.max_per_rule,
        max_line_bytes=options.max_line_bytes,
        ignore_suppressions=options.ignore_suppressions,
        reference=options.reference or (),
        tree=options.tree,
        is_counted=any(name in OF_COUNTS for name, _ in options.report) or None,
        reference_species=options.reference_species,
        previous=options.previous,
        max_loss=options.max_loss,
        baseline=False if options.no_baseline or options.write_baseline else options.baseline,
        records_baseline=bool(options.write_baseline),
        output_format=options.output_format,
        jobs=options.jobs,
        cache=options.cache,
    )
    resolver = Resolver(flags, Path(options.config) if options.config else None, options.isolated)
    plan = Plan(paths, resolver, options.format, options.stdin_filename, options.skip_unknown)
    if options.grammar is not None:
        from alnlint.framework.grammar_format import format_of_grammar

        format = format_of_grammar(Path(options.grammar))
        plan.tasks = [t._replace(format=t.format._replace(from_grammar=format)) for t in plan.tasks]
    return plan


def _fill_in_from_config(options: Namespace, resolver: Resolver) -> None:
    layers = resolver.run_layers(Path(options.paths[0]))
    options.output_format = next(filter(None, (layer.output_format for layer in layers)), "full")
    options.jobs = next(filter(None, (layer.jobs for layer in layers)), None) or usable_cores()
    caches = (layer.root / os.path.expanduser(layer.cache) for layer in layers if layer.cache)
    options.cache = None if options.no_cache or options.fix or options.diff else next(caches, None)


def _explaining_url(result: FileResult) -> FileResult:
    if result.failure and _URL.match(result.path):
        command = f"curl -fsSL {shlex.quote(result.path)} | alnlint check -"
        result.failure = f"alnlint does not download; pipe the file in: {command}"
    return result


def open_workers(options: Namespace) -> Workers | None:
    if options.scheduler:
        from alnlint.running.cluster import ClusterWorkers

        return ClusterWorkers(options.scheduler)
    return LocalWorkers(options.jobs) if options.jobs > 1 else None


def _dispatcher(
    options: Namespace, workers: Workers | None, progress: Progress, stack: ExitStack
) -> Dispatcher:
    if not options.cache:
        return Dispatcher(workers, progress)
    from alnlint.running.cache.dispatch import CachingDispatcher

    return stack.enter_context(closing(CachingDispatcher(workers, progress, options.cache)))


def _fixer(options: Namespace, dispatcher: Dispatcher) -> Fixer | None:
    if not (options.fix or options.diff):
        return None
    from alnlint.fixing.fixer import FileFixer

    def tell(message: str) -> None:
        dispatcher.progress.clear()
        notify(message)

    preview = sys.stdout if options.diff else None
    return FileFixer(options.unsafe_fixes, preview, tell, dispatcher).fix


def _noting_empty_folders(results: Iterator[FileResult], plan: Plan) -> Iterator[FileResult]:
    """A mistyped or unfilled folder must not pass for a sound release."""
    filled: set[Path] = set()
    seen: set[str] = set()
    for result in results:
        folder = os.path.dirname(result.path)
        if plan.roots and not result.skipped and folder not in seen:
            seen.add(folder)
            for spelling in _spellings(folder):
                filled.update((spelling, *spelling.parents))
        if result.failure:  # perhaps a folder that could not be listed
            filled.update(_spellings(result.path))
        yield result
    for root in plan.roots:
        if filled.isdisjoint(_spellings(root)):
            yield FileResult(root, failure="this folder has nothing to check")


def _spellings(path: str) -> tuple[Path, Path]:
    return Path(os.path.abspath(path)), Path(os.path.realpath(path))
