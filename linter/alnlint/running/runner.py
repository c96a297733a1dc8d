"""A whole run, as a stream of results."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain

from alnlint.checking.identify import expected_format
from alnlint.checking.result import FileResult
from alnlint.checking.task import Task
from alnlint.reading.manifest import file_key
from alnlint.running.dispatch import Dispatcher
from alnlint.running.folder_checks import FolderChecks
from alnlint.running.plan import Plan, companion_tasks

Fixer = Callable[[Task], Iterator[FileResult]]


def _fixing_order(task: Task) -> tuple[bool, bool]:
    """A companion is rebuilt from another file, which has to be fixed first."""
    format = expected_format(task.path, None)
    return (format.is_companion, format.is_binary) if format else (False, False)


def _as_one_of_several(task: Task) -> Task:
    """Whether a genome was used at all is then for the run to say."""
    if not task.settings.references:
        return task
    return task._replace(settings=replace(task.settings, is_one_of_several=True))


def run_plan(
    plan: Plan, dispatcher: Dispatcher, fix: Fixer | None = None, is_illustrated: bool = False
) -> Iterator[FileResult]:
    """In an order that does not depend on the number of workers."""
    folders = FolderChecks(plan, dispatcher.checksums_of)

    def prepared(tasks: list[Task]) -> list[Task]:
        if len(plan.tasks) > 1:
            tasks = list(map(_as_one_of_several, tasks))
        return [task._replace(is_illustrated=True) for task in tasks] if is_illustrated else tasks

    def with_companions(result: FileResult) -> Iterator[FileResult]:
        plan.note_archive(result)
        folders.note(result)
        yield result
        for task in prepared(companion_tasks(result, plan.resolver)):
            if plan.is_new(file_key(task.path)):
                for further in fix(task) if fix else dispatcher.check_here(task):
                    yield from with_companions(further)

    tasks = prepared(plan.tasks)
    yield from plan.passed_over
    for result in (
        chain.from_iterable(map(fix, sorted(tasks, key=_fixing_order)))
        if fix
        else dispatcher.check_all(tasks)
    ):
        yield from with_companions(result)
    yield from folders.finish_sets(dispatcher.check_here)
    if not plan.only_counts:
        yield from folders.judge_sets()
    yield from folders.results()
