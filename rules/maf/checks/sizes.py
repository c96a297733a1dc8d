"""What a row's numbers say about its text and its source."""

from collections.abc import Callable, Iterator

import numpy as np

from alnlint.framework import ERROR, WARNING, Finding, Findings, Found, Note, Parsed, arrays, plural
from alnlint.framework.fixes import Pieces, each_fixed, replaced
from alnlint.framework.once import OncePerFile

from ..format import MAF, MafBatch
from ..model.blocks import block_of
from ..model.rows import rows
from ..model.widths import widths
from .genome import start_from_genome

_MANY_ROWS = 3


@MAF.rule("MAF201", "size-mismatch", ERROR, fix="unsafe", yields_to=("ragged-row",))
def size_mismatch(batch: MafBatch) -> Iterator[Found]:
    """An `s` line's size is the number of bases in its text.

    Readers take coordinates from the size and bases from the text, so every position after the
    fault is off. In a file with no header, LAST's translated and codon sizes are accepted.
    For Ensembl's extended sets, see `size-from-coordinates`.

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
    size, fits = s.lines["SIZE"], s.start + s.bases <= s.src_size

    def finding(index: int) -> Finding:
        bases = plural(int(s.bases[index]), "base")
        return Finding(size.place(index), f"size is {s.size[index]}, but the text has {bases}")

    yield each_fixed(
        size,
        s.has_wrong_size,
        finding,
        lambda row: f"set size to {s.bases[row]}",
        lambda at: replaced(size.take(at), Pieces.of_numbers(s.bases[at])),
        has_fix=fits,
        safe=False,
    )


@MAF.rule("MAF202", "ragged-row", ERROR)
def ragged_row(batch: MafBatch) -> Iterator[Found]:
    """All rows of a block have the same number of columns.

    The row that differs from the majority gets the blame. Three or more rows of one other width
    are one error, since they are the rest of another block.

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
    if not block.is_ragged.any():
        return
    # A row with a wrong size has a fault of its own.
    first = arrays.first_equal(arrays.keys_in(s.block, s.text.length, s.has_wrong_size))
    alike = np.where(s.has_wrong_size, 1, np.bincount(first)[first])
    is_blamed = block.is_ragged & ((alike < _MANY_ROWS) | (first == np.arange(len(s))))
    # After a torn line, which has its own error, rows that agree are the rest of another block.
    torn = batch.all.take(~batch.all.sound | batch.all.is_a("unknown"))
    torn_blocks = np.append(block_of(batch, torn), s.block[block.is_ragged & s.has_wrong_size])
    is_blamed &= (alike == 1) | ~np.isin(s.block, torn_blocks)

    def finding(index: int) -> Finding:
        width = block.width[index]
        message = f"text has {plural(s.text.length[index], 'column')}, but the block has {width}"
        if alike[index] >= _MANY_ROWS:
            message = f"these {alike[index]} rows have another width: their {message}"
        if s.has_wrong_size[index]:
            message += (
                f"; size is {s.size[index]}, but the text has {plural(s.bases[index], 'base')}"
            )
        note = Note(s.text.place(block.example_row[index]), f"this row has {width}")
        return Finding(s.text.place(index), message, related=(note,))

    yield s.lines.each(is_blamed, finding)


def _past_the_end(lines: Parsed, advice: Callable[[int], str | None] = lambda _: None) -> Findings:
    start, size, src_size = (field.ints for field in lines.fields("START", "SIZE", "SRC_SIZE"))

    def finding(index: int) -> Finding:
        end, limit = start[index] + size[index], src_size[index]
        message = f"start + size is {start[index]} + {size[index]} = {end}, past srcSize {limit}"
        if size[index] > limit:
            help = "srcSize is the length of the whole source sequence"
            return Finding(lines["SRC_SIZE"].place(index), message, help)
        one_based = "start counts from 0; this row would fit if it were one lower"
        likely = one_based if end == limit + 1 else None
        return Finding(lines["START"].place(index), message, advice(index) or likely)

    return lines.each(start + size > src_size, finding)


@MAF.rule("MAF203", "out-of-range", ERROR, yields_to=("size-mismatch",))
def out_of_range(batch: MafBatch) -> Iterator[Found]:
    """An `s` row ends within its source: start + size is at most srcSize.

    Starts that count from 1 are a common cause. With `--reference`, the help gives the right start
    if the bases show it.

    Bad:
        a
        s ant.c1 87 4 + 90 ACGT
                 ^^

    Good:
        a
        s ant.c1 86 4 + 90 ACGT
    """
    s = rows(batch)
    if s.is_in_range.all():
        return
    is_explained = s.has_placeholders & (PlaceholderCoordinates.code in batch.settings.rules)
    others = np.flatnonzero(~is_explained)
    yield _past_the_end(s.lines.take(others), lambda i: start_from_genome(batch, int(others[i])))


@MAF.rule("MAF204", "e-out-of-range", WARNING, default=False, yields_to=("e-starts-past-end",))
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

    mafFrags fills unaligned regions with dots and leaves them out of the size. Other readers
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
    yield s.lines["SIZE"].report(
        s.leaves_out_dots,
        lambda i: (
            f"size {s.size[i]} leaves out the {plural(s.bases[i] - s.size[i], 'dot')} in the text"
        ),
    )


@MAF.rule("MAF206", "size-from-coordinates", WARNING)
class SizeFromCoordinates(OncePerFile):
    """In a file that Ensembl's emf2maf.pl made from an extended set, sizes equal the bases too.

    Such a set leaves out the insertions of its added species, and the converter takes size from
    the coordinates. It does so on purpose, but readers misplace those rows' bases or refuse them.
    There is one finding for a file. A size below the bases, or one of an ancestor, is still a
    `size-mismatch`.

    Bad:
        # emf2maf.pl v1.0.1 from file ants.emf
        # emf comment: Alignments: 2 insects EPO-Extended
        a
        s ant.c1 0 4 + 90 ACGT
        s bee.c2 7 9 + 50 ACGA
                   ^

    Good:
        # emf2maf.pl v1.0.1 from file ants.emf
        # emf comment: Alignments: 2 insects EPO-Extended
        a
        s ant.c1 0 4 + 90 ACGT
        s bee.c2 7 4 + 50 ACGA
    """

    @classmethod
    def faults(cls, batch: MafBatch) -> Findings:
        s = rows(batch)

        def finding(row: int) -> Finding:
            dots = s.text.raw(row).count(b".")
            size, bases = s.size[row], s.bases[row] - dots
            message = f"size is {size}, but the text has {plural(bases, 'base')}"
            if size == bases:
                message = f"size {size} leaves out the {plural(dots, 'dot')} in the text"
            elif dots:
                message += f" and {plural(dots, 'dot')}"
            help = "emf2maf.pl takes size from the coordinates; extended sets lack insertions"
            return Finding(s.lines["SIZE"].place(row), message, help)

        return s.lines.each(s.size_is_span & ~widths(batch).is_ragged, finding)

    def with_count(self, finding: Finding, count: int) -> Finding:
        message = f"{finding.message}; the file has {plural(count, 'such row')}"
        return finding._replace(message=message)


@MAF.rule("MAF207", "e-starts-past-end", ERROR, default=False)
def e_starts_past_end(batch: MafBatch) -> Iterator[Found]:
    """An `e` line starts within its source, wherever it ends.

    Bad:
        a
        s ant.c1 0 4 + 90 ACGT
        e bee.c2 51 0 + 50 C
                 ^^

    Good:
        a
        s ant.c1 0 4 + 90 ACGT
        e bee.c2 50 0 + 50 C
    """
    start, src_size = batch.lines("e").fields("START", "SRC_SIZE")
    yield start.report(
        start.ints > src_size.ints,
        lambda i: f"start {start.ints[i]} is past srcSize {src_size.ints[i]}",
    )


@MAF.rule("MAF208", "placeholder-coordinates", ERROR)
class PlaceholderCoordinates(OncePerFile):
    """A row with bases does not have 0 for both start and srcSize.

    Biopython's `AlignIO` writes that for a record without those annotations, as when it converts
    FASTA or Clustal. There is one error for a file, in place of an `out-of-range` for each row.

    Bad:
        a
        s ant.c1 0 4 + 0 ACGT
                       ^
        s bee.c2 0 4 + 0 ACGA

    Good:
        a
        s ant.c1 0 4 + 4 ACGT
        s bee.c2 0 4 + 4 ACGA
    """

    @classmethod
    def faults(cls, batch: MafBatch) -> Findings:
        s = rows(batch)
        return s.lines["SRC_SIZE"].report(
            s.has_placeholders,
            lambda _: "start and srcSize are 0, which are placeholders and no coordinates",
            "Biopython writes them unless each record has the annotations 'start' and 'srcSize'",
        )

    def with_count(self, finding: Finding, count: int) -> Finding:
        message = f"{finding.message}; the file has {plural(count, 'such row')}"
        return finding._replace(message=message)
