import gzip
import json
import tarfile
from pathlib import Path

import pytest

import alnlint
from ensembl import gene_dump
from genome_releases import CHROMOSOMES, SIZES, TREE, release, stats_of
from helpers import EMF_HEADER, cli, report, rules_in, write

COMPLETE = ("--profile=complete", "--reference=ant=ant.sizes", "--tree=tree.nh")
PREVIOUS = "--previous=old.json"
OLD = stats_of(release())


@pytest.fixture(autouse=True)
def _inputs():
    write({"ant.sizes": SIZES, "tree.nh": TREE, "old.json": OLD})


def messages(*arguments):
    return [found["message"] for found in report(*arguments)["diagnostics"]]


LOSSES = {
    "a chunk": (
        lambda _, on, at: on == "c2" and 1000 <= at < 2500,
        "'ant.c2' has no row from 1,001 to 2,500, which is 30% of its 5,000 bases",
        "'ant.c2' has lost 30.0% of its aligned bases (5,000 before, 3,500 now),"
        " mostly from 1,001 to 2,500",
    ),
    "a species in part": (
        lambda name, on, at: (name, on) == ("fly", "c3") and at >= 2000,
        "'fly' covers 0.0% of 'ant.c3' from 2,001 to 5,000, against 80.0% in the whole set",
        "'fly' has lost 60.0% of its aligned bases (5,000 before, 2,000 now) on 'ant.c3',"
        " mostly from 2,001 to 5,000",
    ),
    "a species on all chromosomes but one": (
        lambda name, on, _: name == "fly" and on != "c1",
        "'fly' covers 0.0% of 'ant.c2' from 1 to 5,000, against 33.3% in the whole set;"
        " it has such gaps in 'ant.c3' too",
        "'fly' has lost 100.0% of its aligned bases (10,000 before, 0 now)"
        " on 'ant.c2' and 'ant.c3'",
    ),
    "a species": (
        lambda name, *_: name == "fly",
        "'fly' is in tree.nh, but has no row in the set set",
        "'fly' has gone from the set set; it had 15,000 bases",
    ),
    "a species, thinly": (
        lambda name, _, at: name == "fly" and at % 500 == 0,
        None,
        "'fly' has lost 20.0% of its aligned bases (15,000 before, 12,000 now)",
    ),
    "everything, thinly": (
        lambda _name, _on, at: at % 500 == 0,
        None,
        "the set set has lost 20.0% of its aligned bases (15,000 before, 12,000 now)",
    ),
    "all but the reference on a chromosome": (
        lambda name, on, at: name != "ant" and on == "c2" and at >= 2500,
        "'ant.c2' has no row of another species from 2,501 to 5,000,"
        " which is 50% of its 5,000 bases",
        "the alignment has lost 50.0% of its aligned bases (15,000 before, 7,500 now)"
        " on 'ant.c2', mostly from 2,501 to 5,000",
    ),
}


@pytest.mark.parametrize(("is_lost", "alone", "compared"), LOSSES.values(), ids=LOSSES)
def test_one_loss_gives_one_finding(is_lost, alone, compared):
    write(release(is_lost))
    assert messages("set", *COMPLETE) == ([alone] if alone else [])
    assert messages("set", PREVIOUS) == messages("set", PREVIOUS, *COMPLETE) == [compared]


def test_n_is_no_part_of_a_gap():
    write(release(lambda _, on, at: on == "c1" and at >= 3000))
    bases = {"c1": "ACGT" * 800 + "N" * 1800, "c2": "ACGT" * 1250, "c3": "ACGT" * 1250}
    write({"ant.fa": "".join(f">{name}\n{text}\n" for name, text in bases.items())})
    assert rules_in("set", *COMPLETE) == ["gap-in-reference"]
    assert rules_in("set", "--profile=complete", "--reference=ant.fa") == []


def test_proteins_may_be_far_apart():
    write(
        {"a.maf": f"a\ns p.1 0 1200 + 1200 {'MELK' * 300}\ns q.1 0 1200 + 1200 {'MQIR' * 300}\n\n"}
    )
    assert rules_in("a.maf", "--select=unrelated-rows") == []


@pytest.mark.parametrize(("value", "status"), [("25", 0), ('"19.5%"', 1), ("0.25", 2), ("101", 2)])
def test_config_keys(value, status):
    write(release(LOSSES["a species, thinly"][0]))
    write({"alnlint.toml": f'previous = "old.json"\nmax-loss = {value}\n'})
    assert cli("set").status == status
    assert cli("stats", "set").status == 2 * (status == 2)


def test_sets_are_paired_whatever_their_count_of_species_and_in_archives():
    write({"old.json": stats_of(release(folder="115/43_ants.epo"), "115")})
    write(release(LOSSES["a chunk"][0], folder="116/44_ants.epo"))
    with tarfile.open("116.tar.gz", "w:gz") as archive:
        archive.add("116")
    assert rules_in("116", PREVIOUS) == rules_in("116.tar.gz", PREVIOUS) == ["lost-sequence"]


def test_with_another_assembly_only_totals_are_compared():
    write(release(lambda _, on, at: on == "c2" and at >= 4000, length=6000))
    result = report("set", PREVIOUS)
    assert not result["diagnostics"]
    assert "'ant.c1' had 5,000 bases, and has 6,000" in str(result["remarks"])
    write(release(LOSSES["a species in part"][0], length=6000))
    assert rules_in("set", PREVIOUS) == ["lost-species"]


def test_a_gene_dump_is_a_set_of_its_own():
    name = "set/Compara.%d.protein_default.nh.emf"
    write({"old.json": stats_of({name % 115: gene_dump("nh", "PQR")})})
    arguments = ("set", PREVIOUS, "--select=lost-set,lost-species")
    write({name % 116: gene_dump("nh", "PQR")})
    assert messages(*arguments) == []
    write({name % 116: gene_dump("nh", "PQ")})
    assert rules_in(*arguments) == ["lost-set"]


def test_a_chain_file_loses_a_target():
    def chains(*targets):
        return "".join(f"chain 1 {t} 90 + 0 9 q 90 + 0 9 {t[1]}\n9\n\n" for t in targets)

    write({"old.json": stats_of({"set/a.chain": chains("t1", "t2")}), "set/a.chain": chains("t1")})
    assert messages("set", PREVIOUS) == ["'t2' has gone from the set set; it had 9 aligned bases"]


def test_a_damaged_file_has_its_own_error_only():
    write(release())
    Path("set/c2.maf").write_bytes(gzip.compress(Path("set/c2.maf").read_bytes())[:200])
    result = report("set", PREVIOUS, *COMPLETE)
    assert result["diagnostics"] and not [d for d in result["diagnostics"] if "REL" in d["code"]]
    assert "not judged for completeness" in str(result["remarks"])


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (None, "No such file"),
        ("", "not a stats file"),
        (b"\x1f\x8b\xff", "not a stats file"),
        ('{"schema_version": 1, "files": []}', "not a stats file"),
        (OLD[:300], "cut short"),
        (OLD.replace('"schema_version": 1', '"schema_version": 2'), "later alnlint"),
        (OLD.replace('"aligned": [5000, ', '"aligned": [', 1), "not a stats file"),
        (OLD.replace('"bases": 15000', '"bases": -1', 1), "species.0.bases"),
        (OLD.replace('"name": "."', '"name": "other"'), "no set in common"),
        (OLD.replace('"name": "."', f'"name": "{"long/" * 20}3_birds"'), "/3_birds' (maf)"),
        (OLD.replace('"trees": 0', f'"trees": {10**400}'), "not a stats file"),
    ],
    ids=range(11),
)
def test_a_stats_file_that_cannot_be_used_fails_the_run(content, reason):
    write(release() | ({} if content is None else {"bad.json": content}))
    run = cli("set", "--previous=bad.json")
    assert run.status == 2 and reason in run.err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_stats_file_as_windows_saves_it(encoding):
    write(release() | {"saved.json": OLD.encode(encoding)})
    assert cli("set", "--previous=saved.json").status == 0


def test_the_previous_stats_are_not_overwritten():
    write(release())
    assert cli("set", PREVIOUS, "--report=stats=old.json").status == 2
    assert Path("old.json").read_text() == OLD


def test_the_profile_works_from_python():
    write(release(LOSSES["a chunk"][0]))
    (found,) = alnlint.check_file("set/c2.maf", profile="complete")
    assert (found.rule, found.line) == ("gap-in-reference", 57)


@pytest.mark.parametrize(
    "blocks",
    [
        "SEQ ant c 1 2 1\nDATA\nA\nC\n//\nSEQ ant c 3 4 1 (chr_length=4)\nDATA\nA\nC\n//\n",
        "SEQ ant c 1 2 1\nDATA\n//\n",
        "SEQ ant c 1 2 0\nDATA\nA\nC\n//\n",
    ],
    ids=["one length for two lines", "no rows", "a broken line"],
)
def test_an_odd_file_has_lost_nothing_against_itself(blocks):
    write({"a.emf": EMF_HEADER + blocks})
    cli("a.emf", "--report=stats=self.json")
    result = report("a.emf", "--previous=self.json", "--profile=complete")
    assert not [found for found in result["diagnostics"] if found["code"].startswith("REL")]


def test_a_cached_run_gives_the_same_counts():
    write(release())
    cli("set", "--cache=cache")
    for name in ("first.json", "second.json"):
        assert cli("set", "--cache=cache", f"--report=stats={name}").status == 0
        assert json.loads(Path(name).read_text()) == json.loads(OLD)


@pytest.mark.parametrize("percent", [10, 18, 42, 58, 70])
def test_a_loss_of_just_max_loss_passes(percent):
    write(release(lambda _, on, at: on == "c2" and at < 50 * percent))
    assert rules_in("set", PREVIOUS, f"--max-loss={percent}") == []
    assert rules_in("set", PREVIOUS, f"--max-loss={percent - 0.01}") == ["lost-sequence"]


def rows_on(sequence, bases, length=100_000):
    """A block with so many bases of each species."""
    width = max(bases.values())
    rows = (
        f"s {name}.{sequence} 0 {size} + {length} {'A' * size:-<{width}}\n"
        for name, size in bases.items()
    )
    return f"a\n{''.join(rows)}\n"


@pytest.mark.parametrize(("species", "losers", "findings"), [(4, 2, 2), (4, 3, 1), (40, 6, 1)])
def test_species_that_lose_in_one_place_share_a_finding(species, losers, findings):
    full = {"ant": 100} | {f"s{number}": 100 for number in range(species)}
    less = full | {f"s{number}": 80 for number in range(losers)}
    kept = "##maf version=1\n" + rows_on("c1", full)
    write({"old.json": stats_of({"set/a.maf": kept + rows_on("c2", full)})})
    write({"set/a.maf": kept + rows_on("c2", less)})
    found = messages("set", PREVIOUS)
    assert len(found) == findings
    assert all(words in found[0] for words in ("'s0'", "20.0%", "on 'ant.c2'"))


@pytest.mark.parametrize(
    ("before", "now", "losers"),
    [
        ({"Bee": 100, "bee": 50}, {"Bee": 100, "bee": 50}, []),
        ({"Bee": 50, "bee": 100}, {"Bee": 20, "bee": 100}, ["'Bee'"]),
        ({"Bee": 100}, {"bee": 100}, []),
    ],
)
def test_case_counts_only_where_it_tells_two_species_apart(before, now, losers):
    def files(bases):
        return {"set/a.maf": "##maf version=1\n" + rows_on("c1", {"ant": 100, "fly": 100} | bases)}

    write({"old.json": stats_of(files(before))} | files(now))
    assert [message.split()[0] for message in messages("set", PREVIOUS)] == losers


def test_a_thin_species_is_judged_by_its_total():
    def files(size):
        blocks = (rows_on(on, {"ant": 50_000, "bee": 50_000, "eel": size}) for on in CHROMOSOMES)
        return {"set/a.maf": "##maf version=1\n" + "".join(blocks)}

    write({"old.json": stats_of(files(40))} | files(4))
    assert messages("set", PREVIOUS) == [
        "'eel' has lost 90.0% of its aligned bases (120 before, 12 now)"
    ]


def test_a_small_sequence_that_has_gone_is_named():
    small = {"set/m.maf": "##maf version=1\n" + rows_on("chrM", {"ant": 90, "bee": 90}, 90)}
    write({"old.json": stats_of(release() | small)} | release(lambda _, on, at: on == "c2"))
    result = report("set", PREVIOUS, "--select=lost-set,lost-sequence")
    assert [found["rule"] for found in result["diagnostics"]] == ["lost-sequence"]
    assert "the set set has no row of 'ant.chrM' any more" in str(result["remarks"])


def test_an_emptied_set_has_no_other_reference():
    write(release(lambda *_: True))
    result = report("set", PREVIOUS, "--select=lost-set")
    assert len(result["diagnostics"]) == 1 and not result.get("remarks")


def test_a_sequence_is_one_whether_or_not_a_line_gives_its_length():
    blocks = "SEQ ant c 1 2 1\nDATA\nA\nC\n//\nSEQ ant c 3 3 1 (chr_length=4)\nDATA\nA\n//\n"
    write({"a.emf": EMF_HEADER + blocks})
    (only,) = alnlint.stats("a.emf")["sets"][0]["sequences"]
    assert (only["name"], only["length"], only["aligned"]) == ("ant.c", 4, [3])
