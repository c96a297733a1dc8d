"""What a rule at Stage.FOLDER is given: one folder, after its files have been checked."""

from collections.abc import Container
from dataclasses import dataclass
from typing import Any, NamedTuple

from alnlint.findings import Finding
from alnlint.reading.manifest import Manifest, file_key

__all__ = ["CheckedFile", "FindingIn", "Folder", "file_key"]


class FindingIn(NamedTuple):
    """What a folder rule yields: a finding, and the file that it is in."""

    path: str
    finding: Finding


class CheckedFile(NamedTuple):
    path: str
    format: str | None  # None if it was skipped or could not be read
    context: Any  # what the format learnt from the head of the file


@dataclass
class Folder:
    files: list[CheckedFile]  # those directly in it, in order
    excluded: list[str]  # the paths of its files that the config leaves out
    manifests: list[Manifest]
    # These three cover the whole run, and go by `file_key`.
    checksums: dict[str, dict[str, str]]  # by algorithm; none for an excluded or unreadable file
    listed_files: Container[str]  # by any manifest
    covered_files: Container[str]  # by a manifest that is meant to list a whole folder

    def of_format(self, name: str) -> list[CheckedFile]:
        return [file for file in self.files if file.format == name]
