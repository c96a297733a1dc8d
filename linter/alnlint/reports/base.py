"""What every output format is given."""

from collections.abc import Callable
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
    width: int | None = None  # of the terminal
    quiet: bool = False
    # Whether the user has said, for the file at this path, how many findings to list.
    has_max_per_rule: Callable[[str], bool] = lambda _: True

    def start(self) -> None:
        pass

    def add(self, result: FileResult) -> None:
        pass

    def finish(self, summary: Summary) -> None:
        pass
