"""A sound release passes whole and in parts, and each accident in it gets one error."""

import shutil
import tarfile
from pathlib import Path

import pytest

from ensembl import chunk, gene_dump
from helpers import report, write

FORMATS = ("emf", "maf")
PAIRWISE = "r/maf/a_a1.2.v.b_b1.lastz_net/a_a1.2.v.b_b1.lastz_net.%s.maf"
DUMP = "r/emf/homologies/Compara.112.protein_default.%s.emf"


def path(name, format):
    return f"r/{format}/2_ants.epo/2_ants.epo.{name}.{format}"


def bare_maf(number, region="c1"):
    return f"##maf version=1\na\ns ant.{region} {number} 2 + 900 AC\n"


def errors(*paths):
    result = report(*(paths or ["r"]), "--profile=release", "--jobs=1")
    assert not result["failures"]
    return [(d["path"], d["rule"]) for d in result["diagnostics"] if d["severity"] == "error"]


@pytest.fixture
def release():
    for format in FORMATS:
        write({path(f"c1_{n}", format): chunk(n, 1 if n == 4 else 2, format) for n in (1, 2, 3, 4)})
        write({path("other_1", format): chunk(1, 1, format, region=None)})
    write({DUMP % kind: gene_dump(kind) for kind in ("aln", "nh", "nhx")})
    write({PAIRWISE % f"c1_{n}": bare_maf(n) for n in (1, 2)})


@pytest.mark.parametrize(
    "paths",
    [
        ["r"],
        ["r/emf"],
        ["r/maf"],
        ["r/emf/2_ants.epo"],
        [path("c1_4", "maf"), path("c1_2", "emf")],
        ["r", "--exclude=*c1_2*", "--exclude=*.nh.emf"],
    ],
)
def test_a_sound_release_and_its_parts(release, paths, batch_bytes):
    assert errors(*paths) == []


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(
    ("name", "number", "blocks", "changes", "rule"),
    [
        ("c1_2", 1, 2, {}, "misnamed-chunk"),
        ("c1_5", 1, 2, {}, "misnamed-chunk"),
        ("c1", 1, 2, {}, "misnamed-chunk"),
        ("c1_2", 2, 2, {"name": "2 small ants Mercator-Pecan"}, "misnamed-chunk"),
        ("c1_2", 2, 2, {"name": "2 small ants EPO-Extended"}, "misnamed-chunk"),
        ("c1_2", 2, 2, {"name": "3 small ants EPO"}, "misnamed-chunk"),
        ("c1_1", 1, 2, {"name": "2 bees EPO"}, "misnamed-chunk"),
        ("c1_1", 1, 2, {"assembly": "A0"}, "misnamed-chunk"),
        ("c1_2", 1, 2, {"region": "c2"}, "file-name-region"),
        ("c1_1", 1, 2, {"region": None}, "file-name-region"),
        ("other_1", 1, 2, {}, "file-name-region"),
    ],
)
def test_a_chunk_under_another_name(
    release, batch_bytes, format, name, number, blocks, changes, rule
):
    write({path(name, format): chunk(number, blocks, format, **changes)})
    assert errors() == errors(f"r/{format}") == [(path(name, format), rule)]


@pytest.mark.parametrize("format", FORMATS)
def test_a_copy_whose_comment_was_changed(release, format):
    write({path("c1_5", format): chunk(1, 2, format).replace("File 1", "File 5")})
    assert errors() == [(path("c1_5", format), "misnamed-chunk")]


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("blocks", [0, 1, 3])
def test_a_chunk_with_another_number_of_blocks(release, format, blocks, batch_bytes):
    write({path("c1_2", format): chunk(2, blocks, format)})
    ((at, rule),) = errors(f"r/{format}")
    assert (at, rule == "uneven-chunk") == (path("c1_2", format), blocks > 0)
    assert len(errors()) == 1


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("name", ["c1_1", "c1_2", "c1_4", "other_1"])
def test_a_lost_chunk(release, format, name):
    Path(path(name, format)).unlink()
    assert len(errors()) == 1


def test_a_rule_that_is_off_hides_nothing(release):
    write({path("c1_2", "maf"): chunk(1, 2, "maf")})
    assert errors("r", "--ignore=misnamed-chunk") == [(path("c1_2", "maf"), "twin-mismatch")]


def test_a_file_in_the_other_tree(release):
    moved = Path(path("other_1", "emf")).rename("r/maf/2_ants.epo/2_ants.epo.other_1.emf")
    assert errors() == [(str(moved), "file-in-other-folder")]


@pytest.mark.parametrize(
    ("content", "rule"), [(bare_maf(1), "misnamed-chunk"), (bare_maf(2, "c2"), "file-name-region")]
)
def test_a_copied_pairwise_chunk(release, content, rule):
    write({PAIRWISE % "c1_2": content})
    assert errors() == [(PAIRWISE % "c1_2", rule)]


@pytest.mark.parametrize(
    "regions", [{"all": None}, {"c1": "c1", "other": None}, {"lg_3": "lg_3", "lg_7": "lg_7"}]
)
def test_names_with_no_chunk_number(regions):
    for format in FORMATS:
        write({path(name, format): chunk(None, 2, format, on) for name, on in regions.items()})
    assert errors() == []


def test_a_set_that_is_not_split_by_region():
    write({path(f"all_{n}", f): chunk(n, 2, f, region=None) for n in (1, 2) for f in FORMATS})
    assert errors() == []


@pytest.mark.parametrize("kind", ["aln", "nh", "nhx"])
@pytest.mark.parametrize("families", ["P", "Q", "QP", "PQR", "PR"])
def test_the_gene_dump_with_other_trees_takes_the_blame(release, kind, families, batch_bytes):
    write({DUMP % kind: gene_dump(kind, families)})
    assert errors() == [(DUMP % kind, "gene-dumps-differ")]


def test_the_same_genes_with_another_branching(release):
    swapped = gene_dump("nh").replace("Q2:0.2):0.1,Q3", "Q3:0.2):0.1,Q2")
    write({DUMP % "nh": swapped})
    assert errors() == [(DUMP % "nh", "gene-dumps-differ")]


@pytest.mark.parametrize(("named", "held"), [("aln", "nh"), ("nhx", "aln"), ("nh", "nhx")])
def test_a_gene_dump_of_another_kind(release, named, held, batch_bytes):
    write({DUMP % named: gene_dump(held)})
    assert errors() == [(DUMP % named, "gene-dump-kind")]


def test_an_empty_gene_dump_is_not_due_a_twin(release):
    write({DUMP % "nh": ""})
    assert errors() == [(DUMP % "nh", "empty-file")]


@pytest.mark.parametrize("has_folder_entries", [True, False])
def test_a_lost_twin_folder_in_an_archive(release, has_folder_entries):
    shutil.rmtree("r/maf/2_ants.epo")
    if has_folder_entries:
        shutil.rmtree(Path(PAIRWISE).parent)  # which leaves the maf tree empty
    with tarfile.open("r.tar", "w") as archive:
        for entry in sorted(Path("r").rglob("*")):
            if has_folder_entries or entry.is_file():
                archive.add(entry, recursive=False)
    assert errors("r.tar") == [(f"r.tar/{path('c1_1', 'emf')}", "missing-twin")]


@pytest.mark.parametrize(
    ("content", "rule"),
    [
        (bare_maf(2) + "\n" + bare_maf(2), "restarted-chunk"),
        (bare_maf(2).partition("\n")[2], "missing-header"),
        (bare_maf(2) + "\n# id: 63\n500\n", "unknown-line"),
        (bare_maf(2) + "\na\n\n" + bare_maf(3).partition("\n")[2], "empty-block"),
    ],
)
def test_an_accident_in_a_chunk_that_has_no_twin(release, content, rule, batch_bytes):
    write({PAIRWISE % "c1_2": content})
    assert errors() == [(PAIRWISE % "c1_2", rule)]


def test_a_gene_alignment_that_lost_its_rows(release):
    write({DUMP % "aln": gene_dump("aln").replace("MMM\n", "", 1)})
    assert errors() == [(DUMP % "aln", "no-rows")]


@pytest.mark.parametrize(("clade", "count"), [("neognath birds", 0), ("eutherian mammals", 1)])
def test_a_whole_set_under_the_name_of_another_clade(clade, count):
    write({"r/2_birds.epo.c1_1.emf": chunk(1, 1, name=f"2 {clade} EPO")})
    assert errors() == [("r/2_birds.epo.c1_1.emf", "misnamed-chunk")] * count
