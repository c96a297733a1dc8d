"""File names, and the EMF files of a folder against each other."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from pathlib import PurePath

from alnlint.framework import (
    ERROR,
    WARNING,
    WHOLE_FILE,
    Finding,
    Note,
    Stage,
    StoredFile,
    quote,
    series,
)
from alnlint.framework.folder import FindingIn, Folder
from alnlint.framework.neighbours import split_suffix

from ..format import EMF
from ..model.grammar import Subformat

_RELEASE = r"(?P<release>[0-9]+)"
_PATTERNS = {
    rf"[A-Za-z]\w+\..+\.{_RELEASE}\.resequencing\..+": Subformat.RESEQUENCING,
    rf"Compara\.{_RELEASE}\..+\.(aln|nh|nhx)": Subformat.GENE,
    rf"Compara\.\w+_trees\.{_RELEASE}": Subformat.GENE,
    rf"Compara(\.{_RELEASE})?\.[\w-]*[A-Za-z][\w-]*\..+": Subformat.COMPARA,
    r"[0-9]+_[\w-]+\.[A-Za-z][\w-]*\..+_[0-9]+": Subformat.COMPARA,
}
_HIGHEST_FIRST_CHUNK = 999  # above that, the numbers are years or names
_CHUNK = re.compile(r"(.+)_([0-9]{1,9})\.emf", re.I)


def _name(path: str) -> str:
    return split_suffix(PurePath(path).name)[0]


def _read_name(path: str) -> tuple[Subformat, int | None] | None:
    for pattern, subformat in _PATTERNS.items():
        if match := re.fullmatch(pattern + r"\.emf", _name(path)):
            release = match.groupdict().get("release")
            return subformat, int(release) if release else None
    return None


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
    if (stored.source.file or EMF.claims(_name(stored.source.path).lower())) and not _read_name(
        stored.source.path
    ):
        message = (
            f"the name {quote(PurePath(stored.source.path).name)} follows no EMF naming pattern"
        )
        yield Finding(WHOLE_FILE, message, "`alnlint rule file-name-pattern` lists the patterns")


@EMF.rule("EMF602", "file-name-mismatch", ERROR, Stage.STORED, default=False)
def file_name_mismatch(stored: StoredFile) -> Iterator[Finding]:
    """The subformat and the release in the file name agree with the headers.

    `--profile release` turns this on.
    """
    context, named = stored.context, _read_name(stored.source.path)
    if not context or not named:
        return
    subformat, release = named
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


@EMF.rule("EMF604", "missing-chunk", WARNING, Stage.FOLDER)
def missing_chunk(folder: Folder) -> Iterator[FindingIn]:
    """Numbered chunks (`_1`, `_2`, `_3`) have no gap.

    The file after the gap is reported. A missing last chunk shows only against a manifest.
    """
    checked = {file.path for file in folder.of_format(EMF.name)}
    chunks: defaultdict[str, dict[int, str]] = defaultdict(dict)
    for path in [*folder.excluded, *(file.path for file in folder.files)]:
        if match := _CHUNK.fullmatch(_name(path)):
            chunks[match[1]][int(match[2])] = path
    for stem, paths in chunks.items():
        # A series that starts high may be a region's own number, or part of a download.
        if min(paths) > _HIGHEST_FIRST_CHUNK:
            continue
        start = [0] if len(paths) > 1 and min(paths) == 2 else []
        for before, number in pairwise(start + sorted(paths)):
            if number > before + 1 and paths[number] in checked:
                ends = dict.fromkeys((f"_{before + 1}", f"_{number - 1}"))
                chunk, verb = ("chunks", "are") if len(ends) > 1 else ("chunk", "is")
                message = f"{chunk} {series(ends, 'to')} of {quote(stem)} {verb} missing"
                yield FindingIn(paths[number], Finding(WHOLE_FILE, message))
