"""Opens the reports that a run writes."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TextIO

from alnlint.checking.identify import expected_format, identify
from alnlint.cli.describe import decisive_options
from alnlint.errors import ConfigError, RunError, describe_os_error
from alnlint.framework.neighbours import head_of
from alnlint.reading.manifest import is_manifest
from alnlint.reports import FOR_TERMINALS, reporter_class
from alnlint.reports.base import Reporter
from alnlint.reports.text_layout import terminal_width
from alnlint.running.plan import Plan


def _is_data(path: str) -> bool:
    if not os.path.isfile(path):
        return False
    if expected_format(path, None) or is_manifest(path):
        return True
    return os.access(path, os.R_OK) and identify(path, None, b"", head_of(Path(path))).fits


def _is_special(path: str) -> bool:
    """A device or a pipe, which is written to and not replaced."""
    # /dev/stdout and /dev/fd/3 are special even when they lead to a regular file.
    is_device = os.path.dirname(path) in ("/dev", "/dev/fd")
    return is_device or (os.path.exists(path) and not os.path.isfile(path))


def _report_files(options: Namespace, plan: Plan) -> list[tuple[str, str]]:
    """The format and path of each report that goes to a file."""
    main = [(options.output_format, options.output_file)] if options.output_file else []
    files: list[tuple[str, str]] = main + options.report
    genomes = {genome.path for task in plan.tasks for genome in task.settings.references}
    trees = {task.settings.tree for task in plan.tasks if task.settings.tree}
    baselines = {plan.resolver.baseline_for(Path(task.path)) for task in plan.tasks}
    others = [options.config, options.write_baseline, *baselines]
    earlier = {task.settings.previous for task in plan.tasks if task.settings.previous}
    inputs = [*options.paths, *genomes, *trees, *earlier, *plan.listed, *filter(None, others)]
    formats: dict[str, str] = {}  # by the file's real path
    for name, path in files:
        if not _is_special(path) and formats.setdefault(os.path.realpath(path), name) != name:
            raise ConfigError(f"{path}: two reports would be written to this file")
        if _is_data(path) or os.path.realpath(path) in map(os.path.realpath, inputs):
            raise ConfigError(f"{path}: the report would overwrite a data file")
    return files


def open_reporters(options: Namespace, plan: Plan, stack: ExitStack) -> list[Reporter]:
    """Files are put in place when the stack is closed without an error."""

    def reporter(name: str, stream: TextIO, colour: bool, width: int | None = None) -> Reporter:
        return reporter_class(name)(
            stream,
            colour=colour,
            width=width,
            statistics=options.statistics,
            quiet=options.quiet and stream is sys.stdout,
            has_max_per_rule=lambda path: plan.resolver.has_max_per_rule(Path(path)),
            options=decisive_options(plan, options),
        )

    reporters = [
        reporter(name, stack.enter_context(writing(path)), options.color == "always")
        for name, path in _report_files(options, plan)
    ]
    shown = options.output_format
    if options.output_file:  # a report for machines went to the file: people still get theirs
        is_stdout = os.path.realpath(options.output_file) == os.path.realpath("/dev/stdout")
        shown = None if shown in FOR_TERMINALS or is_stdout else "full"
    if shown and not options.diff:
        colour, width = uses_colour(options.color), terminal_width(sys.stdout)
        reporters.append(reporter(shown, sys.stdout, colour, width))
    return reporters


def uses_colour(choice: str) -> bool:
    """On standard output, given the value of --color."""
    if choice != "auto":
        return choice == "always"
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.getenv("TERM") != "dumb"


@contextmanager
def writing(path: str) -> Iterator[TextIO]:
    from alnlint.drafts import Draft

    with ExitStack() as stack:
        is_special = _is_special(path)
        try:
            if not is_special:
                Path(path).parent.mkdir(parents=True, exist_ok=True)
            draft = None if is_special else stack.enter_context(Draft(Path(path)))
            stream = open(draft.path if draft else path, "w", encoding="utf-8")  # noqa: SIM115
        except OSError as error:
            raise RunError(f"cannot write {path}: {describe_os_error(error)}") from None
        try:
            yield stream
        except BaseException:
            with suppress(OSError):
                stream.close()
            raise
        try:
            stream.close()
            if draft:
                draft.commit()
        except OSError as error:
            raise RunError(f"cannot write {path}: {describe_os_error(error)}") from None
