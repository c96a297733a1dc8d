"""Which sequence a file is laid out along, as far as its head shows."""

from collections import Counter

from alnlint.framework import Parsed, arrays
from alnlint.framework.model import encode


def reference_and_target(head: Parsed, first_src: bytes) -> tuple[bytes, bytes]:
    """The src that should start every block, and the one that every block should have on `+`.

    Both are that of the file's first row, unless the blocks after it show that row to be a stray.
    """
    lines = head.take(head.is_a("a", "s"))
    openers = lines.take(arrays.previous(lines.is_a("a"), False)).of("s")["SRC"].raws()
    if len(set(openers)) < 2:
        return first_src, first_src
    species = [src.partition(b".")[0] for src in openers]
    usual_species = _first_unless_outnumbered(species)
    reference = _first_unless_outnumbered(
        [src for src, name in zip(openers, species, strict=True) if name == usual_species]
    )
    # A target need not start its blocks, so the first row's src stays if it serves as well.
    rows = lines.of("s")
    on_plus = rows["SRC"].take(rows["STRAND"].equals(b"+"))
    serves_as_well = on_plus.equals(first_src).sum() >= on_plus.equals(reference).sum()
    return reference, first_src if serves_as_well else reference


def is_of_species(src: bytes, species: str) -> bool:
    return (src + b".").startswith(encode(species) + b".")


def usual_src(head: Parsed, species: str) -> bytes:
    """Among each block's first row of this species. It is empty if the head has no such row."""
    lines = head.take(head.is_a("a", "s"))
    block, first = lines.is_a("a").cumsum(), dict[int, bytes]()
    srcs = lines.of("s")["SRC"]
    for own, src in zip(block[lines.line.searchsorted(srcs.line)], srcs.raws(), strict=True):
        if is_of_species(src, species):
            first.setdefault(own, src)
    return _first_unless_outnumbered(list(first.values())) if first else b""


def _first_unless_outnumbered(names: list[bytes]) -> bytes:
    counts = Counter(names)
    commonest, count = counts.most_common(1)[0]
    return commonest if count >= 2 * counts[names[0]] else names[0]
