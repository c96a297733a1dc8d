"""File names against their content, and the release that a folder's files share."""

from collections import Counter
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
    quote,
)
from alnlint.framework.folder import CheckedFile, FindingIn, Folder

from ...emf.format import EMF
from ...maf.format import MAF
from .. import RELEASE
from ..model.names import extension_of, read_name


def _listing(releases: tuple[int, ...]) -> str:
    return " ".join(map(str, releases[:10]))


@EMF.rule("EMF601", "file-name-pattern", ERROR, Stage.STORED, default=False)
def file_name_pattern(stored: StoredFile) -> Iterator[Finding]:
    """The file name follows a pattern of the specifications, or Ensembl's current one.

    - `Species.assembly.release.resequencing.region.emf.gz`
    - `Compara.release.method.region.emf.gz`, with or without the release
    - `Compara.release.genetype.aln.emf.gz` (or `nh`, `nhx`); `Compara.protein_trees.release.emf.gz`
    - `count_set.method.region_chunk.emf.gz`, such as `44_mammals.epo.1_1.emf.gz`

    `--profile release` turns this on.
    """
    path = stored.source.path
    is_named_emf = extension_of(path) == "emf"
    if (stored.source.file or is_named_emf) and not (is_named_emf and read_name(path)):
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
    subformat, release, _ = named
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


@EMF.rule("EMF603", "mixed-releases", WARNING, Stage.FOLDER)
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
