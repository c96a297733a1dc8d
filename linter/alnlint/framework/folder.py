"""For rules about several files, which run after those files have been checked.

A rule at Stage.FOLDER is given one Folder, and a rule at Stage.RUN all the folders of the run.
A rule that needs more of each file than its head is a FileRule with a Comparison.
"""

from abc import ABC, abstractmethod
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from alnlint.findings import Finding
from alnlint.framework.settings import Settings
from alnlint.reading.manifest import Manifest, file_key

__all__ = ["CheckedFile", "Comparison", "FindingIn", "Folder", "Remark", "file_key"]

Facts = TypeVar("Facts")


class FindingIn(NamedTuple):
    """What a folder rule yields: a finding, and the file that it is in."""

    path: str
    finding: Finding
    involves: Sequence[str] = ()  # other files whose fault may be the cause, for `yields_to`


class Remark(NamedTuple):
    """What a folder rule yields to tell the summary of something that was not checked."""

    message: str  # a clause, such as "no manifest covers 3 data files"
    paths: Sequence[str]  # it is said if the rule is on for any of these files


class CheckedFile(NamedTuple):
    path: str
    format: str | None  # None if it was skipped or could not be read
    context: Any  # what the format learnt from the head of the file


@dataclass(eq=False, repr=False)
class Folder:
    """What a rule about several files can know of one folder."""

    path: str | None  # None for a file that was named by itself
    files: list[CheckedFile]  # those directly in it, in order
    excluded: list[str]  # the paths of its files and folders that the config leaves out
    manifests: list[Manifest]
    # These three cover the whole run, and go by `file_key`.
    checksums: dict[str, dict[str, str]]  # by algorithm; none for an excluded or unreadable file
    listed_files: Container[str]  # by any manifest
    covered_files: Container[str]  # by a manifest that is meant to list a whole folder

    @property
    def paths(self) -> list[str]:
        """Of all that is there, checked or not."""
        return [*self.excluded, *(file.path for file in self.files)]

    def unlisted(self) -> list[str]:
        """The data files that no manifest of the run lists."""
        paths = (file.path for file in self.files if file.format)
        return [p for p in paths if not self.listed_files or file_key(p) not in self.listed_files]

    def of_format(self, name: str) -> list[CheckedFile]:
        return [file for file in self.files if file.format == name]


class Comparison(ABC, Generic[Facts]):
    """Compares the files of a run by the facts that a FileRule has gathered in each.

    One object sees all the files, in order. It should keep only what later files may need.
    """

    @abstractmethod
    def add(self, path: str, facts: Facts, settings: Settings) -> Iterable[FindingIn]: ...

    def finish(self) -> Iterable[FindingIn | Remark]:
        return ()
