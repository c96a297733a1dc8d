"""What every output format is given."""

from dataclasses import dataclass
from typing import TextIO

from alnlint.checking.result import FileResult
from alnlint.reports.summary import Summary


@dataclass
class Reporter:
    """Writes as results come. A path can come twice: folder rules report at the end."""

    stream: TextIO
    colour: bool = False
    statistics: bool = False

    def start(self) -> None:
        pass

    def add(self, result: FileResult) -> None:
        pass

    def finish(self, summary: Summary) -> None:
        pass
