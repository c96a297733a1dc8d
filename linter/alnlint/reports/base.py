"""What every output format is given."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import ClassVar, TextIO

from alnlint.checking.result import FileResult
from alnlint.reports.summary import Summary


@dataclass(eq=False, repr=False)
class Reporter:
    """Writes as results come. A path can come twice: folder rules report at the end."""

    is_illustrated: ClassVar[bool] = False  # it needs the results' histograms and pictures

    stream: TextIO
    colour: bool = False
    statistics: bool = False
    width: int | None = None  # of the terminal
    quiet: bool = False
    # Whether the user has said, for the file at this path, how many findings to list.
    has_max_per_rule: Callable[[str], bool] = lambda _: True
    options: Sequence[tuple[str, str]] = ()  # those that decide what is checked, with their values

    def start(self) -> None:
        pass

    def add(self, result: FileResult) -> None:
        pass

    def finish(self, summary: Summary) -> None:
        pass
