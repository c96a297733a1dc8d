"""Lines that readers take, although the letter of the two specifications does not allow them."""

from collections.abc import Iterator

from alnlint.framework import ERROR, Finding, Findings, Found, Mask, Spans, arrays

from ..format import EMF, EmfBatch
from ..model.blocks import sound_lines
from ..model.composites import composites
from ..model.grammar import GRAMMAR, Subformat
from ..model.regions import seq_forms, seqs
from ..model.rows import rows
from .cells import outside_alphabet
from .structure import before_a_seq


def _unspecified(spans: Spans, where: Mask | None, what: str) -> Findings:
    return spans.report(where, f"{what} is in no specification")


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
    dots = outside_alphabet(batch, b".", "is a cell that no specification has")
    yield rows(batch).lines.each(dots.where, lambda row: dots.describe(row)[0])


@EMF.rule("EMF502", "comment-after-fields", ERROR, default=False)
def comment_after_fields(batch: EmfBatch) -> Iterator[Found]:
    """A comment has a line to itself.

    After a score's description, a source or a gene name, readers take it for part of that field.
    `--profile strict` turns this on.

    Bad:
        SEQ ant 2 100 100 1
        SCORE GERP # version 2
                   ^^^^^^^^^^^
        DATA
        A 0.5
        //

    Good:
        SEQ ant 2 100 100 1
        # version 2
        SCORE GERP
        DATA
        A 0.5
        //
    """
    for lines in (seqs(batch).lines.take(seqs(batch).is_sound), sound_lines(batch, "score")):
        comments = GRAMMAR.parse(lines, "commented")["TRAILING_COMMENT"]
        yield comments.report(
            comments.present, "a comment must start at the first character of a line"
        )


@EMF.rule(
    "EMF503",
    "blank-in-field",
    ERROR,
    default=False,
    yields_to=("malformed-seq", "comment-after-fields"),
)
def blank_in_field(batch: EmfBatch) -> Iterator[Found]:
    """An individual, a source and a gene name are one word each.

    Ensembl writes individuals with blanks, so this is off by default. `--profile strict` turns it
    on.

    Bad file:
        ##FORMAT (resequencing)
        ##DATE 2024-05-01
        ##RELEASE 73
        SEQ ant reference 2 100 100 1
        SEQ ant queen whole genome
                      ^^^^^^^^^^^^
        DATA
        A A
        //

    Good file:
        ##FORMAT (resequencing)
        ##DATE 2024-05-01
        ##RELEASE 73
        SEQ ant reference 2 100 100 1
        SEQ ant queen WGS
        DATA
        A A
        //
    """
    for form, lines in seq_forms(batch).items():
        if form == "individual_seq":
            words = lines.take(lines.sound).all("SOURCE")
            first, last = arrays.first_of_runs(words.owner), arrays.last_of_runs(words.owner)
            sources = words.take(first).through(words.take(last))
            yield _with_blanks(sources, "after the individual comes one word, the source")
        elif form in ("gene_seq", "unplaced_gene_seq"):
            yield _with_blanks(lines.take(lines.sound)["GENE_NAME"], "a gene name is one word")


def _with_blanks(fields: Spans, requirement: str) -> Findings:
    is_several_words = ~GRAMMAR.parse(fields, "one_word").sound
    return fields.report(is_several_words, lambda i: f"{requirement}, found {fields.quoted(i)}")


@EMF.rule("EMF504", "score-in-gene-alignment", ERROR, default=False)
def score_in_gene_alignment(batch: EmfBatch) -> Iterator[Found]:
    """A gene alignment has no SCORE lines.

    The specifications give them to compara and resequencing only. `--profile strict` turns this on.

    Bad file:
        ##FORMAT (gene_alignment)
        ##DATE 2024-05-01
        ##RELEASE 112
        SEQ ant P1 2 100 400 1 G1 wingless
        SCORE quality
        ^^^^^^^^^^^^^
        DATA
        M 9
        //

    Good file:
        ##FORMAT (gene_alignment)
        ##DATE 2024-05-01
        ##RELEASE 112
        SEQ ant P1 2 100 400 1 G1 wingless
        DATA
        M
        //
    """
    if batch.context.subformat is Subformat.GENE:
        yield _unspecified(sound_lines(batch, "score"), None, "a SCORE line in gene_alignment")


@EMF.rule("EMF505", "tree-before-seq", ERROR, default=False)
def tree_before_seq(batch: EmfBatch) -> Iterator[Found]:
    """A TREE line follows the SEQ lines that it links.

    `--profile strict` turns this on.

    Bad:
        SEQ ant 2 100 100 1
        TREE (ant,bee);
        ^^^^^^^^^^^^^^^
        SEQ bee 5 300 300 1
        DATA
        AA
        //

    Good:
        SEQ ant 2 100 100 1
        SEQ bee 5 300 300 1
        TREE (ant,bee);
        DATA
        AA
        //
    """
    if batch.context.subformat is not Subformat.RESEQUENCING:
        yield before_a_seq(batch, "tree")


@EMF.rule("EMF506", "composite-without-comment", ERROR, default=False)
def composite_without_comment(batch: EmfBatch) -> Iterator[Found]:
    """A `Composite_N` sequence comes after a `###` comment that lists its parts.

    Without it, the residues cannot be traced to the genome. `--profile strict` turns this on.

    Bad:
        SEQ ant Composite_7 1 2 1
                ^^^^^^^^^^^
        DATA
        A
        C
        //

    Good:
        ### ant Composite_7 is: scaffold:Ant1:s1:5:5:1 + scaffold:Ant1:s2:9:9:1
        SEQ ant Composite_7 1 2 1
        DATA
        A
        C
        //
    """
    if batch.context.subformat is Subformat.COMPARA:
        table, region = composites(batch), seqs(batch).region
        has_parts = table.follows_comment & (table.comment_span != 0)
        yield region.report(
            table.is_ensembl_form & ~has_parts & (table.comp_count == 0),
            lambda i: f"no ### comment before this line lists the parts of {region.quoted(i)}",
        )


@EMF.rule("EMF507", "blank-after-keyword", ERROR, default=False)
def blank_after_keyword(batch: EmfBatch) -> Iterator[Found]:
    """DATA and `//` have nothing else on their lines, not even a blank.

    A reader that compares the whole line misses them otherwise. `--profile strict` turns this on.
    """
    for kind, keyword in (("data", "DATA"), ("end", "//")):
        lines = sound_lines(batch, kind)
        lines = lines.take((lines.length > len(keyword)) & ~lines["SURPLUS"].present)
        yield _blanks_after(keyword, lines.part(lines.start + len(keyword), lines.end))


def _blanks_after(keyword: str, blanks: Spans) -> Findings:
    message = f"nothing may follow {keyword} on its line, not even a blank"
    return blanks.each(None, lambda i: Finding(blanks.place(i, trim=False), message))
