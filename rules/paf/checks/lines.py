"""Lines that are no records, or whose twelve columns cannot be read."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import (
    ERROR,
    WARNING,
    Finding,
    Findings,
    Found,
    Parsed,
    Spans,
    Stage,
    Unchecked,
    arrays,
    explain,
    plural,
)
from alnlint.framework.faults import LINES_ARE_JOINED, Faults
from alnlint.framework.once import OncePerFile

from ...general.model.log_messages import holds_bracketed_message, is_log_line, log_messages
from ..format import GRAMMAR, PAF, PafBatch
from ..model.mistakes import digits_from, mistakes
from ..model.records import records
from ..model.tags import tags
from .columns import wrap_advice

_COLUMN_LIST = "qName qLen qStart qEnd strand tName tLen tStart tEnd matches blockLen mapq"
_COLUMNS = _COLUMN_LIST.split()
_LONGEST_WRAPPED = len(str(2**64))


def _starts_like_record(text: Spans) -> bool:
    return bool(GRAMMAR.parse(text, "record_shape").sound[0])


@PAF.rule("PAF101", "malformed-record", ERROR, syntax=True)
def malformed_record(batch: PafBatch) -> Iterator[Found]:
    """A record has twelve columns with tabs between them, each of the right form.

    Numbers are non-negative integers of up to 18 digits, and a strand is `+` or `-`. The checks
    that need a broken line stay quiet.

    Bad:
        read1→90→10→50→?→chr1→500→20→60→38→40→60
                       ^

    Good:
        read1→90→10→50→+→chr1→500→20→60→38→40→60
    """
    # The grammar lets a name or a tag hold any text. A finding here is what `log-line` looks at.
    sound = records(batch).lines
    yield sound.report(holds_bracketed_message(sound), "a name or a tag holds a log message")
    if not len(batch.broken()):
        return
    lines, is_spaced, _, is_heading = mistakes(batch)

    def finding(index: int) -> Finding:
        if is_heading[index]:
            message = "this line names the columns, but PAF has no header"
            return Finding(lines.place(index), message, "delete it")
        return _explain_columns(lines, index)

    yield lines.each(~is_log_line(lines) & ~is_spaced, finding)
    yield Unchecked(lines.line[~is_spaced])


def _explain_columns(lines: Parsed, index: int) -> Finding:
    line = lines.take(slice(index, index + 1))
    stop, end, data = int(line.stops[0]), int(line.end[0]), line.source.data
    column = int(line.part(line.start, line.stops).count(b"\t")[0])
    count = int(line.count(b"\t")[0]) + (not data.endswith(b"\t", 0, end))
    found = explain(lines, index)
    if count < len(_COLUMNS):
        message = f"expected at least {len(_COLUMNS)} columns, found {count}"
        return Finding(found.place, message, f"the columns are: {_COLUMN_LIST}")
    if line.first_byte_in(b" ")[0]:
        return Finding(line.character(0, 0).place(0), "the line starts with a blank")
    if data.startswith(b"\t", stop):
        return Finding(found.place, f"{_COLUMNS[column]} is empty")
    last = line.last_node(0)
    if last and last.end == stop and (digits := digits_from(line, last.start)).present[0]:
        return found._replace(help=wrap_advice(int(digits.raw(0)[:_LONGEST_WRAPPED])))
    return found


@PAF.rule("PAF102", "blanks-for-tabs", ERROR, syntax=True)
class BlanksForTabs(OncePerFile):
    """Tabs separate the columns and the tags, not blanks.

    `awk` writes blanks unless its OFS is set, and so does a copy from a terminal. There is one
    error for a file. What the blanks have joined is not checked further. MashMap's older form,
    which has ten columns and is no PAF, is named as such.

    Bad:
        read1 90 10 50 + chr1 500 20 60 38 40 60
             ^
        read2 70 10 50 - chr1 500 90 130 40 40 60

    Good:
        read1→90→10→50→+→chr1→500→20→60→38→40→60
        read2→70→10→50→-→chr1→500→90→130→40→40→60
    """

    @staticmethod
    def _texts(batch: PafBatch) -> Spans:
        texts: list[Spans] = [tags(batch).cells.take(tags(batch).is_spaced)]
        if len(batch.broken()):
            texts.append(mistakes(batch).lines.take(mistakes(batch).is_spaced))
        return Spans.joined(texts)

    @classmethod
    def faults(cls, batch: PafBatch) -> Findings | None:
        # If the rule is off, `check_batch` counts the lines as unchecked.
        if cls.code not in batch.settings.rules or not len(texts := cls._texts(batch)):
            return None
        texts = texts.take(texts.start.argsort())
        blanks = texts.find(b" ")
        is_mashmap = np.isin(texts.line, mistakes(batch).lines.line[mistakes(batch).is_mashmap])

        def finding(index: int) -> Finding:
            message = "blanks stand in place of tabs here"
            help = "write one tab between columns, as awk does with -v OFS='\\t'"
            if is_mashmap[index]:
                message = (
                    "MashMap's older form, ten columns with blanks, stands in place of PAF here"
                )
                help = "MashMap 3 writes PAF unless it is given --legacy"
            return Finding(texts.character(index, blanks[index]).place(0), message, help)

        return texts.each(arrays.first_of_runs(texts.line_index), finding)

    @classmethod
    def check_batch(cls, batch: PafBatch) -> Iterator[Found]:
        yield Unchecked(cls._texts(batch).line)

    def with_count(self, finding: Finding, count: int) -> Finding:
        more = f" and on {plural(count - 1, 'later line')}" if count > 1 else ""
        return finding._replace(message=finding.message + more)


@PAF.rule("PAF103", "log-line", ERROR, Stage.FAULTS, syntax=True, replaces="log-message")
def log_line(faults: Faults) -> Iterator[Found]:
    """No log message stands among the records.

    Aligners log to standard error, which `2>&1` and `nohup` mix into the output. A message or
    progress text can also land in the middle of a record, so there is no fix.

    Bad:
        read1→90→10→50→+→chr1→500→20→60→38→40→60
        [M::main] Real time: 0.4 sec
        ^^^^^^^^^^^^^^^^^^^^^^^^^^^^

    Good:
        read1→90→10→50→+→chr1→500→20→60→38→40→60
    """
    return log_messages(faults)


@PAF.rule("PAF104", "records-run-together", ERROR, syntax=True)
def records_run_together(batch: PafBatch) -> Iterator[Found]:
    """A line holds one record.

    A line end is lost when jobs write to one file, or when a file without a last line end is
    joined to another. Readers take the second record for tags of the first, and drop it.

    Bad:
        r1→9→0→5→+→c1→50→0→5→5→5→60→id:Z:ar2→8→0→4→-→c1→50→7→11→4→4→60
                                             ^^^^^^^^^^^^^^^^^^^^^^^^^

    Good:
        r1→9→0→5→+→c1→50→0→5→5→5→60→id:Z:a
        r2→8→0→4→-→c1→50→7→11→4→4→60
    """
    second = tags(batch).second_records
    help = "these are the columns of another record, and a line end is missing before its name"
    yield second.report(None, LINES_ARE_JOINED, help)


@PAF.rule("PAF105", "comment-or-blank-line", WARNING, syntax=True)
def comment_or_blank_line(batch: PafBatch) -> Iterator[Found]:
    """Every line is a record: PAF has no header, no comments and no blank lines.

    A reader that splits each line at its tabs fails on them. alnlint's own suppression comments
    are let through, and so are the lines of `miniprot --aln` and `--trans`.

    Bad:
        # made by hand
        ^^^^^^^^^^^^^^
        read1→90→10→50→+→chr1→500→20→60→38→40→60

    Good:
        read1→90→10→50→+→chr1→500→20→60→38→40→60
    """
    lines = batch.lines("comment", "blank")

    def finding(index: int) -> Finding:
        if _starts_like_record(lines.take(slice(index, index + 1))):
            message = "this record starts with '#', so it is taken for a comment and not checked"
            return Finding(lines.place(index), message, "rename the query, or delete the line")
        what = "blank lines" if lines.kind(index) == "blank" else "header and no comments"
        return Finding(lines.place(index), f"PAF has no {what}", "delete the line")

    is_meant = lines["SUPPRESSION"].present | GRAMMAR.accepts(lines, "miniprot_residues")
    yield lines.each(~is_meant, finding)
