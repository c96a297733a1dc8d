"""One module an output format. Each has a class `Report`."""

from importlib import import_module
from typing import TYPE_CHECKING, get_args

from alnlint.config.layer import OutputFormat

if TYPE_CHECKING:
    from alnlint.reports.base import Reporter

FOR_TERMINALS = ("full", "concise")
OUTPUT_FORMATS: tuple[str, ...] = get_args(OutputFormat)
STATS = "stats"  # it has no findings, so it is only written beside a report that does


def reporter_class(output_format: str) -> "type[Reporter]":
    report: type[Reporter] = import_module(f"{__name__}.{output_format}").Report
    return report
