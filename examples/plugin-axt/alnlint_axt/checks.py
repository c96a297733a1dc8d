"""What the lines of a block must agree on. alnlint reports those that the grammar rejects."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from alnlint.plugin import ERROR, WARNING, Batch, Finding, Found, Note, Parsed, shared

from .format import AXT


class Blocks(NamedTuple):
    """The blocks whose three lines are sound, and the first lines of those with a wrong shape."""

    summary: Parsed
    target: Parsed
    query: Parsed
    misshapen: Parsed


@shared
def blocks(batch: Batch[None]) -> Blocks:
    lines = batch.all.take(~batch.all.is_a("comment"))
    is_blank = lines.is_a("blank")
    follows_blank = np.append(True, is_blank)[:-1]
    first = np.flatnonzero(~is_blank & (follows_blank | lines.is_a("summary")))
    # Counts for the lines from each start to the next. A broken line has its own error.
    is_text = lines.is_a("text")
    texts, broken = (np.add.reduceat(mask, first, dtype=int) for mask in (is_text, ~lines.sound))
    has_shape = lines.is_a("summary")[first] & (texts == 2)
    whole, misshapen = first[has_shape & (broken == 0)], first[~has_shape & (broken == 0)]
    return Blocks(*map(lines.take, (whole, whole + 1, whole + 2, misshapen)))


@AXT.rule("AXT101", "axt-block-shape", ERROR)
def block_shape(batch: Batch[None]) -> Iterator[Found]:
    """A block is a summary line and two texts.

    Bad:
        0 chr1 11 14 chr2 5 8 + 90
        ^^^^^^^^^^^^^^^^^^^^^^^^^^
        ACGT

    Good:
        0 chr1 11 14 chr2 5 8 + 90
        ACGT
        ACGA
    """
    yield blocks(batch).misshapen.report(None, "this block is not a summary line and two texts")


@AXT.rule("AXT102", "axt-ragged-texts", ERROR)
def ragged_texts(batch: Batch[None]) -> Iterator[Found]:
    """The two texts have the same number of columns.

    Bad:
        0 chr1 11 14 chr2 5 7 + 90
        ACGT
        ACG
        ^^^

    Good:
        0 chr1 11 14 chr2 5 7 + 90
        ACGT
        ACG-
    """
    _, target, query, _ = blocks(batch)

    def finding(row: int) -> Finding:
        note = Note(target.place(row), f"the target has {target.length[row]}")
        return Finding(
            query.place(row), f"the query has {query.length[row]} columns", related=(note,)
        )

    yield query.each(query.length != target.length, finding)


@AXT.rule("AXT103", "axt-range-mismatch", ERROR)
def range_mismatch(batch: Batch[None]) -> Iterator[Found]:
    """A range, with both of its ends, has as many bases as its text.

    Bad:
        0 chr1 11 15 chr2 5 7 + 90
               ^^^^^
        ACGT
        AC-T

    Good:
        0 chr1 11 14 chr2 5 7 + 90
        ACGT
        AC-T
    """
    summary, target, query, _ = blocks(batch)

    def mismatches(text: Parsed, side: str) -> Found:
        start, end = summary[f"{side}_START"], summary[f"{side}_END"]
        size, bases = end.ints - start.ints + 1, text.length - text.count(b"-")
        # One fault gives one error, and a text that has lost bases is ragged already.
        return start.through(end).report(
            (size != bases) & (target.length == query.length),
            lambda row: f"the range has {size[row]} bases, but its text has {bases[row]}",
        )

    yield mismatches(target, "T")
    yield mismatches(query, "Q")


@AXT.rule("AXT104", "axt-missing-score", WARNING, default=False)
def missing_score(batch: Batch[None]) -> Iterator[Found]:
    """A summary line ends with a score.

    Bad:
        0 chr1 11 11 chr2 5 5 +
        ^^^^^^^^^^^^^^^^^^^^^^^
        A
        A

    Good:
        0 chr1 11 11 chr2 5 5 + 90
        A
        A
    """
    lines = batch.lines("summary")
    yield lines.report(~lines["SCORE"].present, "this line has no score")
