"""The ## lines."""

from collections.abc import Iterator
from typing import NamedTuple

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
from alnlint.framework.model import shared
from alnlint.framework.repeats import Nowhere

from ..format import EMF, EmfBatch
from ..model.blocks import lines_of, sound_lines
from ..model.grammar import Subformat

_REQUIRED = ("format", "date", "release")


@EMF.rule("EMF101", "malformed-emf-header", ERROR, syntax=True)
def malformed_header(batch: EmfBatch) -> Iterator[Found]:
    """FORMAT names a subformat in round brackets, DATE has a value, and RELEASE has numbers.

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
    yield syntax_errors(lines_of(batch, *_REQUIRED), words=False)


class _Headers(NamedTuple):
    found: list[tuple[str, Place]]
    is_gene: bool


@shared
def _headers(batch: EmfBatch) -> _Headers:
    lines = lines_of(batch, *_REQUIRED, "other_header")
    found = [(lines.kind(index) or "", lines.place(index)) for index in range(len(lines))]
    return _Headers(found, batch.context.subformat is Subformat.GENE)


class _HeaderRule(FileRule[_Headers]):
    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.first: dict[str, Place] = {}
        self.is_gene = False

    @classmethod
    def summarise(cls, batch: EmfBatch) -> _Headers:
        return _headers(batch)

    def add(self, summary: _Headers) -> Iterator[Found]:
        self.is_gene = summary.is_gene
        for kind, place in summary.found:
            if self.first.setdefault(kind, place) is not place:
                yield from self.repeated(kind, place)

    def repeated(self, kind: str, place: Place) -> Iterator[Found]:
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
        missing = [f"##{kind.upper()}" for kind in _REQUIRED if kind not in self.first]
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

    def repeated(self, kind: str, place: Place) -> Iterator[Found]:
        if kind in _REQUIRED:
            note = Note(self.first[kind], "the first one")
            yield Finding(place, f"this is a second ##{kind.upper()} header", related=(note,))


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
        yield lines.each(
            None, lambda i: Finding(lines.place(i), f"unknown header {lines.quoted(i)}")
        )


@EMF.rule("EMF106", "wrong-subformat", ERROR)
def wrong_subformat(batch: EmfBatch) -> Iterator[Found]:
    """FORMAT names the subformat that the SEQ lines have.

    If none of the first block's lines fits the declared one and all fit another, that is one
    error, and the file is checked as what it is.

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
        yield named.each(None, lambda i: Finding(named.place(i), message))


@EMF.rule("EMF107", "headers-without-blocks", WARNING)
class HeadersWithoutBlocks(Nowhere):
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

    @classmethod
    def summarise(cls, batch: EmfBatch) -> bool:
        return len(lines_of(batch, "seq", "data")) > 0

    def complaint(self) -> str:
        return "the file has no blocks"
