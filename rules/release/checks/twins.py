"""A set that is published as EMF and as MAF has each file in both formats."""

import os
from collections import defaultdict
from collections.abc import Iterator
from pathlib import PurePath

from alnlint.framework import ERROR, WHOLE_FILE, Finding, Stage, plural, quote
from alnlint.framework.folder import CheckedFile, FindingIn, Folder, Remark

from ...emf.format import EMF
from ...emf.model.grammar import Subformat
from ...general.checks.manifests import unverified_files
from ...maf.format import MAF
from .. import RELEASE
from ..model.names import chunk_of, extension_of, folder_pair, read_name, set_of, stem_of, twin_key
from . import MISNAMED

_OTHER = {"emf": "maf", "maf": "emf"}


def _is_alignment(file: CheckedFile) -> bool:
    """Gene trees and resequencing data are not converted to MAF."""
    if file.format != extension_of(file.path):
        return False
    if file.format == EMF.name:
        known = file.context or read_name(file.path)  # an empty file has only its name
        return not known or known.subformat is Subformat.COMPARA
    return file.format == MAF.name


def _next_chunk(path: str, others: list[str]) -> list[str]:
    """Where the gap that the file's twin has left would be reported."""
    if not (own := chunk_of(path)):
        return []
    chunks = sorted((chunk, other) for other in others if (chunk := chunk_of(other)))
    return [other for chunk, other in chunks if chunk.series == own.series and chunk > own][:1]


class _Coverage:
    """Which files and folders a run has come to, by keys that are equal for twins."""

    def __init__(self, folders: list[Folder]) -> None:
        paths = [path for folder in folders for path in folder.paths]
        self.files = {(twin_key(path), extension_of(path)) for path in paths}
        self.sets: defaultdict[tuple[tuple[str, str], str], list[str]] = defaultdict(list)
        walked = [folder for folder in folders if folder.path is not None]
        for path in (path for folder in walked for path in folder.paths):
            self.sets[set_of(path), extension_of(path)].append(path)
        self._excluded = {folder_pair(path) for folder in folders for path in folder.excluded}
        self._walked: defaultdict[str, set[str]] = defaultdict(set)
        for path in (folder.path for folder in folders if folder.path is not None):
            self._walked[folder_pair(path)].add(os.path.abspath(path))

    def steps_to_twin_tree(self, file: str) -> int | None:
        """How many folders above this file's own the run enters the other format's tree."""
        for steps, folder in enumerate(map(str, PurePath(os.path.abspath(file)).parents)):
            if folder_pair(folder) in self._excluded:
                break
            if self._walked.get(folder_pair(folder), set()) - {folder}:
                return steps
        return None


@RELEASE.rule(
    "REL104",
    "missing-twin",
    ERROR,
    Stage.RUN,
    default=False,
    also=(EMF, MAF),
    yields_to=(*MISNAMED, "missing-chunk", "incomplete-chunks"),
)
def missing_twin(folders: list[Folder]) -> Iterator[FindingIn | Remark]:
    """Each EMF file of a set has a MAF file of the same name, and the reverse.

    This is checked if the run covers the place of the twins, whose path differs only in `emf` and
    `maf`, or if one folder has files of the set in both formats. Otherwise the summary says that
    no twins were compared. A set with no twins at all gets one error. Pairwise sets are MAF only.
    `--profile release` turns this on.
    """
    yield from unverified_files(folders)  # a release needs manifests, even if it has none
    run, uncompared = _Coverage(folders), []
    for folder in folders:
        lone = defaultdict(list)
        for file in filter(_is_alignment, folder.files):
            other = _OTHER[extension_of(file.path)]
            if (twin_key(file.path), other) not in run.files:
                lone[set_of(file.path), other].append(file.path)
        for (set_key, other), paths in lone.items():
            steps, named = run.steps_to_twin_tree(paths[0]), read_name(paths[0])
            is_named = named and not named.is_pairwise
            if (set_key, other) in run.sets:
                for path in paths:
                    message = f"its twin {quote(f'{stem_of(path)}.{other}')} is missing"
                    later = _next_chunk(path, run.sets[set_key, other])
                    yield FindingIn(path, Finding(WHOLE_FILE, message), later)
            elif steps == 0 or (steps and is_named):
                message = (
                    f"this set has {plural(len(paths), 'file')} here, but no {other.upper()} twins"
                )
                message += f": its folder is missing from the {other} tree" if steps else ""
                yield FindingIn(paths[0], Finding(WHOLE_FILE, message))
            elif is_named:
                uncompared += paths
    if uncompared:
        message = (
            f"no twins were compared for {plural(len(uncompared), 'file')},"
            " since the run covers their sets in only one of EMF and MAF"
        )
        yield Remark(message, uncompared)
