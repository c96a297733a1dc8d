"""Legal ways to write the same three chains, for the tests of the reader profiles."""

PLAIN = (
    "chain 900 a 100 + 10 50 x 200 + 20 63 1\n10\t2\t5\n28\n\n"
    "chain 800 b 100 + 0 30 y 90 - 5 36 2\n20\t0\t1\n10\n\n"
    "chain 700 c 100 + 40 49 z 70 + 0 9 3\n9\n\n"
)
# A base in each block, and where it lifts to. Both count from 1.
LIFTED = {"a:11": "x:21", "a:50": "x:63", "b:1": "y:85", "b:30": "y:55", "c:49": "z:9"}

# By name: what is replaced, and with what.
FEATURES = {
    "no id": (" 36 2\n", " 36\n"),
    "id with a dot": (" 36 2\n", " 36 2.1\n"),
    "id above 32 bits": (" 36 2\n", " 36 3000000000\n"),
    "repeated id": (" 36 2\n", " 36 1\n"),
    "float score": ("chain 800", "chain 800.5"),
    "negative score": ("chain 700", "chain -700"),
    "score above 32 bits": ("chain 900", "chain 9000000000"),
    "rising score": ("chain 700", "chain 7000"),
    "tSize above 32 bits": ("b 100", "b 3000000000"),
    "qSize above 32 bits": ("x 200", "x 3000000000"),
    "qStart above 32 bits": ("z 70 + 0 9", "z 3000000070 + 3000000000 3000000009"),
    "tStrand minus": ("c 100 + 40 49 z 70 + 0 9", "c 100 - 51 60 z 70 - 61 70"),
    "empty first block": ("20\t0\t1\n", "0\t0\t0\n20\t0\t1\n"),
    "empty last block": ("\n28\n", "\n28\t0\t0\n0\n"),
    "no gap": ("\n28\n", "\n20\t0\t0\n8\n"),
    "tabs in a header": ("chain 800 b 100 + 0 30 y", "chain\t800\tb\t100\t+\t0\t30\ty"),
    "two blanks in a header": ("b 100", "b  100"),
    "indented header": ("chain 800", " chain 800"),
    "blank after a header": (" 36 2\n", " 36 2 \n"),
    "blanks in a row": ("20\t0\t1", "20 0 1"),
    "two tabs in a row": ("20\t0\t1", "20\t\t0\t1"),
    "two blanks in a row": ("20\t0\t1", "20  0  1"),
    "indented row": ("20\t0\t1", " 20\t0\t1"),
    "row indented by a tab": ("20\t0\t1", "\t20\t0\t1"),
    "tab after a row": ("20\t0\t1", "20\t0\t1\t"),
    "tab after a last row": ("\n28\n", "\n28\t\n"),
    "blank after a last row": ("\n28\n", "\n28 \n"),
    "no blank line": ("28\n\n", "28\n"),
    "no final blank line": ("\n9\n\n", "\n9\n"),
    "two blank lines": ("28\n\n", "28\n\n\n"),
    "two final blank lines": ("\n9\n\n", "\n9\n\n\n"),
    "blank first line": ("chain 900", "\nchain 900"),
    "blanks on a blank line": ("28\n\n", "28\n \n"),
    "comment first": ("chain 900", "#made by hand\nchain 900"),
    "double comment first": ("chain 900", "##matrix=axtChain 16\nchain 900"),
    "comment and blank line first": ("chain 900", "##matrix=axtChain 16\n\nchain 900"),
    "comment between chains": ("chain 800", "#next\nchain 800"),
    "double comment between chains": ("chain 800", "##next\nchain 800"),
    "comment among rows": ("\n28\n", "\n#last\n28\n"),
    "double comment among rows": ("\n28\n", "\n##last\n28\n"),
    "comment before a blank line": ("28\n\n", "28\n##done\n\n"),
    "comment last": ("\n9\n\n", "\n9\n\n#eof\n"),
    "double comment last": ("\n9\n\n", "\n9\n\n##eof\n"),
    "indented comment": ("chain 900", " ##made by hand\nchain 900"),
    "CR": ("\n", "\r"),
    "CR and then LF": (" 63 1\n", " 63 1\r"),
    "CRLF": ("\n", "\r\n"),
    "byte-order mark": ("chain 900", "\ufeffchain 900"),
    "byte-order mark and comment": ("chain 900", "\ufeff#made by hand\nchain 900"),
}
# The ids of the three chains, and the lines where UCSC's tools find one repeated.
IDS = {
    ("1", "2", "3"): [],
    ("43.1", "44.1", "45"): [],
    ("", "", ""): [],
    ("", "7", ""): [],
    ("5", "6", "5"): [9],
    ("43.1", "43.2", "3"): [5],
    ("71", "2", "71i0"): [9],
    ("7", "07", "3"): [5],
    ("1", "4294967297", "3"): [5],
    ("", "2", ""): [9],
}


def with_ids(ids):
    text = PLAIN
    for end, number in zip((" 63 1\n", " 36 2\n", " 9 3\n"), ids, strict=True):
        text = text.replace(end, f"{end[:-2]}{number}".rstrip() + "\n")
    return text


def variation(*features):
    text = PLAIN
    for name in features:
        text = text.replace(*FEATURES[name])
    return text


def right_lift(data):
    """Where the bases of LIFTED belong. Only one feature moves any."""
    line = " ".join(LIFTED.values())
    return line.replace("z:9", "z:3000000009") if b" 3000000009" in data else line
