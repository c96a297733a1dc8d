"""The work that can be done anywhere: scanning one batch and running the batch rules on it."""

from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import Any, NamedTuple, cast

import numpy as np

from alnlint.checking.collector import FindingCollector, lines_of, unsuppressed_lines
from alnlint.checking.joints import Joints
from alnlint.checking.suppressions import IgnoredByLine
from alnlint.diagnostics import Severity
from alnlint.findings import Finding, Found, Place, as_many
from alnlint.framework import registry
from alnlint.framework.batch import Batch
from alnlint.framework.faults import Faults
from alnlint.framework.format import Format
from alnlint.framework.rule import GENERAL, FileRule, Rule, Stage
from alnlint.framework.settings import Settings
from alnlint.reading.batches import Ending, RawBatch
from alnlint.reading.source import Source
from alnlint.scanning.arrays import Mask

Measure = Callable[[Batch[Any]], Any]
_FoundByRule = dict[Rule, list[Found]]


class BatchJob(NamedTuple):
    format: Format[Any]
    raw: RawBatch
    ignored: IgnoredByLine
    settings: Settings
    source: Source
    wants_fixes: bool
    is_verbatim: bool  # the batch's bytes stand in the file as they are, at its offset
    is_illustrated: bool = False
    measures: tuple[Measure, ...] = ()  # those of the listeners
    full_lists: frozenset[str] = frozenset()  # see FindingCollector

    def with_data(self, data: bytes | bytearray) -> "BatchJob":
        """For a worker. It gets no survey, which may be as large as the text."""
        return self._replace(raw=self.raw._replace(data=data, survey=None))


class BatchResult(NamedTuple):
    findings: FindingCollector
    summaries: dict[str, Any]  # by the code of each file rule
    blocks: int
    possible_cut: Place | None  # the end of a last line that may have been longer
    measured: list[Any]  # for each of the job's measures


def active_rules(format: Format[Any] | None, settings: Settings, stage: Stage) -> list[Rule]:
    rules = _rules_at(format, stage, isinstance(settings.rules, registry.DefaultRules))
    return [rule for rule in rules if rule.code in settings.rules or rule.syntax]


@cache
def _rules_at(format: Format[Any] | None, stage: Stage, are_default: bool) -> list[Rule]:
    if are_default:
        registry.import_default_rules(format)
    else:
        registry.rule_packages()
    rules = GENERAL.rules + (format.rules if format else [])
    replacements = {rule.replaces: rule for rule in rules if rule.replaces}
    rules = [replacements.get(rule.name, rule) for rule in rules if not rule.replaces]
    return [rule for rule in rules if rule.stage is stage]


def _is_any(found: Found) -> bool:
    return isinstance(found, Finding) or len(found.lines) > 0


def run_batch(job: BatchJob) -> BatchResult:
    format, settings = job.format, job.settings
    batch = format.parse(job.raw, settings, job.source)
    batch.ignored = job.ignored
    findings, possible_cut = FindingCollector(settings, job.wants_fixes, job.is_illustrated), None
    findings.listed_earlier = job.full_lists
    if batch.ending is Ending.END_WITHOUT_NEWLINE and len(batch.all):
        findings.open_line = int(batch.all.line[-1])
        if not format.is_last_line_whole(batch):
            end = int(batch.all.end[-1])
            possible_cut = batch.text.place(len(batch.all) - 1, end, end)
    file_rules = {
        rule: cast("type[FileRule[Any]]", rule.check)
        for rule in active_rules(format, settings, Stage.FILE)
    }
    found = _any_found(
        *((rule, rule.check(batch)) for rule in active_rules(format, settings, Stage.BATCH)),
        *((rule, file_rule.check_batch(batch)) for rule, file_rule in file_rules.items()),
    )
    if found or len(batch.broken()):
        _enter(findings, _faults(format, batch, found), found, job.ignored)
    summaries = {rule.code: file_rule.summarise(batch) for rule, file_rule in file_rules.items()}
    measured = [measure(batch) for measure in job.measures]
    result = BatchResult(findings, summaries, format.count_blocks(batch), possible_cut, measured)
    batch.derived.clear()  # views may refer back to the batch, which would keep its text alive
    return result


def _any_found(*checks: tuple[Rule, Iterable[Found]]) -> _FoundByRule:
    for rule, found in checks:
        if found is None:
            raise TypeError(f"the rule {rule.name} must yield its findings")
    return {rule: some for rule, found in checks if (some := [*filter(_is_any, as_many(found))])}


def _faults(format: Format[Any], batch: Batch[Any], found: _FoundByRule) -> Faults:
    def is_found_by(is_chosen: Callable[[Rule], bool]) -> Mask:
        chosen = (item for rule, items in found.items() if is_chosen(rule) for item in items)
        return np.isin(batch.all.line, lines_of(chosen))

    # What a file rule finds within one batch depends on where that ends.
    is_reported = is_found_by(lambda rule: rule.stage is Stage.BATCH)
    is_claimed = is_found_by(lambda rule: rule.syntax)
    return Faults(format, batch, is_reported, is_claimed)


def _enter(
    findings: FindingCollector, faults: Faults, found: _FoundByRule, ignored: IgnoredByLine
) -> None:
    rules = active_rules(faults.format, faults.batch.settings, Stage.FAULTS)
    # These come first, since the finding of an accident stands for the others on its lines.
    found = _any_found(*((rule, rule.check(faults)) for rule in rules)) | found
    others = [rule for rule in found if rule.severity is Severity.ERROR and not rule.syntax]
    for rule, items in found.items():
        ahead = {
            other.code: unsuppressed_lines(other, found[other], ignored)
            for other in (others if rule.last_resort else map(registry.find_rule, rule.yields_to))
            if other in found
        }
        findings.add(rule, items, ignored, ahead)
    if errors := [rule for rule in found if _may_come_of_a_joint(rule)]:
        joints = Joints(faults)
        for rule in errors:
            findings.reword(rule.code, partial(joints.reword, rule))


def _may_come_of_a_joint(rule: Rule) -> bool:
    return rule.severity is Severity.ERROR and rule.stage is Stage.BATCH and rule.default
