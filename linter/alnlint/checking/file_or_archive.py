"""Checks what a path stands for, which is one file or an archive of them."""

from collections.abc import Iterator, Sequence

from alnlint.checking.checker import open_check
from alnlint.checking.identify import expected_format
from alnlint.checking.listener import Listener
from alnlint.checking.result import FileResult
from alnlint.checking.task import IN_THIS_PROCESS, Mappers, Task
from alnlint.reading.foreign import TAR, foreign_binary, has_archive_name
from alnlint.reading.reader import Reader


def check_file_or_archive(
    task: Task, listeners: Sequence[Listener] = (), mappers: Mappers = IN_THIS_PROCESS
) -> Iterator[FileResult]:
    """The results of an archive's members come before its own. Raises OSError if reading fails.

    `listeners` hear of an archive's stored bytes, and not of its members.
    """
    with open_check(task, listeners) as check:
        if is_archive(task, check.reader):
            from alnlint.checking.archive_check import ArchiveCheck  # tarfile is slow to import

            yield from ArchiveCheck(check, mappers).run()
        else:
            check.check_content(mappers)
    yield check.result


def is_archive(task: Task, reader: Reader) -> bool:
    """An archive that is named as one of the formats is a mistake, and is reported as that."""
    reader.unpacked()
    if expected_format(task.path, None):
        return False
    if foreign_binary(reader.signature) is TAR:
        return True
    if not has_archive_name(task.path):
        return False
    from alnlint.reading.archive import starts_with_header

    return starts_with_header(reader.signature)
