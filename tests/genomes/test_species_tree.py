import gzip

import pytest

from alnlint import ConfigError, check_text
from alnlint.genomes.species_tree import open_tree
from helpers import EMF_HEADER, MAF, SOUND, cli, errors, write

NEWICK = "((ant:0.1,bee:0.1)Anc1:0.1,wasp:0.2);\n"


@pytest.mark.parametrize(
    "content",
    [
        NEWICK,
        NEWICK.replace(";", ""),
        NEWICK.replace("\n", "\r\n").encode("utf-16"),
        gzip.compress(NEWICK.encode(), mtime=0),
        "# by hand\n(\n  (\n  'ant':0.1,\n  bee:0.1)Anc1\n  :0.1,\n  wasp[&&NHX:S=x]\n);\n\n",
        "( ( ant : 0.1 , bee\t:0.1 ) Anc1 : 0.1 , wasp ) ;",
        "[two\nlines] (([a]ant:[&rate={1,2}]0.1,bee [b] :0.1)[c]Anc1,wasp); [the end]\n",
        '(("ant":0.1,"bee")"Anc1",wasp);',
        f"ALPHABET: A C G T\nSUBST_MOD: REV\nRATE_MAT:\n  -0.9 0.2\nTREE: {NEWICK}",
    ],
)
def test_the_forms_of_a_tree(content):
    write({"t": content})
    tree = open_tree("t")
    assert tree.leaves == {"ant", "bee", "wasp"}
    assert tree.labels - tree.leaves == {"Anc1"}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (None, "No such file"),
        ("", "it holds no tree"),
        ("ALPHABET: A C G T\n", "it holds no tree"),
        ("((ant,bee),\nwasp cow);", "not a Newick tree or a PHAST model: line 2"),
        ("((ant,bee),\nwasp", "line 2: the file ends before the tree does"),
        ("[a\ncomment]\n(ant,\nwasp cow);", "not a Newick tree or a PHAST model: line 4"),
        ("#NEXUS\nbegin trees;\ntree a = (ant,bee);\nend;\n", "it is a NEXUS file"),
        (">chr1\nACGT\n", "not a Newick tree or a PHAST model"),
    ],
)
def test_a_bad_tree_fails_the_run(content, words):
    write({"a.maf": MAF, **({} if content is None else {"t": content})})
    run = cli("a.maf", "--tree=t")
    assert run.status == 2 and words in run.err
    with pytest.raises(ConfigError, match=words):
        check_text(MAF, tree="t")


def test_a_quoted_label_keeps_its_brackets_and_blanks():
    write({"t": "('ant [1]','bee : 2','wasp''s');"})
    assert open_tree("t").leaves == {"ant_[1]", "bee_:_2", "wasp's"}


def test_a_report_does_not_overwrite_the_tree():
    write({"a.maf": MAF, "t": NEWICK})
    assert "would overwrite" in cli("a.maf", "--tree=t", "--output-file=t").err


@pytest.mark.parametrize("batch_bytes", [None, 9])
def test_each_species_of_compara_is_reported_once(batch_bytes):
    write({"t": NEWICK})
    names = ["ant", "Ancestral_sequences", "wosp", "Anc1"]
    blocks = [
        "".join(f"SEQ {name} 1 {at} {at} 1\n" for name in names) + "DATA\nAAAA\n//\n"
        for at in (1, 2)
    ]
    (diagnostic,) = errors(EMF_HEADER + "".join(blocks), tree="t", batch_bytes=batch_bytes)
    assert (diagnostic.line, diagnostic.help) == (6, "the nearest leaf is 'wasp'")


def test_other_subformats_of_emf_are_left_alone():
    write({"t": "(x,y);"})
    for file in SOUND.glob("*.emf"):
        text = file.read_text()
        assert bool(errors(text, tree="t")) == ("(compara)" in text)
