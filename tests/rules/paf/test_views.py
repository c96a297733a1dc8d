"""PAF in the HTML report and in an editor."""

from pathlib import Path

import pytest
from alnlint.rules.paf.model import operations

from alnlint.checking.checker import Task, check_file
from alnlint.config.layer import Layer
from alnlint.config.resolver import Resolver
from alnlint.reading.source import FileSource
from editor_views import hover, outline, scanned, tokens
from helpers import SAMPLES, cli, write
from paf_pairs import genomes_of, pair, text_of

TEXT = SAMPLES["reads.paf"][1].decode()
BOTH = ["target=t.fa", "query=q.fa"]


def picture(record, **options):
    write({"a.paf": record.replace(" ", "\t") + "\n"})
    settings = Resolver(Layer(**options), isolated=True).settings_for(Path("a.paf"))
    task = Task(FileSource.at("a.paf"), settings, is_illustrated=True)
    (found,) = check_file(task).pictures.values()
    return found


@pytest.mark.parametrize(
    ("record", "axis", "tracks"),
    [
        ("q 90 10 50 + t 55 20 60 38 40 60", "t", [("tStart, tEnd", 21, 60, True)]),
        (
            "q 90 10 50 - t 99 20 60 38 40 60 cg:Z:40M5I",
            "q",
            [("qStart, qEnd", 11, 50, False), ("cg", 6, 50, True)],
        ),
    ],
)
def test_a_range_is_drawn_along_its_sequence(record, axis, tracks):
    drawn = picture(record)
    assert drawn.axis.label == axis
    assert [(t.label, *t.segments[0][:2], t.is_faulty) for t in drawn.tracks] == tracks


@pytest.mark.parametrize("piece_bytes", [2, 1000])
def test_the_bases_around_a_false_operation_are_drawn(monkeypatch, piece_bytes):
    monkeypatch.setattr(operations, "PIECE_BYTES", piece_bytes)
    write({"t.fa": ">t\nACGTtgcaAC\n", "q.fa": ">q\nCTGTACG\n"})
    drawn = picture("q 7 1 6 - t 10 2 8 4 6 60 cg:Z:1=2=1D2=", reference=BOTH)
    assert [row.cells for row in drawn.rows] == ["GTTGCA", "GTA-CA", "===D=="]
    assert drawn.marked_column == 2


@pytest.mark.parametrize("references", [BOTH, BOTH[:1], BOTH[1:]])
def test_alignments_to_the_wrong_bases_can_be_drawn(references):
    pairs = [pair(seed, is_long=seed > 0) for seed in range(3)]
    wrong = [p._replace(target=p.target[::-1], query=p.query[::-1]) for p in pairs]
    write({"a.paf": text_of(p.columns for p in pairs), **genomes_of(wrong)})
    run = cli("a.paf", "--output-format=html", *(f"--reference={name}" for name in references))
    assert run.out.count("The bases of line") >= 3


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("\t2|20\t", "**tStart**"),
        ("N|M:i:5", "**NM** The edit distance"),
        ("20M2|I", "**Insertion** - length: 2 - query: read1:31-32"),
        ("1D|10M", "length: 10 - query: read1:43-52 - target: chr1:252-261"),
        ("*a|g", "**Mismatch** - length: 1 - query: read1:80 (minus strand) - target: chr2:111"),
        ("~g|t", "**Intron** - length: 300 - target: chr1:913-1,212"),
    ],
)
def test_hover(marked, expected):
    assert expected in hover("a.paf", TEXT, marked)


def test_hover_says_when_a_position_is_in_doubt():
    assert "disagree" in hover("a.paf", TEXT.replace("20M2I", "21M2I"), "21M2|I")


def test_columns_and_tags_are_coloured():
    found = tokens(scanned("a.paf", TEXT))
    assert found[:2] == [("read1", "type"), ("100", "number")]
    assert found[12:14] == [("NM:i:", "property"), ("5", "number")]


@pytest.mark.parametrize("batch_bytes", [20, 10_000])
def test_the_outline_lists_the_queries(batch_bytes):
    assert outline(scanned("a.paf", TEXT, batch_bytes))[:2] == [
        (1, 2, "read1", "2 records"),
        (3, 3, "read2", "1 record"),
    ]


def test_hover_gives_no_position_outside_the_sequence():
    record = "r 50 0 10 - t 90 0 30 10 30 60 cg:Z:10M20M\n".replace(" ", "\t")
    shown = hover("a.paf", record, "10M2|0M")
    assert "t:11-30" in shown and "r:" not in shown
