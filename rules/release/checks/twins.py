"""A set that is published as EMF and as MAF has each file in both formats."""

import os
from collections import defaultdict
from collections.abc import Iterator

from alnlint.framework import (
    ERROR,
    WHOLE_FILE,
    Finding,
    Stage,
    quote,
)
from alnlint.framework.folder import FindingIn, Folder
from alnlint.framework.model import escape

from ...emf.format import EMF
from ...emf.model.grammar import Subformat
from ...maf.format import MAF
from .. import RELEASE
from ..model.names import extension_of, folder_pair, set_of, stem_of

_OTHER = {"emf": "maf", "maf": "emf"}


def _paths_in(folder: Folder, extension: str) -> list[str]:
    paths = [*folder.excluded, *(file.path for file in folder.files)]
    return [path for path in paths if extension_of(path) == extension]


def _alignments_in(folder: Folder, format: str) -> list[str]:
    """Gene trees and resequencing data are not converted to MAF."""
    return [
        file.path
        for file in folder.of_format(format)
        if format == MAF.name or not file.context or file.context.subformat is Subformat.COMPARA
    ]


def _lacking_twins(folder: Folder, pair: list[Folder]) -> Iterator[FindingIn]:
    for format, other in _OTHER.items():
        twins = [path for each in pair for path in _paths_in(each, other)]
        stems, sets = set(map(stem_of, twins)), set(map(set_of, twins))
        # In a folder that has both formats, a set may well be published in only one of them.
        elsewhere = [
            each.path for each in pair if each is not folder and not _paths_in(each, format)
        ]
        for path in _alignments_in(folder, format):
            if stem_of(path) not in stems and (elsewhere or set_of(path) in sets):
                where = elsewhere[0] if elsewhere else folder.path
                twin = quote(f"{stem_of(path)}.{other}")
                name = escape(os.path.normpath(where or os.curdir))
                yield FindingIn(path, Finding(WHOLE_FILE, f"its twin {twin} is not in '{name}'"))


@RELEASE.rule("REL104", "missing-twin", ERROR, Stage.RUN, default=False, also=(EMF, MAF))
def missing_twin(folders: list[Folder]) -> Iterator[FindingIn]:
    """Each EMF file of a set has a MAF file of the same name, and the reverse.

    This is checked if the run covers both folders of the set, whose paths differ only in `emf` and
    `maf`, or if one folder has files of the set in both formats. `--profile release` turns this on.
    """
    pairs = defaultdict(list)
    for folder in folders:
        if folder.path is not None:
            pairs[folder_pair(folder.path)].append(folder)
    for pair in pairs.values():
        for folder in pair:
            yield from _lacking_twins(folder, pair)
