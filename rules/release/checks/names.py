"""File names against their content, and the release that a folder's files share."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import PurePath
from typing import NamedTuple

from alnlint.framework import (
    ERROR,
    WARNING,
    WHOLE_FILE,
    Finding,
    Note,
    Place,
    Stage,
    StoredFile,
    plural,
    quote,
)
from alnlint.framework.folder import CheckedFile, FindingIn, Folder

from ...emf.format import EMF
from ...maf.format import MAF
from .. import RELEASE
from ..model.names import extension_of, is_set_name, read_name
from . import MISNAMED


def _listing(releases: tuple[int, ...]) -> str:
    return " ".join(map(str, releases[:10]))


@EMF.rule("EMF601", "file-name-pattern", ERROR, Stage.STORED, default=False)
def file_name_pattern(stored: StoredFile) -> Iterator[Finding]:
    """The file name follows a pattern of the specifications, or Ensembl's current one.

    - `Species.assembly.release.resequencing.region.emf.gz`
    - `Compara.release.method.region.emf.gz`, with or without the release
    - `Compara.release.genetype.aln.emf.gz` (or `nh`, `nhx`); `Compara.protein_trees.release.emf.gz`
    - `count_set.method.region_chunk.emf.gz`, such as `44_mammals.epo.1_1.emf.gz`. The region may be
      `other` or `all`, and a set that is not cut into chunks has no `_chunk`.

    `--profile release` turns this on.
    """
    path = stored.source.path
    is_named_emf = extension_of(path) == "emf"
    named = read_name(path) if is_named_emf else None
    if extension_of(path) == MAF.name:
        yield Finding(WHOLE_FILE, "the file is named as MAF, but it holds EMF")
    elif (stored.source.file or is_named_emf) and (not named or named.is_pairwise):
        message = f"the name {quote(PurePath(path).name)} follows no EMF naming pattern"
        yield Finding(WHOLE_FILE, message, "`alnlint rule file-name-pattern` lists the patterns")


@EMF.rule("EMF602", "file-name-mismatch", ERROR, Stage.STORED, default=False)
def file_name_mismatch(stored: StoredFile) -> Iterator[Finding]:
    """The subformat and the release in the file name agree with the headers.

    `--profile release` turns this on.
    """
    context, named = stored.context, read_name(stored.source.path)
    if not context or not named:
        return
    subformat, release = named.subformat, named.release
    if subformat is not context.subformat:
        message = f"the file is named as {subformat}, but it is {context.subformat}"
        yield Finding(WHOLE_FILE, message)
    if release is not None and context.releases and release not in context.releases:
        message = f"the name has release {release}, but RELEASE is {_listing(context.releases)}"
        yield Finding(context.release_place, message)


@RELEASE.rule("REL106", "maf-named-emf", ERROR, Stage.STORED, default=False, also=(MAF,))
def maf_named_emf(stored: StoredFile) -> Iterator[Finding]:
    """A file that is named `.emf` does not hold MAF.

    Formats are recognised by content, so such a file passes as MAF, and its set lacks the EMF.
    `file-name-pattern` reports the reverse. `--profile release` turns this on.
    """
    if extension_of(stored.source.path) == EMF.name:
        yield Finding(WHOLE_FILE, "the file is named as EMF, but it holds MAF")


def _wrong_home(path: str) -> str | None:
    folder, named = PurePath(os.path.abspath(path)).parent, read_name(path)
    if not (named and named.set_name and is_set_name(folder.name)):
        return None
    if named.set_name != folder.name:
        return f"is named for {quote(named.set_name)}, but its folder for {quote(folder.name)}"
    tree = next((name for name in reversed(folder.parts) if name in ("emf", "maf")), None)
    if tree and tree != extension_of(path):
        return f"is named as {extension_of(path).upper()}, but it is in the {quote(tree)} tree"
    return None


@RELEASE.rule("REL109", "file-in-other-folder", ERROR, Stage.FOLDER, default=False, also=(EMF, MAF))
def file_in_other_folder(folder: Folder) -> Iterator[FindingIn]:
    """A folder that is named for a set holds only that set, in the format of its tree.

    `--profile release` turns this on.
    """
    strays = defaultdict(list)
    for file in folder.files:
        if file.format and (complaint := _wrong_home(file.path)):
            strays[complaint].append(file.path)
    for complaint, (first, *others) in strays.items():
        more = f"; the same holds for {plural(len(others), 'more file')}" if others else ""
        yield FindingIn(first, Finding(WHOLE_FILE, f"the file {complaint}{more}"))


class _Releases(NamedTuple):
    path: str
    numbers: tuple[int, ...]
    place: Place


def _releases_of(file: CheckedFile) -> _Releases | None:
    if file.context and file.context.releases:
        return _Releases(file.path, file.context.releases, file.context.release_place)
    if (named := read_name(file.path)) and named.release is not None:
        return _Releases(file.path, (named.release,), WHOLE_FILE)
    return None


@EMF.rule("EMF603", "mixed-releases", WARNING, Stage.FOLDER, yields_to=MISNAMED)
def mixed_releases(folder: Folder) -> Iterator[FindingIn]:
    """The EMF files of a folder share a RELEASE number.

    The files that lack the most common one were probably left over from another release.
    Ensembl's gene-tree dumps have no headers, so the release in their names counts.
    """
    files = [release for file in folder.of_format(EMF.name) if (release := _releases_of(file))]
    counts = Counter(number for file in files for number in set(file.numbers))
    if not counts:
        return
    usual = max(counts, key=lambda number: (counts[number], number))
    model = next(file for file in files if usual in file.numbers)
    for file in files:
        if usual not in file.numbers:
            own = "the name has release" if file.place is WHOLE_FILE else "RELEASE is"
            message = (
                f"{own} {_listing(file.numbers)}, but {counts[usual]} of the"
                f" {len(files)} EMF files in this folder have release {usual}"
            )
            note = Note(model.place, f"release {usual}", model.path)
            yield FindingIn(file.path, Finding(file.place, message, related=(note,)))
