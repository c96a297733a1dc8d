"""Seeded MAF files that PHAST takes, and the same with blocks flipped and rows and blocks shuffled.

Nothing here uses alnlint, so it can judge the fixes.
"""

from dataclasses import dataclass, replace

HEADER = "##maf version=1\n# about the file\n\n"
SPECIES = ("ant", "bee", "cow", "doe", "eel")
_COMPLEMENT = str.maketrans("ACGTacgtRY", "TGCAtgcaYR")
_SRC_SIZE = 10**7


@dataclass(frozen=True)
class Row:
    """With no text, it is an `e` line."""

    src: str
    start: int
    size: int
    strand: str
    text: str = ""
    quality: str = ""
    sides: tuple[str, ...] = ()
    comment: str = ""

    @property
    def counted(self):
        """The text that `size` counts, as the real readers' tests ask for it."""
        return self.text

    def flipped(self):
        return replace(
            self,
            start=_SRC_SIZE - self.start - self.size,
            strand="+-"[self.strand == "+"],
            text=self.text.translate(_COMPLEMENT)[::-1],
            quality=self.quality[::-1],
            sides=self.sides[::-1],
        )

    def __str__(self):
        place = f"{self.src} {self.start} {self.size} {self.strand} {_SRC_SIZE}"
        lines = [
            self.comment,
            f"s {place} {self.text}" if self.text else f"e {place} I",
            self.quality and f"q {self.src} {self.quality}",
            self.sides and f"i {self.src} {' '.join(self.sides)}",
        ]
        return "".join(f"{line}\n" for line in lines if line)


@dataclass(frozen=True)
class Block:
    heading: str
    rows: list[Row]
    absent: list[Row]

    def __str__(self):
        return self.heading + "".join(map(str, self.rows + self.absent))


def sound_blocks(chance, count):
    start = chance.randrange(100)
    for number in range(count):
        width, rows = chance.randint(1, 30), []
        others = chance.sample(SPECIES[1:], 4)
        for species in ["ant", *others[: chance.randint(0, 3)]]:
            letters = "ACGTacgtN" + "--" * bool(rows)
            text = chance.choice("ACGT") + "".join(chance.choices(letters, k=width - 1))
            place = (chance.randrange(10**6), chance.choice("+-")) if rows else (start, "+")
            row = Row(f"{species}.c1", place[0], len(text.replace("-", "")), place[1], text)
            if rows and chance.random() < 0.4:
                quality = "".join("-" if c == "-" else chance.choice("0459F") for c in text)
                row = replace(row, quality=quality)
            if rows and chance.random() < 0.4:
                row = replace(row, sides=(f"I {chance.randint(1, 999)}", "C 0"))
            rows.append(replace(row, comment=f"# row of {species}" * (chance.random() < 0.1)))
        absent = [Row(f"{others[3]}.c2", number, 17, chance.choice("+-"))] * chance.randint(0, 1)
        comment = f"# block {number}\n" * (chance.random() < 0.3)
        yield Block(f"{comment}a score={number}\n", rows, absent)
        start += width + chance.randint(0, 3)


def disturbed(chance, blocks):
    """The reference still starts the first block and most others, which tells it from the rest."""
    blocks = chance.sample(blocks, len(blocks))
    for number, block in enumerate(blocks):
        rows, absent = list(block.rows), block.absent
        if number % 3 == 2:
            rows.insert(chance.randrange(len(rows)), rows.pop(0))
        if chance.random() < 0.5:
            rows, absent = ([row.flipped() for row in some] for some in (rows, absent))
        yield Block(block.heading, rows, absent)


def text_of(blocks):
    return HEADER + "\n".join(map(str, blocks)) + "\n"


def aligned_pairs(text):
    """Each pair of bases in a column: their sources, forward positions and forward letters."""
    pairs = set()
    for paragraph in text.split("\n\n"):
        rows = [_bases(*line.split()[1:]) for line in paragraph.split("\n") if line[:2] == "s "]
        for column in zip(*rows, strict=True):
            bases = sorted(filter(None, column))
            pairs |= {(a[:3], b[:3], a[3] == b[3]) for a in bases for b in bases if a <= b}
    return pairs


def _bases(src, start, _size, strand, src_size, text):
    position = int(start)
    for letter in text:
        if letter == "-":
            yield None
            continue
        if strand == "+":
            yield src, position, letter, strand
        else:
            yield src, int(src_size) - 1 - position, letter.translate(_COMPLEMENT), strand
        position += 1
