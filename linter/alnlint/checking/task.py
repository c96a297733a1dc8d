"""What is to be checked, and where the work is done."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from alnlint.checking.batch_job import BatchJob, BatchResult, run_batch
from alnlint.checking.identify import FormatChoice
from alnlint.checking.stretch_job import StretchMapper
from alnlint.config.resolver import PathOptions
from alnlint.framework.settings import Settings
from alnlint.reading.source import Source

BatchMapper = Callable[[Iterable[BatchJob]], Iterator[tuple[BatchJob, BatchResult]]]


class Task(NamedTuple):
    """One file to check. It may be pickled, and sent to a worker."""

    source: Source
    settings: Settings
    format: FormatChoice = FormatChoice()
    algorithms: frozenset[str] = frozenset()  # of the checksums that manifests give for it
    is_illustrated: bool = False  # a report wants histograms and pictures of its findings
    path_options: PathOptions | None = None  # for the members, if it turns out to be an archive

    @property
    def path(self) -> str:
        return self.source.path


def map_here(jobs: Iterable[BatchJob]) -> Iterator[tuple[BatchJob, BatchResult]]:
    for job in jobs:
        yield job, run_batch(job)
        del job  # before the next batch is read


class Mappers(NamedTuple):
    """They run the jobs into which a file is divided, and give the results in order."""

    batches: BatchMapper = map_here
    stretches: StretchMapper | None = None


IN_THIS_PROCESS = Mappers()
