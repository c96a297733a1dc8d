"""`alnlint check --grammar`, with grammars as a newcomer to alnlint writes them."""

import gzip
import pickle
from pathlib import Path

import pytest

from alnlint.framework.grammar_format import format_of_grammar
from alnlint.reports import OUTPUT_FORMATS
from helpers import MAF, cli, process, report, write

BED = r"""
start: (line NEWLINE)*
line: region | comment
region: CHROM "\t" START "\t" INT ("\t" STRAND)?
comment: /#.*/
CHROM: /[\w.]+/
STRAND: "+" | "-"
%import common (INT, NEWLINE)
%import common.NUMBER -> START  //: start | a position
"""
CSV = 'line: WORD "," ESCAPED_STRING "," NUMBER\n%import common (WORD, ESCAPED_STRING, NUMBER)'
UNICODE = r'line: "größe→" /(é|[a-z])+/ " " /[0-9\x80-\xff]+/'
SOUND_BED = "# two regions\nc1\t1\t2\nc1\t1\t2\t+\n"


def findings(grammar, text):
    write({"g.lark": grammar, "a.txt": text})
    found = report("--grammar", "g.lark", "a.txt")["diagnostics"]
    return [(each["line"], each["column"], each["message"]) for each in found]


@pytest.mark.parametrize(
    ("grammar", "text"),
    [
        (BED, SOUND_BED),
        (BED, "##gff-version 3\n"),
        (CSV, 'a,"b,\\"",1.5\n'),
        (UNICODE, "größe→éa 1½\n"),
        ("line: /.+/?", MAF),
        ('line: "set"i " " NAME | NAME "=" NAME\nNAME: /[a-z]+/', "set a\nSET a\nsets=a\n"),
        (r'line: "[" /[^]]+/ /[]x]/', "[a b]\n"),
        (r'line: "caf\u00e9" | /\u00B5m/', "café\nµm\n"),
        ('line: A\nA: "été"i | "ß"i', "ÉTÉ\nété\nß\n"),
        ('line: A\nA: "k=" ESCAPED_STRING\n%import common.ESCAPED_STRING', 'k="a"\n'),
        ("line: /.{30}X.*/", "a" * 30 + "Xb\n"),
    ],
)
def test_sound_text(grammar, text):
    assert findings(grammar, text) == []


@pytest.mark.parametrize(
    ("grammar", "line", "column", "message"),
    [
        (BED, "c1\t1x\t2", 4, "start must be a position, found '1x'"),
        (BED, "c1\t1\t-2", 6, "INT must be a non-negative integer, found '-2'"),
        (BED, "c1\t1\t2\t*", 8, "STRAND must be + or -, found '*'"),
        (BED, "c1\t\t2", 4, "expected start, found an empty field"),
        (BED, "c1\t1", 5, "expected 3 or 4 fields, found 2"),
        (CSV, 'a,"b,c",z', 9, "NUMBER must be a non-negative number, found 'z'"),
        (CSV, 'a,"b",1x', 7, "NUMBER must be a non-negative number, found '1x'"),
        ('line: A\nA: "é"i "ü"  //: it | éü', "ÉÜ", 1, "it must be éü, found 'É'"),
        (CSV, "a,,1", 3, "expected ESCAPED_STRING, found an empty field"),
        (UNICODE, "größe→è 1", 7, "expected a match for /(é|[a-z])+/, found 'è'"),
    ],
)
def test_a_broken_line(grammar, line, column, message):
    assert findings(grammar, line + "\n") == [(1, column, message)]


@pytest.mark.parametrize(
    ("grammar", "complaint"),
    [
        ('start: "a"', "1:1: there is no rule `line`"),
        ("// A\nline: A", "2:7: Rule 'A' used but not defined"),
        ('line: "a"\nA = 3', "2:3: Unexpected input"),
        ("line: (A", "1:9: Unexpected"),
        ('line: "a"\n%ignore " "', "2:1: %ignore is not supported"),
        ('line: "a" NEWLINE\n%import common.NEWLINE', "1:11: NEWLINE needs a line end"),
        ('line: /[^,]*/ ","', "1:7: /[^,]*/ can match nothing"),
        ("line: /[é]/", "1:7: /[é]/ has 'é' in a class"),
        ("line: A\nA: /^a$/", "2:1: A has an anchor"),
        ("line: /a(?=b)/", "1:7: /a(?=b)/ looks ahead"),
        ("line: /a.*?b/", "1:7: /a.*?b/ has a lazy"),
        ("line: /(a/", "1:7: /(a/ is not a regular expression"),
        ("line: /a{1,5000}/", "1:7: /a{1,5000}/ counts past"),
        ("line: /(a{99}b){99}/", "1:7: /(a{99}b){99}/ needs too many states"),
        ('line: a\na.2: a | "x"', "2:1: `a` can be just itself"),
        ("line: /a/x", "1:7: /a/x is more than the scanner takes"),
        ('line: a | b\na: "x"\nb: "x"', "2:1: the same text can be read as a and b"),
        ("line: A | C\nA: /[^,]+/\nC: /#.*/", "3:1: C is never read"),
        ("line: A\n%import .other.A", "2:1: there is no such grammar"),
        ("line: A\n%declare A", "2:1: A needs a pattern"),
        (b"line: \xff", " a grammar must be UTF-8"),
    ],
)
def test_a_grammar_that_cannot_be_used(grammar, complaint):
    write({"g.lark": grammar, "a.txt": "a\n"})
    run = cli("check", "--grammar", "g.lark", "a.txt")
    assert (run.status, run.out) == (2, "")
    assert run.err.startswith(f"alnlint: error: g.lark:{complaint}")


def test_an_imported_file_counts():
    grammar = "line: A\n%import .parts.words (A)"
    write({"parts/words.lark": 'A: "a"  //: the word | a'})
    assert findings(grammar, "b\n") == [(1, 1, "the word must be a, found 'b'")]
    write({"parts/words.lark": 'A: "b"'})
    assert findings(grammar, "b\n") == []
    write({"parts/words.lark": "\nA: /b$/"})
    assert "parts/words.lark:2:1: A has an anchor" in cli("--grammar", "g.lark", "a.txt").err


@pytest.mark.parametrize("output_format", OUTPUT_FORMATS)
def test_a_folder_in_every_output_format(output_format):
    write({"bed.lark": BED, "a.bed": SOUND_BED, "b.gz": gzip.compress(b"c1\t1x\t2\n")})
    run = cli("check", "--grammar", "bed.lark", "--output-format", output_format)
    assert run.status == 1 and "b.gz" in run.out


def test_a_worker_needs_no_file():
    write({"bed.lark": BED})
    sent = pickle.dumps(format_of_grammar(Path("bed.lark")))
    Path("bed.lark").unlink()
    lines = pickle.loads(sent).grammar.parse_lines(b"c1\t1\t2\nc1\n", "line")
    assert lines.sound.tolist() == [True, False]


def test_workers_give_the_same_report():
    write({"bed.lark": BED, "a.bed": (("c" * 200 + "\t1\t2\n") * 9_999 + "c1\t1\tx\n") * 12})
    one, two = (process("--grammar", "bed.lark", "a.bed", "-j", jobs) for jobs in (1, 2))
    assert one == two and one.out.count("found 'x'") == 12
