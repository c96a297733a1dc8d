"""The tests that every rule gets, for plug-ins and for alnlint itself. See docs/extending.md."""

import pickle
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from pathlib import Path
from typing import Any

from alnlint.checking.batch_job import BatchJob, BatchResult, run_batch
from alnlint.checking.checker import check_file
from alnlint.checking.identify import FormatChoice
from alnlint.checking.task import Mappers, Task
from alnlint.config.layer import Layer
from alnlint.config.resolver import Resolver
from alnlint.diagnostics import Diagnostic
from alnlint.framework import registry
from alnlint.framework.format import LONGEST_LULL
from alnlint.framework.manual import manual
from alnlint.reading.batches import Ending, RawBatch
from alnlint.reading.source import TextSource
from alnlint.wording import encode

__all__ = ["check_examples", "check_in_batches", "rule_names"]


def rule_names(prefix: str) -> list[str]:
    """Of the rules whose codes start so. Raises ConfigError if there are none."""
    return [registry.find_rule(code).name for code in sorted(registry.codes_of([prefix]))]


def check_examples(rule_name: str) -> None:
    """Raises AssertionError unless the examples in a rule's docstring do what they show."""
    rule = registry.find_rule(rule_name)
    _, bad, good = manual(rule)
    if not (bad and good):
        raise AssertionError(f"{rule.name} needs `Bad:` and `Good:` examples in its docstring")
    format, on = rule.owner.name, [rule.code]
    found = check_in_batches(bad.text, format, extend_select=on)
    _expect("the bad example's findings", [each.rule for each in found], [rule.name], found)
    span, fix = (found[0].line, found[0].column, found[0].end_column), found[0].fix
    if bad.span or span[1] != span[2]:  # carets cannot show a finding with no width
        _expect("line, column and end column, by the carets", span, bad.span)
    _expect("the fix, by the declaration", fix and ("safe" if fix.safe else "unsafe"), rule.fix)
    found = check_in_batches(good.text, format, extend_select=on)
    _expect("the good example's findings", [each.rule for each in found], [], found)
    found, _ = _check(_task(bad.text, format, Layer(ignore=on)), borders=())
    _expect("findings with the rule off", [each for each in found if each.code == rule.code], [])


def check_in_batches(
    text: str | bytes, format: str, *, extend_select: Sequence[str] = ()
) -> list[Diagnostic]:
    """The diagnostics of a short text. Raises AssertionError if a border of batches changes them.

    A border is tried before each line, and before all at once. Everything that would pass between
    workers is pickled.
    """
    task = _task(text, format, Layer(extend_select=extend_select))
    whole, jobs = _check(task, borders=())
    lines = range(2, len(text.splitlines()) + 1)
    # A format cuts before few of its lines, so most borders give batches that have been tried.
    tried = {_batches(jobs, ())}
    for borders in (*([line] for line in lines), lines):
        if (batches := _batches(jobs, borders)) in tried:
            continue
        tried.add(batches)
        found, _ = _check(task, borders)
        subject = f"the findings if batches may begin on lines {list(borders)}"
        _expect(subject, list(map(_essence, found)), list(map(_essence, whole)))
    return whole


def _essence(found: Diagnostic) -> tuple[object, ...]:
    related = [(note.line, note.column, note.message) for note in found.related]
    return found.rule, found.line, found.column, found.end_column, found.message, related, found.fix


def _expect(subject: str, found: object, due: object, shown: Sequence[Diagnostic] = ()) -> None:
    if found != due:
        details = "".join(f"\n  line {each.line}: {each.message}" for each in shown)
        raise AssertionError(f"{subject}: expected {due}, got {found}{details}")


def _task(text: str | bytes, format: str, options: Layer) -> Task:
    settings = Resolver(options, isolated=True).settings_for(Path("example"))
    source = TextSource("example", None, encode(text) if isinstance(text, str) else text)
    return Task(source, settings, FormatChoice(format))


def _check(task: Task, borders: Sequence[int]) -> tuple[list[Diagnostic], list[BatchJob]]:
    """The diagnostics, and the jobs as they were before they were split."""
    unsplit = []

    def map_batches(jobs: Iterable[BatchJob]) -> Iterator[tuple[BatchJob, BatchResult]]:
        for whole in jobs:
            unsplit.append(whole)
            for job in (whole._replace(raw=raw) for raw in _split(whole, borders)):
                yield job, _sent(run_batch(_sent(job)))

    return check_file(task, mappers=Mappers(map_batches)).diagnostics, unsplit


def _batches(jobs: Sequence[BatchJob], borders: Sequence[int]) -> bytes:
    """Where each batch begins, and its context. That is pickled, since it may have no hash."""
    raws = (raw for job in jobs for raw in _split(job, borders))
    return pickle.dumps([(raw.first_line, raw.context) for raw in raws])


def _sent(value: Any) -> Any:
    return pickle.loads(pickle.dumps(value))


def _split(job: BatchJob, borders: Sequence[int]) -> Iterator[RawBatch]:
    """Cuts where the format would if it had read only up to each of these lines."""
    rest, format = job.raw, job.format
    for border in borders:
        data = bytearray(rest.data)
        starts = [0, *accumulate(len(line) + 1 for line in data.split(b"\n")[:-1])]
        if not 0 < border - rest.first_line < rest.lines:
            continue
        length, context = format.cut(data, starts[border - rest.first_line], rest.context)
        lines = starts.index(length)
        ahead = starts[min(lines + LONGEST_LULL + 1, rest.lines)]
        if length and format.are_well_formed(data[length:ahead], context):
            yield rest._replace(data=data[:length], lines=lines, ending=Ending.MORE)
            offset, first_line = rest.offset + length, rest.first_line + lines
            rest = RawBatch(
                data[length:], offset, first_line, rest.lines - lines, context, rest.ending
            )
    yield rest
