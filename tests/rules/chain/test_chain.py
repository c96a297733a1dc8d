import gzip
import random
import re
import tracemalloc
from pathlib import Path

import pytest

from alnlint.checking.checker import Task, check_file
from alnlint.config.layer import Layer
from alnlint.config.resolver import Resolver
from alnlint.framework.picture import Segment
from alnlint.reading.source import TextSource
from chain_variations import FEATURES, IDS, PLAIN, variation, with_ids
from helpers import ROOT, cli, errors, found, only, report, result_of, rules_in, write

HEADER = "chain 9 t 100 + 10 50 q 200 + 20 63 1\n"
ONE = HEADER + "10\t2\t5\n28\n"
BATCH_SIZES = pytest.mark.parametrize("batch_bytes", [1, 30, None])


def test_every_feature_is_legal():
    assert [name for name in FEATURES if errors(variation(name))] == []


@BATCH_SIZES
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (HEADER + ONE, [(1, "unfinished-chain")]),
        (HEADER + "10 2 5\n\n" + ONE, [(2, "unfinished-chain")]),
        (HEADER + "10 2 5\n\n# x\n", [(2, "unfinished-chain")]),
        (HEADER + "10\n28\n", [(3, "row-outside-chain")]),
        (HEADER + "10\n# x\n28\n", [(4, "row-outside-chain")]),
        (HEADER + "10 2 5\n\n\n28\n", [(5, "row-outside-chain")]),
        ("1 2 3\n4 5 6\n7\n\n" + ONE, [(1, "row-outside-chain")]),
        (HEADER + "10\n\n28\n", [(1, "chain-sum"), (4, "row-outside-chain")]),
        (HEADER + "10 2\n28\n", [(2, "malformed-chain-row")]),
        (HEADER + "10 2 5\n2x\n\n" + ONE, [(3, "malformed-chain-row")]),
        (ONE + "done\n" + ONE, [(4, "malformed-chain-row")]),
        (ONE + ONE.replace("chain", "Chain"), [(4, "malformed-chain-header")]),
        (ONE + ONE.replace("chain ", ""), [(4, "malformed-chain-header")]),
        (ONE.replace("63", "630"), [(1, "chain-out-of-range")]),
        (ONE.replace("10 50", "50 10"), [(1, "chain-out-of-range")]),
        (
            ONE.replace("200", "60").replace("\t5", "\t6"),
            [(1, "chain-out-of-range"), (1, "chain-sum")],
        ),
        (ONE + ONE.replace("t 100", "t 40"), [(4, "chain-out-of-range")]),
        (ONE.rstrip(), []),
    ],
)
def test_one_fault_gives_one_error(text, expected, batch_bytes):
    assert sorted(found(text, "chain", batch_bytes=batch_bytes)) == expected


@BATCH_SIZES
@pytest.mark.parametrize(
    ("rows", "message", "help"),
    [
        ("10 3 5\n28\n", "sizes and dt add up to 38 + 3 = 41, but tEnd - tStart is 40", "some dt"),
        ("10 2 5\n26\n", "36 + 5 = 41, but qEnd - qStart is 43", "both sides are 2 too short"),
        ("10 2 5\n29\n", "39 + 2 = 41", "the starts count from 1"),
        ("10 5 2\n28\n", "38 + 2 = 40, but qEnd", "dt and dq are swapped"),
        ("28\n", "28 + 0 = 28", "a row may be lost"),
        ("10 2 5\n2", "12 + 2 = 14", "cut short"),
        (f"{'9' * 18} 0 0\n" * 20 + "1\n", f"at least {10**18} + 0", "lost or repeated"),
    ],
)
def test_a_wrong_sum_is_shown_with_its_likely_cause(rows, message, help, batch_bytes):
    diagnostic = only(HEADER + rows, batch_bytes=batch_bytes)
    assert message in diagnostic.message and help in diagnostic.help


@BATCH_SIZES
def test_a_last_row_with_gaps_is_not_taken_for_a_cut(batch_bytes):
    whole, cut = (
        only(HEADER + rows, batch_bytes=batch_bytes) for rows in ("10 2 5\n28 0 0\n", "10 2 5\n")
    )
    assert "cut short" not in whole.message and "should not have dt and dq" in whole.help
    assert "cut short" in cut.message and cut.help is None


def test_a_header_that_is_glued_to_a_row_is_named():
    glued = errors(ONE.rstrip() + ONE)[-1]
    assert (glued.line, glued.column, glued.end_column) == (3, 1, 8)
    assert glued.message == "two lines are joined here"


def random_chains(chance):
    text = ""
    for number in range(4):
        rows = [[chance.randint(1, 99) for _ in range(3)] for _ in range(chance.randrange(4))]
        t, q = (7 + sum(row[0] + row[side] for row in rows) for side in (1, 2))
        text += f"chain 5 t 9000 + 30 {30 + t} q 8000 {chance.choice('+-')} 11 {11 + q} {number}\n"
        text += "".join("\t".join(map(str, row)) + "\n" for row in rows) + "7\n"
        text += chance.choice(["", "\n"])
    return text


@pytest.mark.parametrize("seed", range(200))
def test_a_changed_field_is_located_with_at_most_two_errors(seed):
    chance = random.Random(seed)
    text = random_chains(chance)
    # Any other name, score or id is as good, and so is the other strand.
    bound = r"^chain|(?<=[tq] )\d+|[+-]|(?<=[+-] )\d+|(?<=[+-] \d\d )\d+|^\d+|(?<=\t)\d+"
    field = chance.choice(list(re.finditer(bound, text, re.M)))
    word = field[0]
    news = ["", "x", f"{word}x", f"-{word}", f"{word} {word}", f"{word}.5", "9" * 19]
    news += [str(int(word) + 1), str(int(word) - 1), word + "0"] if word.isdigit() else []
    changed = text[: field.start()] + chance.choice(news) + text[field.end() :]
    faults = errors(changed, "chain", batch_bytes=chance.choice([20, None]))
    assert 1 <= len(faults) <= 2
    # A sum cannot tell which of its rows is wrong, and a lost last row leaves a blank line.
    line = text.count("\n", 0, field.start()) + 1
    header = text.count("\n", 0, text.rfind("chain", 0, field.start() + 5)) + 1
    lines = {"chain-sum": header, "unfinished-chain": line - 1}
    assert any(fault.line == lines.get(fault.rule, line) for fault in faults)


def test_a_huge_chain_takes_the_memory_of_a_batch():
    def peak(rows):
        text = f"chain 9 t {10**9} + 0 {3 * rows} q {10**9} + 0 {4 * rows + 1}\n"
        data = (text + "1\t2\t3\n" * rows + "1\n").encode()
        tracemalloc.start()
        diagnostics = result_of(data, batch_bytes=20_000).diagnostics
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert f"{rows + 1} + {2 * rows} = {3 * rows + 1}" in diagnostics[0].message
        return size - len(data)

    assert peak(400_000) < peak(200_000) + 1_000_000


SPACING = [name for name in FEATURES if re.search("blank|tab|indented (h|r)|CR", name)]


@pytest.mark.parametrize("name", [name for name in SPACING if "comment" not in name])
def test_safe_fixes_bring_the_usual_form(name):
    text = (
        variation(name, "blanks in a row").replace(" 36 2 \n", " 36  2 \n").replace("28 ", "28\t")
    )
    write({"a.chain": text})
    assert cli("a.chain", "--profile=picard", "--profile=rtracklayer", "--fix").status == 0
    assert Path("a.chain").read_bytes() == PLAIN.encode()


def test_a_last_row_without_a_line_end_gets_its_blank_line_unless_it_is_cut():
    write({"whole.chain": ONE[:-1], "cut.chain": ONE[:-2]})
    cli(".", "--profile=strict", "--fix")
    assert (Path("whole.chain").read_text(), Path("cut.chain").read_text()) == (
        ONE + "\n",
        ONE[:-2],
    )


def test_numbering_is_an_unsafe_fix():
    text = re.sub(r"^(chain.*) \d$", r"\1", PLAIN, flags=re.M)
    write({"a.chain": text})
    assert cli("a.chain", "--profile=picard", "--fix").status == 1
    assert Path("a.chain").read_text() == text
    assert cli("a.chain", "--profile=picard", "--fix", "--unsafe-fixes").status == 0
    assert Path("a.chain").read_text() == PLAIN


@BATCH_SIZES
def test_numbering_takes_only_free_ids(batch_bytes):
    ends = ["63", "63 1", "63", "63 3.1", "6x 4", "63", f"63 {2**31 - 1}"]
    text = "".join(ONE.replace("63 1", end) for end in ends)
    diagnostics = result_of(text, None, batch_bytes, select=["missing-chain-id"]).diagnostics
    assert [(d.line, d.fix.message) for d in diagnostics if d.fix] == [
        (1, "give it the id 2"),
        (7, "give it the id 5"),
        (16, "give it the id 6"),
    ]


FOREIGN = {
    "pem": "-----BEGIN CERTIFICATE-----\nTUlJQg==\n-----END CERTIFICATE-----\n",
    "der": bytes(range(1, 256)) * 4,
    "binary samples": bytes(8) + bytes(range(1, 256)),
    "samples": "# step a b\n1 20 3\n2 21 4\n",
    "named samples": "chain\titer\tloglik\n1\t1\t-20.5\n1\t2\t-19.1\n",
    "log": "chain 1 started\nchain 2 started\n",
    "trees": "((a:1,b:1):1,c:2);\n",
    "ledger": '{"blocks": [' + '{"hash": "00ab"},' * 99 + "{}]}\n",
}
BROKEN = {
    "empty": "",
    "never written": bytes(4096),
    "error page": "<html><body>Not Found</body></html>\n",
    "pointer": "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n",
    "cut in its first line": HEADER[:15],
    "no first word": ONE[6:],
    "no strands": ONE.replace("+", "?"),
    "blank in a name": ONE.replace(" t ", " t 1 x "),
    "log line first": "loading the genome\n" + ONE,
}


@pytest.mark.parametrize("name", FOREIGN)
def test_another_kind_of_chain_is_passed_over_unless_it_is_named(name):
    write({"a.chain": FOREIGN[name], "b.chain": ONE})
    assert rules_in(".") == rules_in("--skip-unknown", "a.chain", "b.chain") == []
    assert cli("a.chain").status == 1


@pytest.mark.parametrize("name", BROKEN)
def test_a_broken_chain_file_is_not_passed_over(name):
    write({"a.chain": BROKEN[name]})
    assert cli(".").status == cli("--skip-unknown", "a.chain").status == 1


def test_a_liftover_name_is_always_ours_and_content_needs_no_name():
    write({"a.over.chain.gz": gzip.compress(FOREIGN["pem"].encode()), "b.txt": "#x\n" + ONE[:-3]})
    first, second = report(".")["diagnostics"]
    assert "certificates" in first["message"] and second["rule"] == "unfinished-chain"


@pytest.mark.parametrize("name", ["a.chain", "d/hg19ToHg38.over.chain.gz", "a.paf", "a.PAF.zst"])
def test_the_hooks_take_these_names(name):
    pattern = re.search(r"&files '(.*)'", (ROOT / ".pre-commit-hooks.yaml").read_text())[1]
    assert re.search(pattern, name)


GENOMES = {"t": "a\t100\nb\t100\nc\t100\n", "q": "x\t200\ny\t90\nz\t70\n", "xy": "x\t200\ny\t91\n"}


@BATCH_SIZES
@pytest.mark.parametrize(
    ("references", "expected"),
    [
        (["target=t", "query=q"], []),
        (["query=xy", "query=q"], []),
        (["query=xy"], [(5, "chain-size-unlike-genome"), (9, "chain-name-not-in-genome")]),
        (["target=q", "query=t"], [(1, "chain-sides-swapped")]),
        (["target=xy", "query=t"], [(1, "chain-sides-swapped")]),
        (["query=t"], [(1, "chain-sides-swapped")]),
        (["t"], [(1, "chain-reference-unused")]),
    ],
)
def test_references(references, expected, batch_bytes):
    write(GENOMES)
    assert found(PLAIN, reference=references, batch_bytes=batch_bytes) == expected


def test_a_fault_in_an_alignment_of_a_genome_to_itself_is_no_swap():
    write(GENOMES)
    text = "".join(f"chain 1 {n} 100 + 0 5 a 100 + 0 5\n5\n" for n in ("a", "b", "d"))
    for references in (["target=t"], ["target=t", "query=t"]):
        assert found(text, reference=references) == [(5, "chain-name-not-in-genome")]


def drawn(text):
    settings = Resolver(Layer(), isolated=True).settings_for(Path("x"))
    task = Task(TextSource("x", None, text.encode()), settings, is_illustrated=True)
    (picture,) = check_file(task).pictures.values()
    return picture


def picture_of(text):
    picture = drawn(text)
    return picture.axis.segments, picture.tracks[0].segments


def test_a_picture_is_labelled_with_the_numbers_of_the_header():
    picture = drawn(ONE.replace("\t5", "\t14"))
    assert (picture.axis.detail, picture.tracks[0].detail) == ("20 to 63", "20 to 72")


def test_pictures():
    blocks = (Segment(21, 30), Segment(45, 72))
    assert picture_of(ONE.replace("\t5", "\t14")) == ((Segment(21, 63),), blocks)
    assert picture_of(ONE.replace("100", "45")) == ((Segment(1, 45),), (Segment(11, 50),))


@BATCH_SIZES
def test_the_ucsc_profile_only_warns_of_what_liftover_takes(batch_bytes):
    names = ("rising score", "repeated id", "no id", "no blank line", "qSize above 32 bits")
    assert {
        (name, diagnostic.rule, diagnostic.severity)
        for name in names
        for diagnostic in result_of(
            variation(name), None, batch_bytes, profile=["ucsc"]
        ).diagnostics
    } == {
        ("rising score", "rising-chain-score", "warning"),
        ("repeated id", "repeated-chain-id", "warning"),
        ("no id", "repeated-chain-id", "warning"),
        ("qSize above 32 bits", "chain-beyond-32-bits", "error"),
    }


def test_strict_asks_for_the_blank_lines_and_only_warns_of_a_missing_id():
    text = variation("no blank line", "no final blank line", "no id")
    assert [(d.rule, d.severity) for d in result_of(text, profile=["strict"]).diagnostics] == [
        ("no-blank-between-chains", "error"),
        ("missing-chain-id", "warning"),
        ("no-blank-after-last-chain", "error"),
    ]


def test_an_id_of_bx_python_is_silent_and_no_other_word_is():
    def with_id(text):
        return ONE.replace(" 1\n", f" {text}\n")

    assert found(with_id("7100000000012i0")) == []
    assert only(with_id("71i0"), select=["unusual-chain-id"]).line == 1
    for text in ("71i", "i0", "71j0", "71i0i1", "7.1i0"):
        assert found(with_id(text)) == [(1, "malformed-chain-header")]


@BATCH_SIZES
@pytest.mark.parametrize("ids", IDS)
def test_ids_are_compared_as_kent_reads_them(ids, batch_bytes):
    found = result_of(with_ids(ids), None, batch_bytes, profile=["ucsc"]).diagnostics
    assert [(d.line, d.rule) for d in found] == [(line, "repeated-chain-id") for line in IDS[ids]]
