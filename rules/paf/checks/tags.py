"""The cells after the twelve columns, which are tags as in SAM."""

from collections.abc import Iterator

import numpy as np

from alnlint.framework import ERROR, WARNING, Finding, Findings, Found, arrays, quote
from alnlint.framework.fixes import each_fixed, replaced
from alnlint.framework.model import Repeated, lookalike_in
from alnlint.framework.once import OncePerFile
from alnlint.framework.repeats import repeats

from ..format import GRAMMAR, PAF, PafBatch
from ..model.records import records
from ..model.tags import cell_keys, keys, tags

_TYPES = {
    "A": "one character",
    "i": "an integer",
    "f": "a number",
    "Z": "free of control characters",
    "H": "pairs of hexadecimal digits, in capitals",
    "B": "one of cCsSiIf, then numbers of that type with a comma before each",
}


@PAF.rule("PAF301", "tag-unlike-type", ERROR, syntax=True)
def tag_unlike_type(batch: PafBatch) -> Iterator[Found]:
    """A tag's value is of its type.

    The types are SAM's: `A` a character, `i` an integer, `f` a number, `Z` text, which may be
    empty, `H` hexadecimal bytes and `B` an array. A tag may have any name.

    Bad:
        read1→90→10→50→+→chr1→500→20→60→38→40→60→NM:i:2.5
                                                      ^^^

    Good:
        read1→90→10→50→+→chr1→500→20→60→38→40→60→NM:i:2
    """
    cells, _, is_spaced, _ = tags(batch)
    broken = cells.take(~cells.sound & ~is_spaced)
    names, types, value = GRAMMAR.parse(broken, "tag_parts").fields("KEY", "TYPE", "VALUE")

    def finding(index: int) -> Finding:
        key, type = names.text(index), types.text(index)
        if type == "Z":
            character = broken.character(index, broken.stops[index] - broken.start[index])
            message = f"the value of {key} holds {character.quoted(0)}"
            if character.raw(0) == b" ":
                message = f"the value of {key} holds a blank"
            return Finding(character.place(0), message)
        wanted = f"{key} has the type {type}, so it must be {_TYPES[type]}"
        if not value.present[index]:
            return Finding(broken.place(index), f"{wanted}, found nothing")
        message = f"{wanted}, found {quote(value.raw(index))}"
        return lookalike_in(value, index) or Finding(value.place(index), message)

    yield broken.each(None, finding)


@PAF.rule("PAF302", "text-after-columns", WARNING)
class TextAfterColumns(OncePerFile):
    """Whatever follows the twelve columns is a tag, such as `NM:i:2`.

    `minimap2 -y` copies the comments of its queries there. There is one warning for a file.

    Bad:
        read1→90→10→50→+→chr1→500→20→60→38→40→60→lane=3
                                                 ^^^^^^

    Good:
        read1→90→10→50→+→chr1→500→20→60→38→40→60→CO:Z:lane=3
    """

    @classmethod
    def faults(cls, batch: PafBatch) -> Findings:
        texts = tags(batch).cells.of("text")
        texts = texts.take(~GRAMMAR.accepts(texts, "wfmash_chain"))
        return texts.report(
            arrays.first_of_runs(texts.line_index),
            lambda i: f"{texts.quoted(i)} is no tag; later text of this kind is not reported",
            "a tag is a name of two characters, a type (A, i, f, Z, H or B) and a value: NM:i:2",
        )


@PAF.rule("PAF303", "repeated-tag", WARNING)
def repeated_tag(batch: PafBatch) -> Iterator[Found]:
    """No tag stands twice on a line.

    Some readers take the first value, and some the last.

    Bad:
        read1→90→10→50→+→chr1→500→20→60→38→40→60→NM:i:2→NM:i:3
                                                        ^^

    Good:
        read1→90→10→50→+→chr1→500→20→60→38→40→60→NM:i:2
    """
    cells, record, _, _ = tags(batch)
    is_tag = ~cells.is_a("text")
    names = cell_keys(batch).take(is_tag)
    on_line = arrays.keys_in(record[is_tag], cell_keys(batch).hashes[is_tag])
    yield repeats(names, on_line, "the tag {} is already on this line")


@PAF.rule("PAF304", "tag-not-finite", WARNING)
def tag_not_finite(batch: PafBatch) -> Iterator[Found]:
    """A tag of type `f` is not `nan` or `inf`.

    Most readers take them, though SAM does not allow them. They come from a division by zero.

    Bad:
        read1→90→10→50→+→chr1→500→20→60→38→40→60→de:f:-nan
                                                      ^^^^

    Good:
        read1→90→10→50→+→chr1→500→20→60→38→40→60→de:f:0.05
    """
    cells = tags(batch).cells.of("not_finite")
    name, value = keys(cells), cells["NOT_FINITE"]
    yield value.report(None, lambda i: f"{name.text(i)} is {value.text(i)}, not a finite number")


@PAF.rule("PAF305", "trailing-tab", WARNING, default=False, fix="safe")
def trailing_tab(batch: PafBatch) -> Iterator[Found]:
    """A record does not end with a tab or with blanks.

    wfmash writes a tab, and a reader that splits the line finds an empty tag there. Blanks at the
    end of a `Z` tag belong to its value.

    Bad:
        read1→90→10→50→+→chr1→500→20→60→38→40→60→
                                                ^

    Good:
        read1→90→10→50→+→chr1→500→20→60→38→40→60
    """
    lines = records(batch).lines
    last_fields = Repeated(lines, lines.end_node - 1, np.arange(len(lines)))
    rest = lines.part(last_fields.end, batch.lines("record").end)
    is_faulty, is_blank = rest.length > 0, rest.first_byte_in(b" ")
    is_faulty[is_blank] = ~GRAMMAR.parse(last_fields.take(is_blank), "tag").is_a("string")
    ends_with_tab = rest.byte_at(rest.end - 1) == ord("\t")
    for what, where in (("a tab", ends_with_tab), ("a blank", ~ends_with_tab)):
        message = f"the record ends with {what}"
        yield each_fixed(
            rest, is_faulty & where, message, "delete it", lambda at: replaced(rest.take(at), b"")
        )
