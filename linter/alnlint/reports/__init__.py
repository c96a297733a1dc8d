"""One module an output format. Each has a class `Report`."""

from importlib import import_module
from typing import TYPE_CHECKING, get_args

from alnlint.config.layer import OutputFormat

if TYPE_CHECKING:
    from alnlint.reports.base import Reporter

FOR_TERMINALS = ("full", "concise")
OUTPUT_FORMATS: tuple[str, ...] = get_args(OutputFormat)
# These turn counting on. They have no findings, so they are only written beside a report that does.
OF_COUNTS = ("stats", "multiqc-species")


def reporter_class(output_format: str) -> "type[Reporter]":
    module = output_format.replace("-", "_")
    report: type[Reporter] = import_module(f"{__name__}.{module}").Report
    return report
