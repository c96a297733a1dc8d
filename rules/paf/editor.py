"""PAF in an editor: what each column and tag is, where an operation lies, and the queries."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import Parsed, arrays
from alnlint.framework.editor import (
    COMMENT,
    BlockLines,
    Cursor,
    Description,
    Field,
    FieldSpans,
    FormatEditor,
    Role,
    label,
    named_fields,
    whole_lines,
)
from alnlint.framework.sides import QUERY

from .format import GRAMMAR, PAF, PafBatch
from .model.operations import alignments
from .model.records import records
from .model.steps import position, step_at
from .model.sums import fits_spans

_START = "Where the alignment starts, counted from 0 on the forward strand."
_END = "The position after the alignment's last base, counted from 0 on the forward strand."
_COLUMNS = {
    "QUERY_NAME": Field(Role.NAME, "qName", "The query sequence."),
    "QUERY_LENGTH": Field(Role.NUMBER, "qLen", "The length of the whole query."),
    "QUERY_START": Field(Role.NUMBER, "qStart", _START),
    "QUERY_END": Field(Role.NUMBER, "qEnd", _END),
    "STRAND": Field(
        Role.SYMBOL, "strand", "`-` if the query's reverse complement aligns, `*` without a hit."
    ),
    "TARGET_NAME": Field(Role.NAME, "tName", "The target sequence, or `*` without a hit."),
    "TARGET_LENGTH": Field(Role.NUMBER, "tLen", "The length of the whole target."),
    "TARGET_START": Field(Role.NUMBER, "tStart", _START),
    "TARGET_END": Field(Role.NUMBER, "tEnd", _END),
    "MATCHES": Field(Role.NUMBER, "matches", "The number of bases that match."),
    "BLOCK_LENGTH": Field(Role.NUMBER, "blockLen", "The length of the alignment, with its gaps."),
    "STARS": Field(Role.SYMBOL, "no hit", "Columns 3 to 11 of a read without a hit."),
    "MAPQ": Field(Role.NUMBER, "mapq", "The mapping quality, or 255 if it is not known."),
}
_TAGS = {
    "cg": "The CIGAR. M, =, X and I use the query; M, =, X, D and N use the target.",
    "cs": "The differences: `:` and `=` match, `*` substitutes, `+` inserts, `-` deletes, and `~`"
    " is an intron.",
    "tp": "The kind of alignment: `P` primary, `S` secondary, `I` or `i` an inversion.",
    "NM": "The edit distance: mismatches and bases in gaps.",
    "AS": "The score of the alignment.",
    "ms": "The score of its best part.",
    "nn": "The number of ambiguous bases in it.",
    "cm": "The number of minimizers in its chain.",
    "s1": "The score of its chain.",
    "s2": "The score of the best secondary chain.",
    "ts": "The strand of the transcript, relative to the query.",
    "de": "The divergence, with each gap counted once.",
    "dv": "An estimate of the divergence.",
    "rl": "The bases of the query that are in repetitive seeds.",
}
_OPERATIONS = {
    "Match or mismatch": ("ALIGNED",),
    "Match": ("EQUAL", "SAME_COUNT", "SAME_BASES"),
    "Mismatch": ("UNEQUAL", "SUBSTITUTION"),
    "Insertion": ("INSERTED", "INSERTED_BASES"),
    "Deletion": ("DELETED", "DELETED_BASES"),
    "Intron": ("SKIPPED", "INTRON"),
    "Clipping or padding": ("CLIPPED",),
}


class PafEditor(FormatEditor[None]):
    format = PAF
    has_comments = False
    counted = "record"
    joins_equal_names = True

    def fields(self, batch: PafBatch, lines: Parsed) -> Iterator[FieldSpans]:
        yield from whole_lines(lines, {"comment": COMMENT})
        yield from named_fields(lines, _COLUMNS)
        cells = GRAMMAR.parse(lines.all("CELL"), "tag")
        tags = cells.take(~cells.is_a("text"))
        prefixes, names, values = GRAMMAR.parse(tags, "tag_parts").fields("prefix", "KEY", "VALUE")
        yield FieldSpans(Field(Role.KEY, "tag", "A name, a type and a value, as in SAM."), prefixes)
        for key, meaning in _TAGS.items():
            yield FieldSpans(
                Field(Role.KEY, key, meaning), prefixes.take(names.equals(key.encode()))
            )
        is_number = tags.is_a("integer", "real", "not_finite")
        yield FieldSpans(Field(Role.NUMBER), values.take(values.present & is_number))
        yield FieldSpans(Field(Role.TEXT), values.take(values.present & ~is_number))

    def block_lines(self, batch: PafBatch) -> BlockLines:
        """A block is a run of records with the same query."""
        names = records(batch).query.name
        is_first = arrays.first_of_runs(names.hashes)
        return BlockLines(names, is_first, np.ones_like(is_first), lambda i: label(names, i))

    def describe(self, cursor: Cursor[None]) -> Description | None:
        r = records(cursor.batch)
        for notation, found in alignments(cursor.batch).items():
            index = cursor.index_in(found.text)
            if index is None or not found.is_sound[index] or not notation.pairs_bases:
                continue
            record = int(found.record[index])
            some, step = step_at(found.text.take(slice(index, index + 1)), notation, cursor.offset)
            length = int(some.length[step])
            facts = {"length": f"{length:,}"}
            for side in r.sides:
                if length and some.uses[side.role][step]:
                    first = int(some.offset[side.role][step])
                    ends = {position(r, record, side.role, n) for n in (first, first + length - 1)}
                    if min(ends) < 1 or max(ends) > side.size.ints[record]:
                        continue
                    region = "-".join(f"{end:,}" for end in sorted(ends))
                    strand = " (minus strand)" if side.role == QUERY and r.is_minus[record] else ""
                    facts[side.role] = f"{label(side.name, record)}:{region}{strand}"
            if not fits_spans(cursor.batch, found)[index]:
                facts["uncertain"] = f"{notation.key} and the coordinates disagree"
            title = next(
                title for title, kinds in _OPERATIONS.items() if some.text.is_a(*kinds)[step]
            )
            return Description(title, facts)
        return None


EDITORS = (PafEditor(),)
