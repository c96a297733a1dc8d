"""Small files in the shape of Ensembl's dumps."""

from helpers import EMF_HEADER

_TREES = {
    "nh": "(({0}1:0.1,{0}2:0.2):0.1,{0}3:0.3);",
    "nhx": "({0}3:0.3[&&NHX:D=N],({0}2:0.2,{0}1:0.1):0.1[&&NHX:D=Y]):0[&&NHX:D=N];",
}


def chunk(number, blocks, format="emf", region="c1", name="2 small ants EPO", assembly="A1"):
    """`number` is None for a set that is not cut into chunks, and `region` for all its blocks."""
    where = f"Ant chromosome:{assembly}:{region}:1:900:1" if region else "ALL_ALIGNMENTS"
    notes = [f"Alignments: {name}", f"Region: {where}", *([f"File {number}"] if number else [])]
    starts = [100 * (number or 0) + 10 * block + 1 for block in range(blocks)]
    on = region or "c9"
    if format == "emf":
        rows = (f"SEQ ant {on} {at} {at + 1} 1 (chr_length=900)\nDATA\nA\nC\n//\n" for at in starts)
        return "".join([EMF_HEADER, *(f"# {note}\n" for note in notes), *rows])
    rows = (f"a\ns ant.{on} {at - 1} 2 + 900 AC\n\n" for at in starts)
    return "".join(["##maf version=1\n", *(f"# emf comment: {note}\n" for note in notes), *rows])


def gene_dump(kind, families="PQ"):
    """A tree of three genes for each letter."""
    text = ""
    for family in families:
        text += "".join(f"SEQ ant {family}{n} 2 1 90 1 G{family}{n} NULL\n" for n in (1, 2, 3))
        tree = _TREES.get(kind, _TREES["nh"]).format(family)
        text += f"TREE newick {tree}\nDATA\nMMM\n//\n" if kind == "aln" else f"DATA\n{tree}\n//\n"
    return text
