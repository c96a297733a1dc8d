"""For the rules that hold a format's species against the tree that --tree names."""

from collections.abc import Iterable, Iterator

import numpy as np

from alnlint.findings import Finding, Found
from alnlint.framework.rule import FileRule
from alnlint.framework.settings import Settings
from alnlint.genomes.species_tree import SpeciesTree, open_tree
from alnlint.scanning import arrays
from alnlint.scanning.arrays import Mask
from alnlint.scanning.interner import Interner
from alnlint.scanning.spans import Spans
from alnlint.wording import encode, quote

__all__ = ["ANCESTORS", "SpeciesInTree", "SpeciesTree", "is_among", "nearest", "open_tree"]

ANCESTORS = "ancestral_sequences"  # what Ensembl writes in place of an ancestor's species


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The known name that is most like this one, whatever the case. None if none is known."""
    from difflib import get_close_matches

    by_lower_case = {option.lower(): option for option in sorted(known)}
    close = get_close_matches(name.lower(), by_lower_case, n=1, cutoff=0)
    return by_lower_case[close[0]] if close else None


def is_among(names: Spans, known: Iterable[str]) -> Mask:
    return arrays.index_in(names.hashes, Spans.from_texts(map(encode, known)).hashes) >= 0


class SpeciesInTree(FileRule[Spans | None]):
    """Reports each species that is not in the tree once, where it first occurs.

    A subclass's `summarise` returns None without a tree, and otherwise `not_in_tree`.
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._reported = Interner()

    @staticmethod
    def not_in_tree(tree: SpeciesTree, species: Spans) -> Spans:
        is_first = arrays.first_equal(species.hashes) == np.arange(len(species))
        distinct = species.take(is_first)
        # Older releases of Ensembl write a capital.
        is_ancestor = is_among(distinct, [ANCESTORS, ANCESTORS.capitalize()])
        return distinct.take(~is_among(distinct, tree.labels) & ~is_ancestor)

    def add(self, summary: Spans | None) -> Iterator[Found]:
        if not summary or not self.settings.tree:
            return
        tree = open_tree(self.settings.tree)
        new = summary.take(self._reported.add(summary.hashes)[1])

        def finding(index: int) -> Finding:
            leaf = quote(nearest(new.text(index), tree.leaves) or "")
            message = f"the species {new.quoted(index)} is not in {tree.name}"
            return Finding(new.place(index), message, f"the nearest leaf is {leaf}")

        yield new.each(None, finding)
