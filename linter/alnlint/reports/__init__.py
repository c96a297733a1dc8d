"""One module an output format. Each has a class `Report`."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from alnlint.reports.base import Reporter

FOR_TERMINALS = ("full", "concise")
OUTPUT_FORMATS = (*FOR_TERMINALS, "json", "jsonl", "github", "sarif", "junit", "multiqc", "html")


def reporter_class(output_format: str) -> "type[Reporter]":
    report: type[Reporter] = import_module(f"{__name__}.{output_format}").Report
    return report
