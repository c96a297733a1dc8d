"""One source of options: a profile, a config file, or the command line."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from alnlint.framework.settings import FailOn

OutputFormat = Literal[
    "full", "concise", "json", "jsonl", "github", "sarif", "junit", "multiqc", "html"
]


class Layer(NamedTuple):
    """Later layers win. None means that this layer does not say."""

    root: Path = Path()  # patterns and paths are relative to it
    file: Path | None = None  # of a config
    profile: Sequence[str] = ()
    select: Sequence[str] | None = None
    extend_select: Sequence[str] = ()
    ignore: Sequence[str] = ()
    severity: Mapping[str, str] = {}
    consequences: Mapping[str, str] = {}
    per_file_ignores: Mapping[str, Sequence[str]] = {}
    exclude: Sequence[str] = ()
    fail_on: FailOn | None = None
    max_per_rule: int | None = None
    max_line_bytes: int | None = None
    ignore_suppressions: bool | None = None
    reference: Sequence[str] = ()
    tree: str | None = None
    is_counted: bool | None = None
    reference_species: str | None = None
    previous: str | None = None
    max_loss: float | str | None = None
    baseline: str | Literal[False] | None = None  # False sets that of an earlier layer aside
    records_baseline: bool | None = None
    # These hold for a whole run.
    output_format: OutputFormat | None = None
    jobs: int | None = None
    cache: str | None = None

    @property
    def chooses_rules(self) -> bool:
        return self.select is not None or bool(self.extend_select or self.ignore or self.severity)

    @property
    def baseline_file(self) -> Path | None:
        return self.root / os.path.expanduser(self.baseline) if self.baseline else None

    def without_run_options(self) -> "Layer":
        """What can change a file's result."""
        return self._replace(output_format=None, jobs=None, cache=None)


def percentage(value: float | str) -> float:
    """Of `max-loss`. A bare 0.1 could be meant as a share, so it needs its per cent sign."""
    text = str(value).strip()
    try:
        number = float(text.removesuffix("%"))
    except ValueError:
        number = -1
    if not 0 <= number <= 100:
        raise ValueError("must be a percentage from 0 to 100")
    if 0 < number < 1 and not text.endswith("%"):
        raise ValueError(f'is a percentage: write "{number:g}%" or {100 * number:g}')
    return number
