"""Puts the page together. Rows and findings are added, the most useful first, while they fit."""

import base64
import hashlib
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from markupsafe import Markup

from alnlint.checking.illustrator import PICTURES_PER_RULE
from alnlint.checking.line_histogram import MOST_BINS
from alnlint.diagnostics import Severity
from alnlint.framework import registry
from alnlint.framework.manual import Manual, manual
from alnlint.framework.rule import Rule
from alnlint.reports.html.files import FileRow, FileTable, Status
from alnlint.reports.html.findings import FindingSample, Sampled
from alnlint.reports.html.strip import strip
from alnlint.reports.html.templating import asset, fill
from alnlint.reports.summary import Summary
from alnlint.reports.terminal import fixable_by_flags
from alnlint.version import __version__

# The rest of the page, with an explanation for every rule, is under 0.4 MB.
MOST_BYTES = 4_600_000
_MOST_ROW_BYTES = 3_800_000  # with the section on coverage
_MOST_FINDING_BYTES = 2_500_000
_SHARE_WITHOUT_PICTURES = 0.3  # of the room for findings
_MOST_FINE_STRIPS = 3_000
_COARSE_BINS = 16
_MOST_SKIPPED = 100


@dataclass
class Section:
    """The findings of one rule."""

    rule: Rule
    manual: Manual
    severity: Severity
    total: int
    files: int
    shown: list[tuple[Sampled, Markup]] = field(default_factory=list)

    @property
    def anchor(self) -> str:
        return f"{self.rule.code}-{self.severity}"


def render(
    summary: Summary, options: Sequence[tuple[str, str]], table: FileTable, sample: FindingSample
) -> str:
    files, folder = table.worst_first(), table.common_folder()
    sections = _sections(summary, files)
    cards = []
    if summary.sets:
        from alnlint.reports.html.coverage import set_cards

        cards = set_cards(summary.sets, {section.anchor for section in sections})
    used = sum(len(card) for _, card in cards)
    rows = _rows(files, table.folders(), folder, _MOST_ROW_BYTES - used)
    markup = [row for own in rows.values() for row in own]
    used += sum(map(len, markup))
    _add_findings(sections, sample, min(_MOST_FINDING_BYTES, MOST_BYTES - used))
    scripts = {name: asset(f"{name}.js") for name in ("loading", "report", "coverage")}
    page = fill(
        "page.html",
        summary=summary,
        options=options,
        statuses=Counter(row.status.name.lower() for row in files),
        cards=cards,
        folder=folder,
        rows=markup,
        rows_left_out=Counter(
            row.status is Status.CLEAN for row in files[len(markup) - len(rows) :]
        ),
        sections=sections,
        findings_left_out=sum(section.total - len(section.shown) for section in sections),
        skipped=list(summary.skipped.items())[:_MOST_SKIPPED],
        fixable=fixable_by_flags(summary),
        pictures_per_rule=PICTURES_PER_RULE,
        version=__version__,
        style=asset("report.css"),
        scripts=scripts,
        allowed_scripts=Markup(" ").join(map(_hash_source, scripts.values())),
    )
    # The page may be printed into a CI log, whose runner obeys `##[` anywhere in a line.
    return re.sub(r"(?i)(##(?:vso)?)\[", r"\1&#91;", str(page))


def _hash_source(script: str) -> Markup:
    """How a content security policy names a script that may run."""
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    return Markup(f"'sha256-{digest}'")


def _rows(
    files: list[FileRow], folders: dict[str, list[FileRow]], common: str, room: int
) -> dict[str, list[Markup]]:
    """For each folder, its own row and then those of its files."""
    strips = sum(bool(row.histograms) for row in files)
    bins = MOST_BINS if strips <= _MOST_FINE_STRIPS else _COARSE_BINS
    rows: dict[str, list[Markup]] = {}
    for file in files:
        folder, chart = file.folder, strip(file.histograms, file.totals.lines, bins)
        new = [fill("file.html", file=file, name=file.path.removeprefix(folder), strip=chart)]
        if folder not in rows:
            name = folder.removeprefix(common)
            new.insert(0, fill("folder.html", name=name, files=folders[folder]))
        room -= sum(map(len, new))
        if room < 0:
            break
        rows.setdefault(folder, []).extend(new)
    return rows


def _sections(summary: Summary, files: list[FileRow]) -> list[Section]:
    file_counts = Counter(key for row in files for key in row.counts)
    sections = []
    for total, first in summary.rules:
        rule, in_files = registry.find_rule(first.code), file_counts[first.severity, first.code]
        sections.append(Section(rule, manual(rule), first.severity, total, in_files))
    return sections


def _add_findings(sections: list[Section], sample: FindingSample, room: int) -> None:
    """The rules take turns, so that each has its first findings shown.

    A picture is as large as twenty findings, so the last of the room is kept for those without.
    """
    reserve = room * _SHARE_WITHOUT_PICTURES
    candidates = [sample.of((section.severity, section.rule.code)) for section in sections]
    for turn in zip_longest(*candidates):
        for section, sampled in zip(sections, turn, strict=True):
            if sampled and room > 0:
                picture = sampled.picture if room > reserve else None
                markup = fill("finding.html", **sampled._replace(picture=picture)._asdict())
                section.shown.append((sampled, markup))
                room -= len(markup)
    for section in sections:
        section.shown.sort(key=lambda shown: (shown[0].file_number, shown[0].rank))
