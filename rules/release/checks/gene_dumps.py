"""The aln, nh and nhx dumps of a set of gene trees."""

import os
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from alnlint.framework import (
    ERROR,
    WHOLE_FILE,
    Finding,
    Findings,
    Ints,
    Note,
    Place,
    Stage,
    plural,
    quote,
    series,
)
from alnlint.framework.folder import FindingIn, Folder
from alnlint.framework.gathering import GroupComparison, WholeFileRule
from alnlint.framework.model import Hashes
from alnlint.framework.once import OncePerFile
from alnlint.framework.repeats import Names, RepeatedNames

from ...emf.format import EMF, EmfBatch
from ...emf.model.blocks import blocks
from ...emf.model.columns import holds_tree, row_lines
from ...emf.model.grammar import Subformat
from .. import RELEASE
from ..model.gene_trees import gene_trees
from ..model.names import dump_kind, stem_of
from . import MISNAMED

_CONTENT = {"aln": "an alignment", "nh": "a tree without NHX tags", "nhx": "a tree with NHX tags"}


def _dump_name(path: str) -> str:
    return stem_of(path).rpartition(".")[0]


@RELEASE.rule("REL110", "gene-dump-kind", ERROR, default=False, also=(EMF,))
class GeneDumpKind(OncePerFile):
    """A gene dump holds what its name says: alignments (`aln`), or trees (`nh`, `nhx`).

    The first block that does not is reported. `--profile release` turns this on.
    """

    @classmethod
    def faults(cls, batch: EmfBatch) -> Findings | None:
        named, table = dump_kind(batch.source.path), blocks(batch)
        if not named or batch.context.subformat is not Subformat.GENE:
            return None
        has_rows = (table.row_count > 0) & ~table.is_continued
        rows = row_lines(batch).take(table.first_row[has_rows])
        tree = np.where(rows.count(b"&") > 0, "nhx", "nh")
        held = np.where(holds_tree(batch)[has_rows], tree, "aln")
        return rows.report(
            rows.sound & (held != named),
            lambda i: f"the file is named as {named}, but this block holds {_CONTENT[held[i]]}",
        )


@RELEASE.rule("REL111", "repeated-tree", ERROR, default=False, also=(EMF,))
class RepeatedTree(RepeatedNames):
    """No two blocks of a gene dump have the same genes.

    A dump is joined from one file for each tree, and a job that ran twice can add its tree twice.
    `--profile release` turns this on.
    """

    noun = "tree of"

    @classmethod
    def summarise(cls, batch: EmfBatch) -> Names:
        if batch.context.subformat is not Subformat.GENE:
            return Names.of(batch.all.take(slice(0)))
        table = gene_trees(batch).take(gene_trees(batch).is_sound)
        return Names.of(table.first_gene)._replace(hashes=table.genes)


class _Trees(NamedTuple):
    """The columns of `GeneTrees`, for a batch or for a file."""

    genes: Hashes
    branching: Hashes
    line: Ints

    def place(self, number: int) -> Place:
        return Place(int(self.line[number]), 1, len("SEQ") + 1)

    def first_difference(self, other: "_Trees") -> int | None:
        shared = min(len(self.genes), len(other.genes))
        own, others = self.branching[:shared], other.branching[:shared]
        differs = self.genes[:shared] != other.genes[:shared]
        differs |= (own != others) & (own > 0) & (others > 0)
        if differs.any():
            return int(differs.argmax())
        return None if len(self.genes) == len(other.genes) else shared


def _difference(own: _Trees, model: _Trees, model_path: str, number: int) -> Finding:
    dump, count, due = f"the {dump_kind(model_path)} dump", len(own.genes), len(model.genes)
    if number == count:
        message = f"the file ends after this block, without tree {number + 1} of {dump}"
    elif number == due:
        message = f"tree {number + 1} is not in {dump}"
    else:
        part = "other genes" if own.genes[number] != model.genes[number] else "another branching"
        message = f"tree {number + 1} has {part} than in {dump}"
    if count != due:
        message += f", which has {plural(due, 'tree')} to the {count} here"
    shown = min(number, due - 1)
    note = Note(model.place(shown), f"tree {shown + 1} of {dump}", model_path)
    return Finding(own.place(min(number, count - 1)), message, related=(note,))


class _CompareDumps(GroupComparison[_Trees]):
    @staticmethod
    def group_of(path: str) -> tuple[str, str]:
        return os.path.dirname(os.path.abspath(path)), _dump_name(path)

    def judge(self, files: dict[str, _Trees]) -> Iterator[FindingIn]:
        # The odd one out takes the blame, or else the one with fewer trees.
        support = {
            path: (sum(own.first_difference(o) is None for o in files.values()), len(own.genes))
            for path, own in sorted(files.items())
        }
        model = max(support, key=support.__getitem__)
        for path, own in files.items():
            if (number := own.first_difference(files[model])) is not None:
                yield FindingIn(path, _difference(own, files[model], model, number), (model,))


@RELEASE.rule(
    "REL112",
    "gene-dumps-differ",
    ERROR,
    default=False,
    also=(EMF,),
    yields_to=(*MISNAMED, "repeated-tree"),
)
class GeneDumpsDiffer(WholeFileRule[_Trees | None]):
    """The aln, nh and nhx dumps of one name list the same trees in the same order.

    Trees are compared by their genes and their branching, and the first that differs is reported.
    `--profile release` turns this on.
    """

    comparison = _CompareDumps

    @classmethod
    def summarise(cls, batch: EmfBatch) -> _Trees | None:
        """None if the file is no gene dump, or has an error that would look like a difference."""
        if batch.context.subformat is not Subformat.GENE or not dump_kind(batch.source.path):
            return None
        table = gene_trees(batch)
        found = _Trees(table.genes, table.branching, table.first_gene.line)
        return found if table.is_sound.all() else None

    def facts(self) -> _Trees | None:
        parts = [part for part in self.summaries if part]
        if len(parts) < len(self.summaries) or not any(len(part.genes) for part in parts):
            return None
        return _Trees(*map(np.concatenate, zip(*parts, strict=True)))


@RELEASE.rule("REL113", "missing-gene-dump", ERROR, Stage.FOLDER, default=False, also=(EMF,))
def missing_gene_dump(folder: Folder) -> Iterator[FindingIn]:
    """If one set of gene trees in a folder has its aln, nh and nhx dumps, every set has.

    `--profile release` turns this on.
    """
    dumps: defaultdict[str, dict[str, str]] = defaultdict(dict)
    for path in folder.paths:
        if kind := dump_kind(path):
            # A dump that is named for another release has an error for that.
            dumps[_dump_name(path).split(".", 2)[2]][kind] = path
    if any(len(paths) == len(_CONTENT) for paths in dumps.values()):
        for name, paths in dumps.items():
            missing = [kind for kind in _CONTENT if kind not in paths]
            checked = [path for path in paths.values() if path not in folder.excluded]
            if missing and checked:
                message = (
                    f"{quote(name)} has no {series(missing)} dump, as other gene trees here do"
                )
                yield FindingIn(checked[0], Finding(WHOLE_FILE, message, subject=" ".join(missing)))
