from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from alnlint.checking.checker import Task, check_file
from alnlint.config.layer import Layer
from alnlint.config.resolver import Resolver
from alnlint.framework.picture import MOST_COLUMNS, MOST_ROWS, Segment
from alnlint.reading.source import FileSource
from alnlint.reports.html.pictures import scale
from alnlint.reports.html.templating import fill
from helpers import EMF_HEADER, FAULTY, SAMPLES, large_maf, write

GENOME = ">c\nTTACGGATCCAA\n"


def checked(name, data, batch_bytes=None, **options):
    write({name: data})
    settings = Resolver(Layer(**options), isolated=True).settings_for(Path(name))
    settings = replace(settings, batch_bytes=batch_bytes or settings.batch_bytes)
    return check_file(Task(FileSource.at(name), settings, is_illustrated=True))


def picture(code, name, data, **options):
    pictures = checked(name, data, **options).pictures
    return next(found for key, found in pictures.items() if key[0] == code)


def sketch(alignment):
    """A line for each row: `>` if it is at fault, and brackets around marked cells."""

    def cells(row):
        padded = row.cells.ljust(max(row.marked, default=0) + 1)
        return "".join(f"[{c}]" if at in row.marked else c for at, c in enumerate(padded)).rstrip()

    return [f"{'>' if row.is_faulty else ''}{row.label} {cells(row)}" for row in alignment.rows]


def maf(*rows):
    return "##maf version=1\na\n" + "".join(f"{row}\n" for row in rows) + "\n"


def test_a_column_of_gaps_is_marked_in_every_row():
    text = "##maf version=1\na\ns ant.c 0 3 + 9 AC-G\ns bee.c 0 3 + 9 AC-G\n\n"
    assert [row.marked for row in picture("MAF222", "a.maf", text).rows] == [{2}, {2}]


@pytest.mark.parametrize(
    ("code", "row", "expected"),
    [
        ("MAF201", "s bee.c 0 3 + 9 ACGT", ">bee.c ACGT"),
        ("MAF110", "s bee.c 0 4 + 9 AC1T", ">bee.c AC[1]T"),
        ("MAF110", "s bée.c 0 4 + 9 ACéT", ">bée.c AC[é]T"),
        ("MAF110", "s bee.c 0 4 ? 9 ACGT", ">bee.c "),
    ],
)
def test_maf_marks_the_row_or_the_cell(code, row, expected):
    found = picture(code, "a.maf", maf("s ant.c 0 4 + 9 ACGT", row))
    assert sketch(found) == ["ant.c ACGT", expected]


def test_maf_marks_the_cells_that_a_short_row_lacks():
    text = maf("s ant.c 0 4 + 9 ACGT", "s bee.c 0 2 + 9 AC", "s fly.c 0 4 + 9 ACGT")
    (found,) = checked("a.maf", text).pictures.values()
    assert sketch(found)[1] == ">bee.c AC[ ][ ]"


def test_maf_marks_the_cells_that_the_longer_row_of_a_pair_has_too_many():
    found = picture("MAF202", "a.maf", maf("s ant.c 0 4 + 9 ACGT", "s bee.c 0 6 + 9 ACGTAC"))
    assert sketch(found) == ["ant.c ACGT", ">bee.c ACGT[A][C]"]


def test_a_large_block_is_a_window_that_keeps_the_first_row():
    rows = [
        f"s s{n}.c 0 901 + 999 {'A' * 500}{'1' if n == 30 else 'C'}{'G' * 400}" for n in range(50)
    ]
    found = picture("MAF110", "a.maf", maf(*rows))
    assert (len(found.rows), len(found.numbers)) == (MOST_ROWS, MOST_COLUMNS)
    assert found.rows[0].label == "s0.c"
    assert found.numbers[found.marked_column] == 501
    assert found.left_out == ("38 rows", "841 columns")


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("s ant.c 2 5 + 12 AC-TGN", [">ant.c AC-[T]GN", "g.fa AC [G]GA"]),
        ("s ant.c 5 5 - 12 TC-AGT", [">ant.c TC-[A]GT", "g.fa TC [C]GT"]),
    ],
)
def test_maf_shows_the_genome_where_it_disagrees(row, expected):
    write({"g.fa": GENOME})
    assert sketch(picture("MAF603", "a.maf", maf(row), reference=["g.fa"])) == expected


def emf(*rows, first="SEQ ant c 3 6 1"):
    return f"{EMF_HEADER}{first}\nSEQ bee c 1 5 1\nDATA\n" + "\n".join(rows) + "\n//\n"


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("G!", ["ant AC-GG", ">bee TTT[!]T"]),
        ("G !", ["ant AC-GG", ">bee TTT[!]T"]),
        ("G", ["ant AC-[G]G", "bee TTT[ ]T"]),
    ],
)
def test_emf_is_turned_on_its_side(row, expected):
    (found,) = checked("a.emf", emf("AT", "CT", "-T", row, "GT")).pictures.values()
    assert sketch(found) == expected
    assert found.numbers[found.marked_column] == 10


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("G 12 !", ["ant AG", ">bee T[!]"]),
        ("G 12 7", ["ant AG", ">bee T[7]"]),
        ("G x C", ["ant AG", "bee TC"]),
    ],
)
def test_emf_leaves_out_scores_between_the_residues(row, expected):
    heading = "##FORMAT (resequencing)\n##DATE 2024-05-01\n##RELEASE 112\n"
    heading += "SEQ ant reference c 1 2 1\nSCORE ant reference\nSEQ bee one WGS\nDATA\n"
    drawn = checked("a.emf", f"{heading}A 100 T\n{row}\n//\n").pictures
    assert [sketch(found) for (_, line, _), found in drawn.items() if line == 9] == [expected]


def test_emf_draws_the_part_of_a_long_block_that_is_at_hand():
    rows = ["AT"] * 3000 + ["G!"] + ["AT"] * 3000
    text = emf(*rows).replace("3 6 1", "1 6001 1").replace("1 5 1", "1 6001 1")
    whole, cut = (checked("a.emf", text, size).pictures.popitem()[1] for size in (None, 4000))
    assert sketch(cut) == sketch(whole) and cut.numbers == whole.numbers
    assert (whole.left_out, cut.left_out) == (("5,941 lines",), ("its other lines",))


@pytest.mark.parametrize(
    ("first", "residues", "genome"),
    [("SEQ ant c 3 6 1", "AC-[T]G", "AC [G]G"), ("SEQ ant c 3 6 -1", "CC-[A]T", "CC [G]T")],
)
def test_emf_shows_the_genome_where_it_disagrees(first, residues, genome):
    write({"g.fa": GENOME})
    rows = [f"{residue}T" for residue in residues if residue not in "[]"]
    found = picture("EMF703", "a.emf", emf(*rows, first=first), reference=["ant=g.fa"])
    assert sketch(found) == [f">ant {residues}", f"g.fa {genome}", "bee TTTTT"]


def test_a_layout_shows_its_reads_along_the_contig():
    text = ">ctg 3 1 900\nb - 100 50 10 5 G:99-700\na + 80 1 0 0\n"
    found = picture("LYT201", "a.lyt", text)
    assert found.axis.is_faulty and scale(found) == (1, 900)
    assert [(track.label, track.is_reverse, sorted(track.segments)) for track in found.tracks] == [
        ("a", False, [Segment(1, 80)]),
        ("b", True, [(50, 59, True), Segment(60, 99), Segment(700, 744), (745, 749, True)]),
    ]


def test_a_line_that_is_blamed_at_the_end_of_the_file_is_drawn_too():
    text = large_maf(1, faults=False).split(b"\n")
    text[203] = text[203].replace(b" 8000 ", b" 8001 ")
    whole, in_batches = (checked("a.maf", b"\n".join(text), size) for size in (None, 50_000))
    assert list(whole.pictures) == [("MAF210", 204, 19)]
    assert in_batches.pictures == whole.pictures
    assert in_batches.histograms["error"].counts(8) == whole.histograms["error"].counts(8)


FILES = [data for format, data in SAMPLES.values() if format != "gnomap"]
FILES += [file.read_bytes() for file in sorted(FAULTY.iterdir()) if file.suffix != ".tsv"]
PIECES = [b"", b" ", b"\n", b"\xff", "蟻".encode(), b"9" * 18, b"-", b"A", b"<"]


@given(st.sampled_from(FILES), st.data(), st.sampled_from([None, 60]))
def test_any_damaged_file_can_be_drawn(text, data, batch_bytes):
    for _ in range(4):
        start, length = data.draw(st.integers(20, len(text))), data.draw(st.integers(0, 3))
        text = text[:start] + data.draw(st.sampled_from(PIECES)) + text[start + length :]
    result = checked("a", text, batch_bytes, select=["ALL"])
    for found in result.diagnostics:
        drawn = result.pictures.get((found.code, found.line, found.column))
        markup = fill("finding.html", diagnostic=found, picture=drawn, file_number=0)
        assert ("<figure>" in markup) == (drawn is not None)
