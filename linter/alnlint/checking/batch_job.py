"""The work that can be done anywhere: scanning one batch and running the batch rules on it."""

from functools import cache
from typing import Any, NamedTuple, cast

from alnlint.checking.collector import FindingCollector, unsuppressed_lines
from alnlint.checking.suppressions import IgnoredByLine
from alnlint.findings import Finding, Found, Place
from alnlint.framework import registry
from alnlint.framework.format import Format
from alnlint.framework.rule import GENERAL, FileRule, Rule, Stage
from alnlint.framework.settings import Settings
from alnlint.reading.batches import Ending, RawBatch
from alnlint.reading.source import Source


class BatchJob(NamedTuple):
    format_number: int
    raw: RawBatch
    ignored: IgnoredByLine
    settings: Settings
    source: Source
    wants_fixes: bool
    is_verbatim: bool  # the batch's bytes stand in the file as they are, at its offset
    is_illustrated: bool = False

    def with_data(self, data: bytes) -> "BatchJob":
        return self._replace(raw=self.raw._replace(data=data))


class BatchResult(NamedTuple):
    findings: FindingCollector
    summaries: dict[str, Any]  # by the code of each file rule
    blocks: int
    possible_cut: Place | None  # the end of a last line that may have been longer


def active_rules(format: Format[Any] | None, settings: Settings, stage: Stage) -> list[Rule]:
    return [rule for rule in _rules_at(format, stage) if rule.code in settings.rules or rule.syntax]


@cache
def _rules_at(format: Format[Any] | None, stage: Stage) -> list[Rule]:
    registry.rule_packages()  # importing them declares the rules
    rules = GENERAL.rules + (format.rules if format else [])
    return [rule for rule in rules if rule.stage is stage]


def _is_any(found: Found) -> bool:
    return isinstance(found, Finding) or len(found.lines) > 0


def run_batch(job: BatchJob) -> BatchResult:
    format, settings = registry.formats()[job.format_number], job.settings
    batch = format.parse(job.raw, settings, job.source)
    rules = active_rules(format, settings, Stage.BATCH)
    found = {rule.name: list(filter(_is_any, rule.check(batch))) for rule in rules}
    findings, possible_cut = FindingCollector(settings, job.wants_fixes, job.is_illustrated), None
    if batch.ending is Ending.END_WITHOUT_NEWLINE and len(batch.all):
        findings.open_line = int(batch.all.line[-1])
        if not format.is_last_line_whole(batch):
            end = int(batch.all.end[-1])
            possible_cut = batch.text.place(len(batch.all) - 1, end, end)
    for rule in rules:
        if not found[rule.name]:
            continue
        ahead = {
            other.code: unsuppressed_lines(other, found[other.name], job.ignored)
            for other in map(registry.find_rule, rule.yields_to)
            if found.get(other.name)
        }
        findings.add(rule, found[rule.name], job.ignored, ahead)
    summaries = {}
    for rule in active_rules(format, settings, Stage.FILE):
        file_rule = cast("type[FileRule[Any]]", rule.check)
        findings.add(rule, file_rule.check_batch(batch), job.ignored)
        summaries[rule.code] = file_rule.summarise(batch)
    result = BatchResult(findings, summaries, format.count_blocks(batch), possible_cut)
    batch.derived.clear()  # views may refer back to the batch, which would keep its text alive
    return result
