"""Has a file's format count its bases, and leaves the counts among the file's facts."""

from functools import cache
from typing import Any

from alnlint.checking.batch_job import Measure
from alnlint.checking.collector import FindingCollector
from alnlint.checking.listener import Listener
from alnlint.checking.result import COUNTS, FileResult
from alnlint.checking.task import Task
from alnlint.framework import registry
from alnlint.framework.counting import Counter
from alnlint.framework.format import Format
from alnlint.framework.tally import Tally


@cache
def _counter_class(format: Format[Any]) -> type[Counter[Any]] | None:
    """`COUNTER` in the module `counts` of the format's folder, if there is one."""
    modules = registry.optional_modules("counts", of=format)
    return modules[0].COUNTER if modules else None


class CountListener(Listener):
    def __init__(self, task: Task) -> None:
        self._path, self._given = task.path, task.settings.reference_species
        self._counter: Counter[Any] | None = None
        self._tally = Tally()

    def begin_text(self, format: Format[Any], context: Any, findings: FindingCollector) -> None:
        if make := _counter_class(format):
            self._counter, self._heading = make(), make.heading(context, self._path)
            if self._given and self._heading.content == "species":
                self._heading = self._heading._replace(reference=self._given)

    def measure(self) -> Measure | None:
        return self._counter.measure if self._counter else None

    def note_measured(self, value: Any) -> None:
        for counts in self._counter.add(value) if self._counter else ():
            self._tally.add_batch(counts)

    def finish(self, result: FileResult) -> None:
        if self._counter:
            result.facts[COUNTS] = self._heading._asdict() | self._tally.to_data()
            self._tally = Tally()  # an archive's member may be held for a while
