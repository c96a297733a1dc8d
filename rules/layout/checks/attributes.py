"""The form of attributes, and those that need no arithmetic on segments: S:, L: and R:."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import ERROR, WARNING, Finding, Found, Note, arrays, explain, plural

from ..format import LAYOUT
from ..model.attributes import attributes_of
from ..model.grammar import GRAMMAR, LayoutBatch
from ..model.layouts import layouts_of, reads_of
from ..model.lines import lines_of
from .contigs import contig_note


@LAYOUT.rule("LYT401", "malformed-attribute", ERROR, syntax=True)
def malformed_attribute(batch: LayoutBatch) -> Iterator[Found]:
    """Each attribute has the form of its code: C, L, S, G, D, I or R.

    docs/formats.md lists the forms.

    Bad:
        >c1 1 1 90
        r1 + 20 1 0 0 G:10_31
                          ^^^

    Good:
        >c1 1 1 90
        r1 + 20 1 0 0 G:10-31
    """
    attributes = attributes_of(batch)
    words, is_split = attributes.text, attributes.is_split

    def finding(index: int) -> Finding:
        if is_split[index]:
            blank = words.character(index, words.length[index]).place(0, trim=False)
            finding = Finding(blank, "it holds a blank", "blanks separate fields, so delete it")
        else:
            finding = explain(words, index, words=False)
        code = words.text(index)[:2] + " " if words.kind(index) else ""
        return finding._replace(message=f"malformed {code}attribute: {finding.message}")

    is_blamed, is_bare = ~words.sound, words.kinds == 0
    if is_bare.any():  # some words of other text are one fault
        is_blamed &= (
            ~arrays.previous(is_blamed, False) | ~is_bare | arrays.first_of_runs(attributes.read)
        )
    if is_split.any():
        last_with_code = np.maximum.accumulate(np.where(is_bare, 0, np.arange(len(words))))
        is_rest = is_split[last_with_code] & (attributes.read[last_with_code] == attributes.read)
        is_blamed = is_split | (is_blamed & ~is_rest)
    yield words.each(is_blamed, finding)


@LAYOUT.rule("LYT402", "repeated-attribute", ERROR)
def repeated_attribute(batch: LayoutBatch) -> Iterator[Found]:
    """A read has each attribute once.

    Bad:
        >c1 1 1 90
        r1 + 20 1 0 0 C:1 C:2
                          ^^^

    Good:
        >c1 1 1 90
        r1 + 20 1 0 0 C:1
    """
    attributes = attributes_of(batch)
    yield attributes.text.report(
        attributes.is_repeat & attributes.text.sound,
        lambda i: f"this read already has a {attributes.text.text(i)[:2]} attribute",
        note=lambda i: Note(attributes.text.place(attributes.first[i]), "the first one"),
    )


@LAYOUT.rule("LYT403", "unknown-attribute", WARNING)
def unknown_attribute(batch: LayoutBatch) -> Iterator[Found]:
    """An attribute's code is one of the seven.

    Readers pass over others, so a misspelt one is lost.

    Bad:
        >c1 1 1 90
        r1 + 20 1 0 0 g:10-31
                      ^^^^^^^

    Good:
        >c1 1 1 90
        r1 + 20 1 0 0 G:10-31
    """
    others = attributes_of(batch).text.of("other")
    is_lower_case = GRAMMAR.parse(others, "lower_case_attribute").sound

    def finding(index: int) -> Finding:
        message = f"unknown attribute {others.quoted(index)}"
        if is_lower_case[index]:
            code = others.text(index)[:2].upper()
            return Finding(others.place(index), f"{message}: codes are upper case", f"write {code}")
        return Finding(others.place(index), message, "the codes are C, L, S, G, D, I and R")

    yield others.each(None, finding)


@LAYOUT.rule("LYT404", "read-sequence-length", ERROR)
def read_sequence_length(batch: LayoutBatch) -> Iterator[Found]:
    """An `S:` sequence is as long as the read, with its clipped ends and its pads.

    Bad:
        >c1 1 1 90
        r1 + 5 1 0 0 S:ACGT
                       ^^^^

    Good:
        >c1 1 1 90
        r1 + 5 1 0 0 S:AC-GT
    """
    reads, (attribute, read) = reads_of(batch), attributes_of(batch).of("sequence")
    sequence = attribute["SEQUENCE"]
    yield sequence.report(
        (sequence.length != reads.length[read]) & ~lines_of(batch).is_wrapped[sequence.line_index],
        lambda i: (
            f"S: has {plural(sequence.length[i], 'character')},"
            f" but the read length is {reads.length[read[i]]}"
        ),
    )


@LAYOUT.rule("LYT406", "gap-past-read", ERROR)
def gap_past_read(batch: LayoutBatch) -> Iterator[Found]:
    """A gap in `R:`'s first list comes before one of the read's bases.

    The lists may be in any order, since they descend for a reversed read.

    Bad:
        >c1 1 1 90
        r1 + 20 1 0 0 R:5,21+2/40
                          ^^

    Good:
        >c1 1 1 90
        r1 + 20 1 0 0 R:5,20+2/40
    """
    attribute, read = attributes_of(batch).of("gaps")
    gaps = attribute.all("READ_GAP")
    length = reads_of(batch).length[read[gaps.owner]]
    yield gaps.report(
        gaps.ints > length,
        lambda i: f"a gap at {gaps.ints[i]} is past the read's {plural(length[i], 'base')}",
    )


@LAYOUT.rule("LYT407", "link-to-itself", WARNING)
def link_to_itself(batch: LayoutBatch) -> Iterator[Found]:
    """`L:` names other reads, and not the one that carries it.

    Bad:
        >c1 2 1 90
        r1 + 20 1 0 0 L:r1
                        ^^
        r2 - 20 60 0 0

    Good:
        >c1 2 1 90
        r1 + 20 1 0 0 L:r2
        r2 - 20 60 0 0
    """
    attribute, read = attributes_of(batch).of("links")
    links = attribute.all("LINK")
    own_name = reads_of(batch).text["READ"].hashes[read[links.owner]]
    yield links.report(
        arrays.first_in_group(links.owner, links.hashes == own_name),
        lambda i: f"the read {links.quoted(i)} is linked to itself",
    )


@LAYOUT.rule("LYT408", "gap-past-contig", ERROR)
def gap_past_contig(batch: LayoutBatch) -> Iterator[Found]:
    """A gap in `R:`'s second list comes before one of the contig's bases.

    Bad:
        >c1 1 1 90
        r1 + 20 1 0 0 R:5/91+2
                          ^^

    Good:
        >c1 1 1 90
        r1 + 20 1 0 0 R:5/9+2
    """
    layouts, reads = layouts_of(batch), reads_of(batch)
    attribute, read = attributes_of(batch).of("gaps")
    gaps = attribute.all("CONTIG_GAP")
    layout = reads.layout[read[gaps.owner]]
    # The readers disagree on whether a contig's own first base is at its start or at 1.
    length = np.maximum(layouts.end, layouts.end - layouts.start + 1)[layout]
    yield gaps.report(
        (gaps.ints > length) & reads.has_contig[read[gaps.owner]],
        lambda i: f"a gap at {gaps.ints[i]} is past the contig's {plural(length[i], 'base')}",
        note=lambda i: contig_note(batch, layout[i]),
    )
