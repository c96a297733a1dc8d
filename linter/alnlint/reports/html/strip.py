"""A small chart of where along a file its findings fall: errors above a line, warnings below."""

from collections import Counter
from collections.abc import Mapping
from itertools import groupby
from typing import NamedTuple

from alnlint.checking.line_histogram import LineHistogram, bin_width
from alnlint.diagnostics import Severity

_HEIGHT = 9  # on either side of the line
_LOWEST_BAR = 3


class Strip(NamedTuple):
    bins: int
    errors: str  # SVG path data, in which a bin is 1 wide
    warnings: str
    description: str


def strip(histograms: Mapping[Severity, LineHistogram], lines: int, most_bins: int) -> Strip | None:
    """None if no finding is on a line."""
    if not histograms:
        return None
    width = max(bin_width(lines, most_bins), *(found.width for found in histograms.values()))
    errors, warnings = (
        histograms[severity].counts(width) if severity in histograms else Counter[int]()
        for severity in (Severity.ERROR, Severity.WARNING)
    )
    filled = [*errors, *warnings]
    # Damage is reported on the line after the last one that was read.
    bins = max(-(-lines // width), max(filled) + 1)
    start, end = 100 * min(filled) // bins, 100 * (max(filled) + 1) // bins
    return Strip(bins, _outline(errors, -1), _outline(warnings, 1), f"{start}% to {end}%")


def _outline(counts: Counter[int], direction: int) -> str:
    """Each severity has its own scale, so that many warnings do not flatten a cluster of errors."""
    if not counts:
        return ""
    most, first = max(counts.values()), min(counts)
    heights = (
        _LOWEST_BAR + round((_HEIGHT - _LOWEST_BAR) * counts[at] / most) if counts[at] else 0
        for at in range(first, max(counts) + 1)
    )
    steps = (f"V{direction * height}h{len(list(run))}" for height, run in groupby(heights))
    return f"M{first} 0{''.join(steps)}V0"
