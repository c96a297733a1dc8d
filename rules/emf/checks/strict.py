"""What Ensembl's writers do on purpose, and neither specification has."""

from collections.abc import Iterator

from alnlint.framework import ERROR, Finding, Findings, Found, Mask, Spans

from ..format import EMF, EmfBatch
from .cells import outside_alphabet


def _unspecified(spans: Spans, where: Mask | None, what: str) -> Findings:
    return spans.each(where, lambda i: Finding(spans.place(i), f"{what} is in no specification"))


@EMF.rule("EMF501", "writer-extension", ERROR, default=False)
def writer_extension(batch: EmfBatch) -> Iterator[Found]:
    """The file uses only what the specifications describe.

    That leaves out ID lines, the word `newick` after TREE, the subformat `gene_tree`, a tree as
    DATA, and `.` as padding or as a missing score. `--profile strict` turns this on.

    Bad:
        SEQ ant 2 100 100 1
        ID 7
        ^^^^
        DATA
        A
        //

    Good:
        SEQ ant 2 100 100 1
        DATA
        A
        //
    """
    yield _unspecified(batch.lines("id"), None, "the ID line")
    yield _unspecified(batch.lines("tree_row"), None, "a tree as DATA")
    word, subformat = batch.lines("tree")["TREE_FORMAT"], batch.lines("format")["SUBFORMAT"]
    yield _unspecified(word, word.find(b"c") >= 0, "the word newick (for nwk)")
    yield _unspecified(subformat, subformat.equals(b"gene_tree"), "the subformat gene_tree")
    yield outside_alphabet(batch, b".", "as a cell is in no specification")
