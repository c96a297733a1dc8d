"""What a row's numbers say about its text and its source."""

from collections.abc import Iterator

from alnlint.framework import (
    ERROR,
    WARNING,
    Finding,
    Findings,
    Found,
    Note,
    Parsed,
    plural,
    unsafe_fix,
)

from ..format import MAF, MafBatch
from ..model.rows import rows
from ..model.widths import widths


@MAF.rule("MAF201", "size-mismatch", ERROR, fix="unsafe", yields_to=("ragged-row",))
def size_mismatch(batch: MafBatch) -> Iterator[Found]:
    """An `s` line's size is the number of bases in its text.

    Readers take coordinates from the size and bases from the text, so every position after the
    fault is off. In a file with no header, LAST's translated and codon sizes are accepted.

    Bad:
        a
        s ant.c1 0 5 + 90 AC-GT
                   ^
        s bee.c2 7 5 + 50 ACAGT

    Good:
        a
        s ant.c1 0 4 + 90 AC-GT
        s bee.c2 7 5 + 50 ACAGT
    """
    s = rows(batch)
    fits = s.start + s.bases <= s.src_size

    def finding(index: int) -> Finding:
        place, bases = s.lines["SIZE"].place(index), int(s.bases[index])
        fix = unsafe_fix(f"set size to {bases}", place.replace_with(str(bases)))
        message = f"size is {s.size[index]}, but the text has {plural(bases, 'base')}"
        return Finding(place, message, fix=fix if fits[index] else None)

    yield s.lines.each(s.has_wrong_size, finding, has_fix=fits)


@MAF.rule("MAF202", "ragged-row", ERROR)
def ragged_row(batch: MafBatch) -> Iterator[Found]:
    """All rows of a block have the same number of columns.

    The row that differs from the majority gets the blame.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT
        s bee.c2 7 3 + 50 ACG
                          ^^^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        s bee.c2 7 3 + 50 ACG-
    """
    s, block = rows(batch), widths(batch)

    def finding(index: int) -> Finding:
        width = block.width[index]
        message = f"text has {plural(s.text.length[index], 'column')}, but the block has {width}"
        if s.has_wrong_size[index]:
            message += (
                f"; size is {s.size[index]}, but the text has {plural(s.bases[index], 'base')}"
            )
        note = Note(s.text.place(block.example_row[index]), f"this row has {width}")
        return Finding(s.text.place(index), message, related=(note,))

    yield s.lines.each(block.is_ragged, finding)


def _past_the_end(lines: Parsed) -> Findings:
    start, size, src_size = (field.ints for field in lines.fields("START", "SIZE", "SRC_SIZE"))

    def finding(index: int) -> Finding:
        end, limit = start[index] + size[index], src_size[index]
        message = f"start + size is {start[index]} + {size[index]} = {end}, past srcSize {limit}"
        if size[index] > limit:
            help = "srcSize is the length of the whole source sequence"
            return Finding(lines["SRC_SIZE"].place(index), message, help)
        one_based = "start counts from 0; this row would fit if it were one lower"
        return Finding(
            lines["START"].place(index), message, one_based if end == limit + 1 else None
        )

    return lines.each(start + size > src_size, finding)


@MAF.rule("MAF203", "out-of-range", ERROR, yields_to=("size-mismatch",))
def out_of_range(batch: MafBatch) -> Iterator[Found]:
    """An `s` row ends within its source: start + size is at most srcSize.

    Starts that count from 1 are a common cause.

    Bad:
        a
        s ant.c1 87 4 + 90 ACGT
                 ^^

    Good:
        a
        s ant.c1 86 4 + 90 ACGT
    """
    yield _past_the_end(batch.lines("s"))


@MAF.rule("MAF204", "e-out-of-range", WARNING)
def e_out_of_range(batch: MafBatch) -> Iterator[Found]:
    """An `e` line ends within its source.

    UCSC's own files have such lines, and its reader does not use their size.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT
        e bee.c2 40 30 + 50 I
                 ^^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        e bee.c2 40 10 + 50 I
    """
    if len(e := batch.lines("e")):
        yield _past_the_end(e)


@MAF.rule("MAF205", "dots-not-counted", WARNING)
def dots_not_counted(batch: MafBatch) -> Iterator[Found]:
    """Dots in the text count towards the size, like every other character but `-`.

    mafFrags fills unaligned stretches with dots and leaves them out of the size. Other readers
    count them.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT
        s bee.c2 7 2 + 50 ..GA
                   ^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        s bee.c2 7 2 + 50 --GA
    """
    s = rows(batch)
    yield s.lines.each(
        s.leaves_out_dots,
        lambda i: Finding(
            s.lines["SIZE"].place(i),
            f"size {s.size[i]} leaves out the {plural(s.bases[i] - s.size[i], 'dot')} in the text",
        ),
    )
