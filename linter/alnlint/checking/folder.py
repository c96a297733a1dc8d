"""What a rule at Stage.FOLDER sees: the results for the files of one folder."""

from collections.abc import Container
from dataclasses import dataclass
from typing import NamedTuple

from alnlint.checking.result import FileResult
from alnlint.findings import Finding
from alnlint.reading.manifest import Manifest


class FindingIn(NamedTuple):
    path: str
    finding: Finding


@dataclass
class Folder:
    results: list[FileResult]  # of the files directly in it, in order
    excluded: list[str]  # the paths of its files that the config leaves out
    manifests: list[Manifest]
    # For the whole run, by `file_key`:
    checksums: dict[str, dict[str, str]]  # by algorithm; none for an excluded or unreadable file
    listed_files: Container[str]  # by any manifest
    covered_files: Container[str]  # by a manifest that is meant to list a whole folder

    def of_format(self, name: str) -> list[FileResult]:
        return [result for result in self.results if result.format == name]
