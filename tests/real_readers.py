"""The real MAF readers. Each function says whether one reads every row of a variation.

They work in the folder that they are given, where the variation is saved under its name.
"""

import re
import subprocess

from Bio import Align
from Bio.AlignIO.MafIO import MafIndex

_BIOPYTHON_ERRORS = (ValueError, AssertionError, TypeError, IndexError, KeyError, StopIteration)


def _run(folder, *command):
    """The output, or nothing if the program fails or hangs.

    A hang is told by processor time, so that a busy machine changes no verdict.
    """
    limited = ["sh", "-c", 'ulimit -t 2; ulimit -c 0; exec "$@"', "sh", *command]
    done = subprocess.run(
        limited, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, errors="replace"
    )
    return "" if done.returncode else done.stdout + done.stderr


def _bases(text):
    """Readers may write N for X, and PHAST writes * for a dot: both mean missing data."""
    return text.replace("-", "").upper().replace("X", "N").replace(".", "*")


def _species(row):
    return row.src.partition(".")[0]


def _rows_written(text):
    rows = [line.split() for line in text.splitlines() if line.startswith("s ")]
    return sorted((row[1], int(row[2]), _bases("".join(row[6:]))) for row in rows)


def _rows_of(variation):
    return sorted((row.src, row.start, _bases(row.text)) for row in variation.rows)


def phast(folder, variation):
    """msa_view keeps each row's bases and the reference's positions; maf_parse writes each row."""
    records = _run(folder, "msa_view", variation.name, "-i", "MAF").split("> ")[1:]
    sequences = {name: _bases("".join(lines)) for name, *lines in map(str.split, records)}
    firsts = [block.rows[0] for block in variation.blocks]
    reference = sequences.get(_species(firsts[0]), "")
    return (
        all(_bases(row.text) in sequences.get(_species(row), "") for row in variation.rows)
        and all(
            reference.startswith(_bases(row.counted), row.start - firsts[0].start) for row in firsts
        )
        and _rows_written(_run(folder, "maf_parse", variation.name)) == _rows_of(variation)
    )


def maffilter(folder, variation):
    """It writes each row again, after a statistic for which it looks up each species."""
    first, *others = dict.fromkeys(map(_species, variation.rows))
    pairs = ",".join(f"PairwiseDivergence(species1={first},species2={other})" for other in others)
    statistics = f"SequenceStatistics(statistics=({pairs}),ref_species={first},file=statistics)"
    packing = {"gzip": "gzip", "bgzip": "gzip", "bz2": "bzip2"}.get(variation.packer, "none")
    options = [
        f"input.file={variation.name}",
        f"input.file.compression={packing}",
        "input.format=Maf",
    ]
    filters = f"maf.filter={statistics},Output(file=out,compression=none)"
    if not _run(folder, "maffilter", *options, "output.log=log", filters):
        return False
    return _rows_written((folder / "out").read_text(errors="replace")) == _rows_of(variation)


def biopython(folder, variation):
    try:
        with Align.parse(folder / variation.name, "maf") as alignments:
            rows = [
                (record.id, _bases(alignment[number]).replace("U", "T"))
                for alignment in alignments
                for number, record in enumerate(alignment.sequences)
            ]
    except _BIOPYTHON_ERRORS:
        return False
    # Biopython takes a dot for a gap, which is right if size does so too. It complements a minus
    # row twice, which turns U into T.
    return rows == [
        (row.src, _bases(row.text.replace(".", "")).replace("U", "T")) for row in variation.rows
    ]


def mafindex(folder, variation):
    """Splicing out the target's forward coordinates in each block gives that block's rows."""
    target, index = variation.rows[0].src, None
    try:
        index = MafIndex(str(folder / "index"), str(folder / variation.name), target)
        for block in variation.blocks:
            row = next(row for row in block.rows if row.src == target)
            start = row.start if row.strand == "+" else row.src_size - row.start - row.size
            spliced = index.get_spliced([start], [start + row.size])
            found = sorted((record.id, _bases(str(record.seq))) for record in spliced)
            if found != sorted((row.src, _bases(row.text)) for row in block.rows):
                return False
        return True
    except _BIOPYTHON_ERRORS:
        return False
    finally:
        if index is not None:
            index.close()


def augustus(folder, variation):
    """It knows each species, and counts each block.

    It counts a block only if that has two species of its tree. So the tree has just the two that
    are furthest apart in the block that varies, and a block that ends early is not counted.
    """
    rows = variation.block.rows
    ends = _species(rows[0]), _species(rows[-1])
    known = sorted(set(ends) if ends[0] != ends[1] else {"ant", "cow"})
    (folder / "genome.fa").write_text(">c1\n" + "ACGT" * 100 + "\n")
    (folder / "genomes").write_text("".join(f"{name}\tgenome.fa\n" for name in known))
    (folder / "tree").write_text(f"({known[0]}:0.1,{known[1]}:0.1);\n")
    files = ["--speciesfilenames=genomes", "--treefile=tree", f"--alnfile={variation.name}"]
    output = _run(folder, "augustus", "--species=human", "--softmasking=0", *files)
    count = re.search(r"number of aligments from (\d+)", output)
    others = re.search(r"Warning: Species (.*) (is|are) not included", output)
    due = sum(
        block is variation.block or set(known) <= set(map(_species, block.rows))
        for block in variation.blocks
    )
    return (
        bool(count)
        and int(count[1]) == due
        and {*known, *(others[1].split() if others else ())} == set(map(_species, variation.rows))
    )


def _block_lines(text):
    """The fields of each line that kent keeps, with numbers as numbers."""
    lines = (line.split() for line in re.split("[\r\n]", text))
    return sorted(
        [field.lstrip("0") if field.isdigit() else field for field in fields]
        for fields in lines
        if fields and fields[0] in ("s", "e", "i", "q", "r")
    )


def ucsc(folder, variation):
    """mafFilter, told to reject nothing, writes each line of each block again."""
    written = _run(folder, "mafFilter", "-minRow=0", "-minCol=0", variation.name)
    return _block_lines(written) == _block_lines(variation.text)


def bigmaf(folder, variation):
    """Each block has its first row's range, and its lines come back when `;` is a line end."""
    firsts = [block.rows[0] for block in variation.blocks]
    written = _run(folder, "mafToBigMaf", _species(firsts[0]), variation.name, "stdout")
    return [line.split("\t")[:3] for line in written.splitlines()] == [
        [row.src.partition(".")[2], str(row.start), str(row.start + row.size)] for row in firsts
    ] and _block_lines(written.replace(";", "\n")) == _block_lines(variation.text)


READERS = {
    reader.__name__: reader
    for reader in (phast, maffilter, biopython, mafindex, augustus, ucsc, bigmaf)
}
# Those of UCSC's programs that a profile is run against. No package of Debian has them.
KENT_PROGRAMS = {"ucsc": "mafFilter", "bigmaf": "mafToBigMaf"}
