"""File names against their content, and the release that a folder's files share."""

from collections import Counter
from collections.abc import Iterator
from pathlib import PurePath

from alnlint.framework import ERROR, WARNING, WHOLE_FILE, Finding, Note, Stage, StoredFile, quote
from alnlint.framework.folder import FindingIn, Folder

from ...emf.format import EMF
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


@EMF.rule("EMF603", "mixed-releases", WARNING, Stage.FOLDER)
def mixed_releases(folder: Folder) -> Iterator[FindingIn]:
    """The EMF files of a folder share a RELEASE number.

    The files that lack the most common one were probably left over from another release.
    """
    files = [file for file in folder.of_format(EMF.name) if file.context and file.context.releases]
    counts = Counter(release for file in files for release in set(file.context.releases))
    if not counts:
        return
    usual = max(counts, key=lambda release: (counts[release], release))
    model = next(file for file in files if usual in file.context.releases)
    for file in files:
        if usual not in file.context.releases:
            message = (
                f"RELEASE is {_listing(file.context.releases)}, but {counts[usual]} of the"
                f" {len(files)} EMF files in this folder have release {usual}"
            )
            note = Note(model.context.release_place, f"release {usual}", model.path)
            yield FindingIn(
                file.path, Finding(file.context.release_place, message, related=(note,))
            )
