import pytest
from alnlint.rules.layout.format import LAYOUT
from alnlint.rules.layout.model.differences import differences_of
from alnlint.rules.layout.model.segments import geometry_of

from alnlint.framework.settings import Settings
from alnlint.reading.batches import Ending, RawBatch
from alnlint.reading.source import FileSource
from helpers import SAMPLES, errors, found, only


def batch_of(read):
    raw = RawBatch(f">c 1 1 34000\n{read}\n".encode(), 0, 1, 2, None, Ending.END)
    return LAYOUT.parse(raw, Settings({}), FileSource.at("x"))


@pytest.mark.parametrize(
    ("segments", "lengths"),
    [("500-800,1100-1500", [201, 301, 401]), ("490c10-805c5,1093c7-1509c9", [191, 289, 392])],
)
def test_the_specification_s_mrna_ends_at_1900(segments, lengths):
    _, table, extents = geometry_of(batch_of(f"MRNA244 + 953 270 30 20 G:{segments}"))
    assert table.length.tolist() == lengths
    assert (extents.first_position[0], extents.last_position[0]) == (300, 1900)


def test_the_specification_s_differences_fall_in_their_columns():
    _, steps = differences_of(batch_of("RDAAA + 620 181 20 0 D:4-1C3T3A2N3-1-2T4A"))
    assert steps.position.tolist() == [4, 5, 8, 11, 13, 16, 17, 19, 23]


@pytest.mark.parametrize(
    "attribute", ["R:5", "R:5/", "R:/5", "R:/", "R:9+2,3/8,4", "G:5s-9c1S I:/"]
)
def test_attribute_forms(attribute):
    assert found(f">c 1 1 90\nr + 20 -1 2 0 {attribute}\n") == []


@pytest.mark.parametrize(
    "attribute",
    ["R:", "R:0", "R:5+0", "G:5Sc1-9", "G:5", "C:x", "L:", "S:A1", "D:A", "I:4A", "G5-9"],
)
def test_malformed_attributes(attribute):
    assert found(f">c 1 1 90\nr + 20 1 0 0 {attribute}\n") == [(2, "malformed-attribute")]


def test_a_position_in_a_later_segment_shows_its_sum():
    message = only(">c 1 1 90\nr + 20 1 0 0 G:15-31 I:15-/4-2-\n").message
    assert message == "position 4 + 2 = 6 is past the end of segment 2, which has 5 bases"


def test_sums_do_not_wrap():
    big = 10**18 - 1
    introns = ",".join(f"{2 * n + 1}c{big}-{2 * n + 3}c{big}" for n in range(9))
    assert found(f">c 1 1 90\nr + {big} 1 0 0 G:{introns}\n") == [(2, "no-last-segment")]


def test_a_lost_header_is_one_error():
    text = SAMPLES["contigs.lyt"][1]
    assert found(text.replace(b">ctgB 2 1 5000\n", b"")) == [(1, "read-count")]
    assert found(text.replace(b">ctgB", b"ctgB")) == [(6, "malformed-layout-header")]


@pytest.mark.parametrize("segments", ["-20-10", "-30--20,0c1-5"])
def test_segments_may_lie_before_the_contig(segments):
    assert found(f">c 1 1 90\nr + 60 -40 0 0 G:{segments}\n") == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (">c 1 1 4 ACGT\nr + 4 -1 0 0 D:1A1C\n", [(2, "difference-off-contig")]),
        (">c 1 1 4 ACGT\nr + 4 1 0 0 G:2-8 D:/1A\n", [(2, "difference-off-contig")]),
        (">c 1 1 4 ACGT\nr + 4 9 0 0 D:1A\n", [(2, "read-outside-contig")]),
        (">c 1 1 4 ACGT\nr + 4 1 0 0 D:5A\n", [(2, "position-past-segment")]),
        (">c 1 3 4 ACGT\nr + 4 1 0 0 D:1T\n", []),
        (">c 1 1 90\nr + 4 1 0 0 R:/90\n", []),
        (">c 1 -9 90\nr + 4 1 0 0 R:/100,101\n", [(2, "gap-past-contig")]),
        (">c 1 9 1\nr + 4 1 0 0 R:/5\n", [(1, "contig-start-after-end")]),
    ],
)
def test_positions_on_the_contig(text, expected):
    assert found(text) == expected


FIRST, SECOND = ">c 1 1 90\nr + 20 1 0 0\n", ">d 1 1 90\nr + 20 1 0 0\n"


@pytest.mark.parametrize(
    ("text", "line", "column", "words"),
    [
        (">c 1 1 8\nACGT\nACGT\nr + 4 1 0 0 D:1T\n", 2, 1, "header line"),
        (">c 1 1 8 ACGT\nACGT\nr + 4 1 0 0\n", 2, 1, "header line"),
        (">c 1 1 8\nr + 8 1 0 0 S:ACGT\nACGT\n", 3, 1, "S: attribute"),
        (">c 2 1 8\nr + 4 1 0 0\nread\n", 3, 5, "expected"),
        (">c 2 1 8\nr + 4 1 0 0\nC\n", 3, 2, "expected"),
        (">c 1 1 5\nACGT\nC\nr + 4 1 0 0\n", 2, 1, "header line"),
        ("> c 1 1 90\nr + 20 1 0 0\n", 1, 2, "blank"),
        (">c 1 1 90\nr + 20 1 0 0 g:10-31\n", 2, 14, "upper case"),
        (FIRST.rstrip() + SECOND, 2, 13, "concatenated"),
        (FIRST.rstrip() + " C:1" + SECOND, 2, 17, "concatenated"),
        (FIRST + "# lane 2\n# by hand\n" + SECOND, 3, 1, "concatenated"),
        (FIRST + "\ufeff" + SECOND, 3, 1, "invisible"),
    ],
)
def test_a_common_mistake_is_one_finding_that_names_it(text, line, column, words):
    diagnostic = only(text, "layout")
    assert (diagnostic.line, diagnostic.column) == (line, column)
    assert words in f"{diagnostic.message} {diagnostic.help}"


def test_reads_tell_a_layout_from_fasta():
    assert found(">c 1 1 8\nACGT\nACGT\nr + 4 1 0 0\n") == [(2, "sequence-on-own-line")]
    assert "FASTA" in only(">c 1 1 8\nACGT\nACGT\n", "layout").message


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        (">c 1 1 4 ACXT\nr + 4 1 0 0\n", "non-nucleotide"),
        (">c 1 1 4 ACGT\nr + 4 1 0 0 S:ACQT\n", "non-nucleotide"),
        (">c 1 1 4 ACGT\nr + 4 1 0 0 D:1T1E\n", "non-nucleotide"),
        (">c 1 1 4 ACGT\nr + 4 1 0 0 D:1*\n", "non-nucleotide"),
        (">c 1 1 4 A*GT\nr + 4 1 0 0 D:2-\n", "difference-matches-contig"),
        (">c 1 1 4 ACGT\nr + 4 2 0 0 D:4A\n", "difference-off-contig"),
        (">c 1 1 4\nr + 4 1 0 0 L:r\n", "link-to-itself"),
        (">c 1 1 4\nr + 4 1 0 0 R:2\n", "gaps-without-slash"),
        (">c 1 1 4\nr + 4 1 0 0 XY:2\n", "unknown-attribute"),
    ],
)
def test_strict_refuses_what_is_readable(text, rule):
    assert errors(text) == []
    assert [error.rule for error in errors(text, profile=["strict"])] == [rule]


@pytest.mark.parametrize(("gap", "expected"), [(" ", []), ("\n", [(2, "sequence-on-own-line")])])
def test_a_layout_is_recognised_although_its_first_read_is_far_down(gap, expected):
    assert found(f">c 1 1 2000000{gap}{'ACGT' * 500_000}\nr + 4 1 0 0\n") == expected
