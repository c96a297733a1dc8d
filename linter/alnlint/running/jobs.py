"""The functions that workers run. Their arguments and results are pickled."""

import zlib
from collections.abc import Callable, Iterator, Sequence

from alnlint.checking.batch_job import BatchJob, BatchResult, run_batch
from alnlint.checking.file_or_archive import check_file_or_archive
from alnlint.checking.progress_meter import ProgressMeter
from alnlint.checking.result import FileResult
from alnlint.checking.stretch_job import (
    StretchJob,
    StretchResult,
    check_stretch,
    read_stretch,
)
from alnlint.checking.task import IN_THIS_PROCESS, Mappers, Task
from alnlint.errors import ConfigError, RunError, describe_os_error
from alnlint.framework.bugs import describe_bug


def check_task(
    task: Task, on_bytes: Callable[[int], None] | None, mappers: Mappers = IN_THIS_PROCESS
) -> Iterator[FileResult]:
    listeners = [ProgressMeter(on_bytes)] if on_bytes else []
    return or_failure(task, check_file_or_archive(task, listeners, mappers))


def or_failure(task: Task, results: Iterator[FileResult]) -> Iterator[FileResult]:
    """Whatever goes wrong with one file, the others are still checked."""
    try:
        yield from results
        return
    except BrokenPipeError:
        raise
    except OSError as error:
        other = error.filename and str(error.filename) != str(task.source.file)
        failure = describe_os_error(error) + (f" ({error.filename})" if other else "")
    except (RunError, ConfigError) as error:
        failure = str(error)
    except MemoryError:
        failure = "out of memory: a line or a block is too large for this machine"
    except Exception as error:
        failure = describe_bug(error)
    yield FileResult(task.path, failure=failure)


def check_tasks(
    tasks: Sequence[Task], on_bytes: Callable[[int], None] | None = None
) -> list[FileResult]:
    return [result for task in tasks for result in check_task(task, on_bytes)]


def count_stretch(job: StretchJob) -> int | None:
    """Its lines, or None if it is declined."""
    stretch = read_stretch(job)
    return stretch.lines if stretch else None


def run_stretch(job: StretchJob, first_line: int) -> StretchResult | None:
    stretch = read_stretch(job)
    return check_stretch(job, stretch, first_line) if stretch else None


def run_stored_batch(job: BatchJob, length: int, checksum: int) -> BatchResult:
    """Reading a batch from the file again is cheaper than sending it."""
    with open(job.source.stored_at or "", "rb") as stream:
        stream.seek(job.raw.offset)
        data = stream.read(length)
    if len(data) != length or zlib.crc32(data) != checksum:
        raise RunError("a worker read other bytes: the file changed, or its machine has another")
    return run_batch(job.with_data(data))
