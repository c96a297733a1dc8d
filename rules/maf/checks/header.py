"""The track line, the ##maf line and the end of the file."""

from collections.abc import Iterator
from typing import NamedTuple

from alnlint.framework import (
    ERROR,
    WARNING,
    WHOLE_FILE,
    Ending,
    FileRule,
    Finding,
    Found,
    Note,
    Place,
    safe_fix,
)
from alnlint.framework.gathering import WholeFileRule

from ..format import GRAMMAR, MAF, MafBatch
from ..model.blocks import content
from ..model.rows import rows
from .pairs import explain_pairs
from .quality import has_fastq_qualities

_TAG = "##maf"


@MAF.rule("MAF101", "malformed-header", ERROR, fix="safe", syntax=True)
def malformed_header(batch: MafBatch) -> Iterator[Found]:
    """The header is `##maf` followed by key=value pairs.

    Readers refuse a misspelt header, or take it for a comment and then miss it.

    Bad file:
        #maf version=1
        ^^^^
        a
        s ant.c1 0 4 + 90 ACGT

    Good file:
        ##maf version=1
        a
        s ant.c1 0 4 + 90 ACGT
    """
    broken, header_line = batch.broken("header"), batch.context.header_line
    if len(broken):
        # Further down, ##mafSomething is just metadata.
        is_header = (broken.line == header_line) | (broken.stops > broken.start + len(_TAG))
        yield broken.each(is_header, lambda i: explain_pairs(broken, i), has_fix=broken.sound)
    misspelt = batch.lines("misspelt_header")
    for index in (misspelt.line == header_line).nonzero()[0].tolist():
        tags = GRAMMAR.parse(misspelt, "header_tag")["TAG"]
        tag, place = tags.raw(index), tags.place(index)
        mended = GRAMMAR.parse_lines(_TAG.encode() + misspelt.raw(index)[len(tag) :], "line")
        can_mend = mended.sound[0] and mended["VERSION"].present[0]
        fix = safe_fix(f"write {_TAG}", place.replace_with(_TAG)) if can_mend else None
        yield Finding(
            place, f"the header must start with '{_TAG}', found '{tag.decode()}'", fix=fix
        )


@MAF.rule("MAF102", "missing-version", ERROR, fix="safe")
def missing_version(batch: MafBatch) -> Iterator[Found]:
    """The header has a `version`.

    UCSC's tools refuse a file without one.

    Bad file:
        ##maf scoring=zero
        ^^^^^^^^^^^^^^^^^^
        a
        s ant.c1 0 4 + 90 ACGT

    Good file:
        ##maf version=1 scoring=zero
        a
        s ant.c1 0 4 + 90 ACGT
    """
    headers = batch.lines("header")
    is_faulty = ~headers["VERSION"].present & (headers.line == batch.context.header_line)
    for index in is_faulty.nonzero()[0].tolist():
        place, advice = headers.place(index), "add version=1"
        edit = place._replace(end_column=len(_TAG) + 1).insert_after(" version=1")
        # The rest of the line, with its version, may have been cut off.
        is_cut = batch.ending is Ending.END_WITHOUT_NEWLINE and place.line == batch.all.line[-1]
        fix = None if is_cut else safe_fix(advice, edit)
        yield Finding(place, "the header has no version", advice, fix=fix)


class _Headerless(NamedTuple):
    first_line: Place
    header_goes_at: int
    needs_last_dialect: bool


@MAF.rule("MAF103", "missing-header", WARNING, fix="safe")
class MissingHeader(WholeFileRule[_Headerless | None]):
    """The file starts with a `##maf` line.

    LAST, pbsim and others leave it out, and then multiz and UCSC's tools refuse the file. Without
    a header, LAST's FASTQ qualities and translated sizes are accepted; a file that has them gets
    no fix, since they would become errors.

    Bad file:
        a
        ^
        s ant.c1 0 4 + 90 ACGT

    Good file:
        ##maf version=1
        a
        s ant.c1 0 4 + 90 ACGT
    """

    @classmethod
    def summarise(cls, batch: MafBatch) -> _Headerless | None:
        if batch.context.header_line or not len(batch.all):
            return None
        is_last = bool(rows(batch).is_translated.any()) or has_fastq_qualities(batch)
        return _Headerless(batch.all.place(0), 2 if batch.all.kind(0) == "track" else 1, is_last)

    def finish(self, complete: bool) -> Iterator[Found]:
        if batches := list(filter(None, self.summaries)):
            header, first = f"{_TAG} version=1", batches[0]
            edit = Place(first.header_goes_at).insert_line_before(header)
            can_fix = not any(batch.needs_last_dialect for batch in batches)
            fix = safe_fix(f"add '{header}'", edit) if can_fix else None
            yield Finding(first.first_line, f"the file has no {_TAG} line", fix=fix)


@MAF.rule("MAF104", "malformed-track", ERROR, syntax=True)
def malformed_track(batch: MafBatch) -> Iterator[Found]:
    """A track line consists of key=value pairs, among them `name`.

    A value with blanks goes in quotes.

    Bad file:
        track name=ant genes
                       ^^^^^
        ##maf version=1
        a
        s ant.c1 0 4 + 90 ACGT

    Good file:
        track name="ant genes"
        ##maf version=1
        a
        s ant.c1 0 4 + 90 ACGT
    """
    broken, tracks = batch.broken("track"), batch.lines("track")
    if len(broken):
        yield broken.each(None, lambda i: explain_pairs(broken, i))
    if len(tracks):
        yield tracks.report(
            ~tracks["TRACK_NAME"].present, "the track line has no name", "add name=..."
        )


_Marks = list[tuple[bool, Place]]  # whether a line is ##eof, and its place


@MAF.rule("MAF105", "data-after-eof", WARNING)
class DataAfterEof(FileRule[_Marks]):
    """Nothing but comments follows `##eof`.

    multiz stops reading there. It usually means that files were joined with `cat`.

    Bad:
        ##eof maf
        a
        ^
        s ant.c1 0 4 + 90 ACGT

    Good:
        a
        s ant.c1 0 4 + 90 ACGT

        ##eof maf
    """

    eof: Place | None = None

    @classmethod
    def summarise(cls, batch: MafBatch) -> _Marks:
        """The ##eof lines, the first line of data, and the first one after each ##eof."""
        body, eofs = content(batch), batch.lines("eof")
        data = body.lines.line_index[~body.is_blank]
        following = {0, *data.searchsorted(eofs.line_index).tolist()} - {len(data)}
        marks = [(False, batch.all.place(data[index])) for index in following]
        marks += [(True, eofs.place(index)) for index in range(len(eofs))]
        return sorted(marks, key=lambda mark: mark[1].line)

    def add(self, summary: _Marks) -> Iterator[Found]:
        for is_eof, place in summary:
            if self.eof and not is_eof:
                note = Note(self.eof, "the file is declared to end here")
                yield Finding(place, "data follows ##eof", related=(note,))
            self.eof = place if is_eof else None


@MAF.rule("MAF106", "no-blocks", WARNING)
class NoBlocks(WholeFileRule[tuple[bool, bool]]):
    """A file with a header has at least one block.

    An aligner that found nothing writes such a file, and so does one that died early.

    Bad file:
        ##maf version=1

    Good file:
        ##maf version=1
        a
        s ant.c1 0 4 + 90 ACGT
    """

    @classmethod
    def summarise(cls, batch: MafBatch) -> tuple[bool, bool]:
        lacks_blocks = bool(batch.context.header_line) and not batch.all.is_a("a", "s").any()
        return lacks_blocks, lacks_blocks and len(batch.lines("eof")) > 0

    def finish(self, complete: bool) -> Iterator[Found]:
        if complete and all(lacks_blocks for lacks_blocks, _ in self.summaries):
            has_eof = any(has_eof for _, has_eof in self.summaries)
            message = "the file has a header and no blocks"
            help = None if has_eof else "it may be cut short"
            yield Finding(WHOLE_FILE, message, help, is_truncation=not has_eof)
