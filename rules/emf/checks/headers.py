"""The ## lines."""

from collections.abc import Iterator

from alnlint.framework import (
    ERROR,
    WARNING,
    WHOLE_FILE,
    FileRule,
    Finding,
    Found,
    Note,
    Place,
    Settings,
    series,
    syntax_errors,
)
from alnlint.framework.once import RequiredInFile

from ..format import EMF, EmfBatch
from ..model.blocks import REQUIRED_HEADERS, lines_of, sound_lines
from ..model.headers import Headers, headers, other_headers


@EMF.rule("EMF101", "malformed-emf-header", ERROR, syntax=True)
def malformed_header(batch: EmfBatch) -> Iterator[Found]:
    """FORMAT names a subformat in round brackets, DATE has a value, and RELEASE has numbers.

    All three are written in capitals.

    Bad file:
        ##FORMAT compara
                 ^^^^^^^
        ##DATE 2024-05-01
        ##RELEASE 112
        SEQ ant 2 100 100 1
        DATA
        A
        //

    Good file:
        ##FORMAT (compara)
        ##DATE 2024-05-01
        ##RELEASE 111 112
        SEQ ant 2 100 100 1
        DATA
        A
        //
    """
    yield syntax_errors(lines_of(batch, *REQUIRED_HEADERS), words=False)
    if len(lines_of(batch, "other_header")):
        words = other_headers(batch).of("miscased_header")["HEADER_WORD"]
        message = "a header is written in capitals: {}, not {}"
        yield words.report(None, lambda i: message.format(words.text(i).upper(), words.text(i)))


class _HeaderRule(FileRule[Headers]):
    """A subclass gives `judge` for each header, or `finish` for the file."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.first: dict[str, Place] = {}  # by kind
        self.is_gene = False
        self._block_lines = 0  # in the batches so far
        self._run: set[str] = set()  # the kinds of the latest headers with no block between them
        self._run_position = 0

    @classmethod
    def summarise(cls, batch: EmfBatch) -> Headers:
        return headers(batch)

    def add(self, summary: Headers) -> Iterator[Found]:
        self.is_gene = summary.is_gene
        for kind, place, block_lines in summary.found:
            position = self._block_lines + block_lines
            if kind in REQUIRED_HEADERS:
                if position != self._run_position or kind in self._run:
                    self._run, self._run_position = set(), position
                # Three headers that stand together after a block are one fault.
                if not (position and self._run):
                    yield from self.judge(kind, place, is_late=position > 0)
                self._run.add(kind)
            self.first.setdefault(kind, place)
        self._block_lines += summary.block_lines

    def judge(self, kind: str, place: Place, is_late: bool) -> Iterator[Found]:
        yield from ()

    @property
    def is_gene_dump(self) -> bool:
        return self.is_gene and not self.first


@EMF.rule("EMF102", "missing-emf-header", ERROR)
class MissingHeader(_HeaderRule):
    """The file has a FORMAT, a DATE and a RELEASE header.

    Without FORMAT, the subformat is taken from the first SEQ lines.

    Bad file:
        ##FORMAT (compara)
        ##DATE 2024-05-01
        SEQ ant 2 100 100 1
        DATA
        A
        //

    Good file:
        ##FORMAT (compara)
        ##DATE 2024-05-01
        ##RELEASE 112
        SEQ ant 2 100 100 1
        DATA
        A
        //
    """

    def finish(self, complete: bool) -> Iterator[Found]:
        missing = [f"##{kind.upper()}" for kind in REQUIRED_HEADERS if kind not in self.first]
        if missing and complete and not self.is_gene_dump:
            # An unknown header is probably the missing one, misspelt.
            place = self.first.get("other_header", WHOLE_FILE)
            yield Finding(place, f"the file has no {series(missing)} header")


@EMF.rule("EMF103", "repeated-header", ERROR)
class RepeatedHeader(_HeaderRule):
    """FORMAT, DATE and RELEASE occur once each.

    A second set usually means that files were joined with `cat`.

    Bad:
        ##RELEASE 113
        ^^^^^^^^^^^^^
        SEQ ant 2 100 100 1
        DATA
        A
        //

    Good file:
        ##FORMAT (compara)
        ##DATE 2024-05-01
        ##RELEASE 112 113
        SEQ ant 2 100 100 1
        DATA
        A
        //
    """

    def judge(self, kind: str, place: Place, is_late: bool) -> Iterator[Found]:
        if kind in self.first:
            message = f"this is a second ##{kind.upper()} header"
            if is_late and kind == "format":
                message += ": two files seem to have been concatenated"
            yield Finding(place, message, related=(Note(self.first[kind], "the first one"),))


@EMF.rule("EMF108", "header-after-seq", ERROR)
class HeaderAfterSeq(_HeaderRule):
    """FORMAT, DATE and RELEASE come before the first SEQ line.

    Readers look for them only there.

    Bad file:
        ##FORMAT (compara)
        ##DATE 2024-05-01
        SEQ ant 2 100 100 1
        DATA
        A
        //
        ##RELEASE 112
        ^^^^^^^^^^^^^

    Good:
        SEQ ant 2 100 100 1
        DATA
        A
        //
    """

    def judge(self, kind: str, place: Place, is_late: bool) -> Iterator[Found]:
        if is_late and kind not in self.first:
            message = f"this ##{kind.upper()} header comes after the first SEQ line"
            yield Finding(place, message, "headers belong at the start of the file")


@EMF.rule("EMF104", "headerless-gene-dump", WARNING)
class HeaderlessGeneDump(_HeaderRule):
    """A gene-tree dump has the three headers too.

    Ensembl writes these dumps without any, against both specifications.

    Bad file:
        SEQ ant P1 2 100 900 1 G1 NULL
        DATA
        M
        //

    Good file:
        ##FORMAT (gene_alignment)
        ##DATE 2024-05-01
        ##RELEASE 112
        SEQ ant P1 2 100 900 1 G1 NULL
        DATA
        M
        //
    """

    def finish(self, complete: bool) -> Iterator[Found]:
        if self.is_gene_dump:
            yield Finding(WHOLE_FILE, "this gene-tree dump has no ## headers")


@EMF.rule("EMF105", "unknown-header", WARNING)
def unknown_header(batch: EmfBatch) -> Iterator[Found]:
    """A `##` line is FORMAT, DATE or RELEASE.

    Comments start with a single `#`.

    Bad:
        ##SOURCE nightly
        ^^^^^^^^^^^^^^^^
        SEQ ant 2 100 100 1
        DATA
        A
        //

    Good:
        # source: nightly
        SEQ ant 2 100 100 1
        DATA
        A
        //
    """
    if len(lines := lines_of(batch, "other_header")):
        yield lines.report(
            ~other_headers(batch).sound, lambda i: f"unknown header {lines.quoted(i)}"
        )


@EMF.rule("EMF106", "wrong-subformat", ERROR)
def wrong_subformat(batch: EmfBatch) -> Iterator[Found]:
    """FORMAT names the subformat that the SEQ lines have.

    If none of the SEQ lines at the start of the file fits the declared one and most fit another,
    that is one error, and the file is checked as what it is.

    Bad file:
        ##FORMAT (compara)
                  ^^^^^^^
        ##DATE 2024-05-01
        ##RELEASE 112
        SEQ ant P1 2 100 900 1 G1 NULL
        SEQ bee P2 5 300 700 1 G2 NULL
        DATA
        MM
        //

    Good:
        SEQ ant 2 100 100 1
        SEQ bee 5 300 300 1
        DATA
        AA
        //
    """
    declared, actual = batch.context.declared, batch.context.subformat
    if declared and declared is not actual and batch.text.first_line == 1:
        named = sound_lines(batch, "format")["SUBFORMAT"].take(slice(1))
        message = f"the subformat is given as {declared}, but the SEQ lines are {actual}"
        yield named.report(None, message)


@EMF.rule("EMF107", "headers-without-blocks", WARNING)
class HeadersWithoutBlocks(RequiredInFile):
    """The file has at least one block.

    Otherwise the dump died early, or the file is truncated.

    Bad:
        # Alignments: 2 insects EPO

    Good:
        SEQ ant 2 100 100 1
        DATA
        A
        //
    """

    complaint = "the file has no blocks"
    may_be_truncation = True

    @classmethod
    def summarise(cls, batch: EmfBatch) -> bool:
        return len(lines_of(batch, "seq", "data", "unknown", "end")) > 0
