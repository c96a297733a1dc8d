import json
import random
import tarfile
from collections import Counter

import numpy as np
import pytest

import alnlint
from alnlint.framework import counting, tally
from alnlint.scanning import count_kernels
from alnlint.scanning.spans import Spans
from helpers import SAMPLES, SOUND, cli, interpreted, large_maf, process, result_of, write
from plain_counts import Row, as_emf, as_maf, counted, plain_count, random_blocks

WRITERS = {
    "a.maf": as_maf,
    "a.emf": as_emf,
    "spaced.emf": lambda blocks: as_emf(blocks, blank=" "),
    "no-lengths.emf": lambda blocks: as_emf(blocks, has_lengths=False),
}


def totals_of(one_set):
    fields = ("bases", "blocks", "aligned", "identical")
    return +Counter({(s["name"], field): s[field] for s in one_set["species"] for field in fields})


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("seed", range(8))
def test_the_kernel_agrees_with_a_plain_count_in_batches_of_any_size(name, seed):
    write({name: WRITERS[name](blocks := random_blocks(seed))})
    (found,), (totals, positions) = counted(name), plain_count(blocks)
    assert totals_of(found) == totals
    for sequence in found["sequences"]:
        for species, windows in zip(found["species"], sequence["windows"], strict=True):
            own = positions.pop((sequence["name"], species["name"]), [])
            due = Counter(position // sequence["window_width"] for position in own)
            assert +Counter(dict(enumerate(windows))) == due
    assert not positions
    assert counted(name, batch_bytes=700) == [found]


@pytest.mark.parametrize("name", [name for name in SAMPLES if not name.endswith(("tsv", "lyt"))])
def test_small_batches_change_nothing_in_any_format(name):
    assert counted(str(SOUND / name), batch_bytes=20) == counted(str(SOUND / name)) != []


@pytest.mark.parametrize("name", ["a.maf", "no-lengths.emf"])
def test_files_add_up_to_what_one_file_gives(name):
    parts = [random_blocks(seed) for seed in range(4)]
    write({f"many/{n}{name}": WRITERS[name](blocks) for n, blocks in enumerate(parts)})
    write({f"one/{name}": WRITERS[name]([rows for blocks in parts for rows in blocks])})
    assert counted("many")[0] | {"path": "one", "files": 1} == counted("one")[0]


def test_a_file_s_counts_are_plain_data():
    counts = result_of(as_maf(random_blocks(1)), is_counted=True).facts["counts"]
    assert json.loads(json.dumps(counts)) == counts


def test_workers_change_nothing():
    write({"a.maf": large_maf(20, faults=False)})
    one, two = (process("stats", "--output-format=json", f"-j{n}", "a.maf") for n in (1, 2))
    assert one == two and json.loads(one.out)["sets"][0]["species"][1]["identical"] == 10**7


def test_only_the_longest_sequences_are_kept_and_the_rest_are_summed(monkeypatch):
    monkeypatch.setattr(tally, "MOST_SEQUENCES", 5)
    monkeypatch.setattr(tally, "MOST_WITH_WINDOWS", 2)
    numbers = random.Random(1).choices(range(30), k=120)
    blocks = [f"a\ns ant.s{n} 0 2 + {100 + n // 2} AC\ns bee.c 0 2 + 9 AA\n\n" for n in numbers]
    write({"a.maf": "".join(blocks[:70]), "b.maf": "".join(blocks[70:])})
    (found,) = counted(".")
    assert [s["name"] for s in found["sequences"]] == [f"ant.s{n}" for n in (28, 29, 26, 27, 24)]
    assert ["windows" in s for s in found["sequences"]] == [True, True, False, False, False]
    rest = sum(n < 24 or n == 25 for n in numbers)
    assert found["other_sequences"] == {"aligned": [2 * rest] * 2, "identical": [2 * rest, rest]}
    assert counted(".", batch_bytes=100) == [found]
    assert f"(others)\t\tbee\t{2 * rest}\t{rest}\n" in cli("stats", "--output-format=tsv").out
    assert "summed" in cli("stats").out


def test_species_past_the_limit_are_summed(monkeypatch):
    monkeypatch.setattr(tally, "MOST_SPECIES", 3)
    write({"a.maf": "".join(f"a\ns ant.c 0 2 + 9 AC\ns r{n} 0 2 + 2 AA\n\n" for n in range(9))})
    bases = {s["name"]: s["bases"] for s in counted("a.maf", batch_bytes=50)[0]["species"]}
    assert bases == {"ant": 18, "r0": 2, "r1": 2, "(others)": 14}


ANT, BEE, FLY = (Row(name, "c1", 0, False, "ACGT") for name in ("ant", "bee", "fly"))


def with_region(text, region):
    if text.startswith("##maf"):
        return text.replace("\n", f"\n# emf comment: Region: {region}\n", 1)
    return text.replace("SEQ", f"# Region: {region}\nSEQ", 1)


@pytest.mark.parametrize("name", ["a.maf", "a.emf"])
@pytest.mark.parametrize("path", ["set", "set.tar"])
def test_one_file_s_comment_names_the_reference_of_its_set(name, path):
    writer = WRITERS[name]
    write(
        {
            f"set/1{name}": with_region(writer([[FLY, ANT]]), "ALL scaffolds"),
            f"set/2{name}": with_region(writer([[BEE, ANT]]), "Ant chromosome:A1:c1:1:9000:1"),
            f"set/3{name}": with_region(writer([[BEE, FLY]]), "ALL_ALIGNMENTS"),
        }
    )
    with tarfile.open("set.tar", "w") as archive:
        archive.add("set")
    (found,) = counted(path)
    assert (found["reference"], found["name"]) == ("ant", ".")
    assert [(s["bases"], s["aligned"]) for s in found["species"]] == [(8, 8), (8, 4), (8, 4)]


def test_the_reference_species_can_be_given():
    write({"a.maf": as_maf([[ANT, BEE._replace(species="GCA_1.2")]])})
    assert counted("a.maf", reference_species="GCA_1.2")[0]["sequences"][0]["name"] == "GCA_1.2.c1"
    write({"alnlint.toml": 'reference-species = "owl"'})
    run = cli("stats", "a.maf")
    assert run.status == 2 and "'owl'" in run.err


def test_pairwise_formats_count_each_target_sequence():
    record = "q\t50\t0\t9\t+\tt\t90\t0\t12\t8\t12\t60"
    write({"a.paf": f"{record}\tcg:Z:4M3D5M\n{record}\n"})
    write({"a.chain": "chain 1 t 90 + 0 12 q 50 + 0 9 1\n4\t3\t0\n5\n\n"})
    rows = cli("stats", "--output-format=tsv").out.splitlines()
    assert rows[1:] == [".\tt\t90\tquery\t9\t", ".\tt\t90\tquery\t21\t"]


def test_genes_and_individuals():
    (genes,), (strains,) = (counted(str(SOUND / name)) for name in ("genes.emf", "strains.emf"))
    assert genes["trees"] == 2 and [s["genes"] for s in genes["species"]] == [2, 3, 1]
    covered = [(s["name"], s["aligned"], s["identical"]) for s in strains["species"]]
    assert covered == [("reference", 6, 6), ("S2", 4, 3), ("north colony", 3, 2)]


@pytest.mark.parametrize(
    ("text", "status", "error"),
    [
        (as_maf([[ANT, BEE]])[:-4], 1, ValueError),
        (as_maf([[ANT, BEE]]).replace("bee.c1 0", "bee.c1 x"), 1, ValueError),
        (None, 2, OSError),
    ],
)
def test_a_file_that_cannot_be_read_whole_fails(text, status, error):
    write({"a.maf": text} if text else {})
    run = cli("stats", "a.maf")
    assert run.status == status and "error: a.maf" in run.err
    with pytest.raises(error):
        alnlint.stats("a.maf")


def test_the_command_the_report_and_the_function_agree():
    assert cli("check", SOUND, "--report", "stats=stats.json").status == 0
    with open("stats.json") as report:
        stored = json.load(report)
    assert stored == json.loads(cli("stats", "--output-format=json", SOUND).out)
    assert stored == alnlint.stats(SOUND)


def test_a_run_that_does_not_count_imports_none_of_it():
    run = process("check", SOUND, env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert "alnlint.running.runner" in run.err
    assert not [word for word in ("counting", "tally", "losses", "stats") if word in run.err]


@pytest.mark.parametrize(
    "module", [count_kernels, interpreted(count_kernels)], ids=["built", "plain"]
)
def test_grids_of_any_shape_are_transposed(module, monkeypatch):
    monkeypatch.setattr(counting, "count_kernels", module)
    draw, shapes = (
        random.Random(1),
        [(h, w) for h in (0, 1, 7, 8, 9, 23, 258) for w in (1, 7, 8, 9, 17)],
    )
    grids = [[bytes(draw.choices(range(33, 256), k=w + 1)) for _ in range(h)] for h, w in shapes]
    found = counting.transposed(
        Spans.from_texts(row for rows in grids for row in rows), *np.array(shapes).T.copy()
    )
    assert found.raws() == [
        bytes(row[column] for row in rows)
        for rows, (_, w) in zip(grids, shapes, strict=True)
        for column in range(w)
    ]


@pytest.mark.parametrize("name", ["a.maf", "a.emf"])
def test_interpreted_kernels_count_the_same(name, monkeypatch):
    write({name: WRITERS[name](random_blocks(1))})
    compiled = counted(name)
    monkeypatch.setattr(counting, "count_kernels", interpreted(count_kernels))
    assert counted(name) == compiled
