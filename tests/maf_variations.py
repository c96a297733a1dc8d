"""Seeded variations of a small MAF file, for holding the reader profiles to the real readers.

A variation is a sound file with some of these features. Each is legal, or at most a warning.
"""

import random
from dataclasses import dataclass, field

SRC_SIZE = 400
# No feature shows these, since they are about how a file is saved.
PACKING_RULES = ("unusual-compression", "compressed-maf", "xz-or-zstd")


@dataclass
class Row:
    src: str
    start: int
    text: str
    strand: str = "+"
    src_size: int = SRC_SIZE
    uncounted: str = "-"
    extra_size: int = 0
    template: str = "s {} {} {} {} {} {}"
    below: list = field(default_factory=list)  # lines, in which {src} and {quality} are filled in

    @property
    def counted(self):
        return "".join(letter for letter in self.text if letter not in self.uncounted)

    @property
    def size(self):
        return len(self.counted) + self.extra_size

    def lines(self):
        fields = self.src, self.start, self.size, self.strand, self.src_size, self.text
        quality = "".join("-" if letter == "-" else "9" for letter in self.text)
        below = [line.format(src=self.src, quality=quality) for line in self.below]
        return [self.template.format(*fields), *below]


@dataclass
class Block:
    rows: list
    top: list = field(default_factory=lambda: ["a score=1.0"])
    end: list = field(default_factory=lambda: [""])


class Variation:
    """Three blocks of ant, bee and cow. The features change `block`, which is not the first."""

    def __init__(self, features=(), seed=0):
        self.chance = chance = random.Random(seed)
        self.head, self.line_end, self.final_line_end = ["##maf version=1"], "\n", True
        self.name, self.packer = "a.maf", None  # how it is saved
        self.blocks = [
            Block([self.new_row(f"{name}.c1", start) for name in ("ant", "bee", "cow")])
            for start in (10, 110, 210)
        ]
        self.block = chance.choice(self.blocks[1:])
        self.first, self.row, self.last = self.block.rows
        self.features = features
        for name in features:
            FEATURES[name](self)

    @classmethod
    def drawn(cls, seed, most=4):
        chance = random.Random(seed)
        return cls(chance.sample(list(FEATURES), chance.randint(2, most)), seed)

    def new_row(self, src, start):
        return Row(src, start, "".join(self.chance.choices("ACGT", k=20)))

    @property
    def rows(self):
        return [row for block in self.blocks for row in block.rows]

    @property
    def text(self):
        lines = list(self.head)
        for block in self.blocks:
            lines += [*block.top, *(line for row in block.rows for line in row.lines()), *block.end]
        return self.line_end.join(lines) + (self.line_end if self.final_line_end else "")


def change(part, **values):
    """`part` is `row`, `first` or `last` of the chosen block, `block`, or None for the file."""
    return lambda v: vars(getattr(v, part) if part else v).update(
        {key: list(value) if isinstance(value, list) else value for key, value in values.items()}
    )


def letters(part, new, **values):
    def feature(v):
        row, at = getattr(v, part), v.chance.randrange(21 - len(new))
        vars(row).update(text=row.text[:at] + new + row.text[at + len(new) :], **values)

    return feature


def below(part, *lines):
    return lambda v: getattr(v, part).below.extend(lines)


def head(*lines):
    return lambda v: v.head.extend(lines)


def rename(**names):
    def feature(v):
        for row in v.rows:
            row.src = names.get(row.src.removesuffix(".c1"), row.src)

    return feature


def extra_row(src):
    return lambda v: v.block.rows.insert(-1, v.new_row(src, 350))


def gap_column(v):
    for row in v.block.rows:
        row.text = row.text[:5] + "-" + row.text[6:]


def unaligned_row(strand):
    def feature(v):
        for row in v.block.rows:
            row.text = "-" * 15 + row.text[15:] if row is v.row else row.text[:15] + "-" * 5
        v.row.strand = strand

    return feature


def extended_set(v):
    v.head += ["# emf2maf.pl v1.0.1", "# emf comment: Alignments: 3 animals EPO-Extended"]
    v.row.extra_size = 7


def huge_target(v):
    for row in v.rows:
        if row.src == "ant.c1":
            row.src_size = 5_000_000_000
            row.start += 4_000_000_000


def returning_sequence(v):
    v.blocks[1].rows[0].src = "ant.c2"
    v.blocks[0].rows[0].start = 310


def ending(*lines, final_line_end=True):
    return lambda v: (
        vars(v.blocks[-1]).update(end=list(lines)),
        vars(v).update(final_line_end=final_line_end),
    )


FEATURES = {
    "no header": change(None, head=[]),
    "comment before header": lambda v: v.head.insert(0, "# first"),
    "byte-order mark": lambda v: v.head.__setitem__(slice(1), ["\ufeff##maf version=1"]),
    "track": lambda v: v.head.insert(0, 'track name=x description="a b" visibility=pack'),
    "odd track value": lambda v: v.head.insert(0, "track name=x visibility=squish"),
    "version 2": change(None, head=["##maf version=2"]),
    "known header keys": change(None, head=["##maf version=1 scoring=N/A program=x"]),
    "other header key": change(None, head=["##maf version=1 date=today"]),
    "blank in header value": change(None, head=['##maf version=1 program="a b"']),
    "equals in header value": change(None, head=["##maf version=1 program=a=b"]),
    "comments": head("# hal ((ant,bee),cow);", "#", "## more"),
    "comment with an s": head("# the s lines follow"),
    "second header": head("##maf version=12"),
    "blank after header": head(""),
    "blanks after header": head("", ""),
    "indented comment": head("  # note"),
    "unknown paragraph": head("", "x one", ""),
    "CRLF": change(None, line_end="\r\n"),
    "CR": change(None, line_end="\r"),
    "CR and then LF": change(None, head=["##maf version=1\r# note"]),
    "no closing blank": ending(),
    "no final line end": ending(final_line_end=False),
    "eof": ending("", "##eof maf"),
    "eof in block": ending("##eof maf"),
    "closing blanks": ending("", "", ""),
    "bare a": change("block", top=["a"]),
    "pass": change("block", top=["a score=-1e3 pass=2"]),
    "other key": change("block", top=["a score=1 E=1e-3"]),
    "blank in value": change("block", top=['a tree="(a b)"']),
    "equals in value": change("block", top=["a options=gap=2"]),
    "indented a": change("block", top=[" a score=1"]),
    "comment before a": change("block", top=["# id: 1", "a"]),
    "comment after a": change("block", top=["a", "# id: 1"]),
    "comment paragraph": change("block", top=["# id: 1", "", "a"]),
    "r": change("block", top=["a", "r txupstream 100 gene"]),
    "two blank lines": change("block", top=["", "a"]),
    "blanks on blank line": lambda v: vars(v.blocks[0]).update(end=["   "]),
    "empty block": change("block", top=["a", "", "a"]),
    "early eof": change("block", top=["##eof maf", "a"]),
    "tabs": change("row", template="s\t{}\t{}\t{}\t{}\t{}\t{}"),
    "padding": change("row", template="s  {}   {}  {} {}    {} {}"),
    "trailing blanks": change("row", template="s {} {} {} {} {} {}  "),
    "indented row": change("row", template=" s {} {} {} {} {} {}"),
    "leading zeros": change("row", template="s {} 0{} 0{} {} 0{} {}"),
    "i": below("row", "i {src} N 0 I 5"),
    "last i": below("last", "i {src} C 0 n 5"),
    "old i": below("last", "i {src} V 0 C 0"),
    "q": below("row", "q {src} {quality}"),
    "last q": below("last", "q {src} {quality}"),
    "e": below("last", "e doe.c1 5 9 + 90 I"),
    "e between rows": below("row", "e doe.c1 5 9 + 90 M"),
    "e with T": below("last", "e doe.c1 5 9 + 90 T"),
    "e ends past end": below("last", "e doe.c1 85 9 - 90 I"),
    "e starts past end": below("last", "e doe.c1 95 9 + 90 I"),
    "e before rows": change("block", top=["a", "e elk.c1 5 9 + 90 I"]),
    "e twice": below("last", "e fox.c1 5 9 + 90 I", "e fox.c1 50 9 + 90 I"),
    "e of a row": below("last", "e {src} 350 9 + 400 I"),
    "i after e": below("last", "e doe.c1 5 9 + 90 I", "i {src} N 0 N 0"),
    "e of the first species before rows": change("block", top=["a", "e ant.c1 350 9 + 400 I"]),
    "huge e size": below("last", "e doe.c1 5 3000000000 + 90 I"),
    "huge i count": below("last", "i {src} I 3000000000 C 0"),
    "huge r size": change("block", top=["a", "r txupstream 3000000000 gene"]),
    "semicolon in r": change("block", top=["a", "r txupstream 100 gene;2"]),
    "semicolon in e": below("last", "e doe.c1;2 5 9 + 90 I"),
    "form feed between rows": below("row", "\f"),
    "vertical tab between rows": below("row", " \v"),
    "second CR between rows": below("row", "\r\r"),
    "form feed after rows": below("last", "\f"),
    "form feed between blocks": change("block", top=["\f", "", "a"]),
    "form feed in value": change("block", top=["a note=one\ftwo"]),
    "p": below("last", "p 55555555555555555555"),
    "c": below("last", "c 1 2.5"),
    "unknown line": below("last", "x one"),
    "comment in block": below("row", "# gerp scores: 1 2"),
    "accent in comment": below("last", "# M\u00fcller"),
    "gaps": letters("row", "---"),
    "gaps in first row": letters("first", "--"),
    "gap column": gap_column,
    "row of gaps": change("row", text="-" * 20),
    "minus row of gaps": change("row", text="-" * 20, strand="-"),
    "first row of gaps": change("first", text="-" * 20),
    "lower case": letters("row", "acgt"),
    "N": letters("row", "NnN"),
    "N in first row": letters("first", "NN"),
    "ambiguity codes": letters("row", "RYK"),
    "X": letters("row", "X"),
    "U": letters("row", "U"),
    "amino acids": letters("row", "ELF"),
    "star": letters("row", "*"),
    "mask": letters("row", "#"),
    "dots": letters("row", ".."),
    "dots in first row": letters("first", ".."),
    "uncounted dots in first row": letters("first", "..", uncounted="-."),
    "uncounted dots": letters("row", "..", uncounted="-."),
    "extended set": extended_set,
    "minus": change("row", strand="-"),
    "first row minus": change("first", strand="-"),
    "unaligned row": unaligned_row("+"),
    "unaligned minus row": unaligned_row("-"),
    "other sequence": change("row", src="bee.c2"),
    "other first sequence": change("first", src="ant.c2", start=0),
    "other first species": lambda v: v.block.rows.reverse(),
    "first species missing": lambda v: vars(v.block).update(rows=v.block.rows[-2:]),
    "late species": lambda v: v.blocks[0].rows.pop(1),
    "one row": lambda v: vars(v.block).update(rows=v.block.rows[:1]),
    "overlap": change("first", start=20),
    "first sequence returns": returning_sequence,
    "unsorted": lambda v: v.blocks.reverse(),
    "overlap of another species": change("row", start=20),
    "src twice": extra_row("bee.c1"),
    "species twice": extra_row("bee.c2"),
    "first species twice": extra_row("ant.c2"),
    "one species alone": lambda v: vars(v.block).update(rows=[v.first, v.new_row("ant.c2", 9)]),
    "two dotted genomes alone": lambda v: vars(v.block).update(
        rows=[v.new_row("ant.x.c1", 300), v.new_row("ant.y.c1", 300)]
    ),
    "bare first name": rename(ant="ant"),
    "bare name": rename(bee="bee"),
    "versioned sequence": rename(bee="bee.NC_000001.11"),
    "versioned first sequence": rename(ant="ant.NC_000001.11"),
    "accession": rename(bee="CP900001.1"),
    "first accession": rename(ant="NC_000001.11"),
    "dots in genomes": rename(bee="P.major.c1", cow="P.minor.c1"),
    "dash in species": rename(cow="cow-2.c1"),
    "odd name": rename(bee="bee.gi|1#2;x=y"),
    "accent in name": rename(bee="b\u00e9e.c1"),
    "huge sequence": change("row", src="bee.c3", src_size=5_000_000_000, start=4_000_000_000),
    "huge first sequence": huge_target,
}
