"""The numbered files that an alignment of one region is split into."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from alnlint.framework import ERROR, WARNING, WHOLE_FILE, Finding, Stage, quote, series
from alnlint.framework.folder import CheckedFile, FindingIn, Folder
from alnlint.framework.model import decode

from ...emf.format import EMF
from ...emf.model.grammar import Subformat
from ...maf.format import MAF
from .. import RELEASE
from ..model.names import chunk_of, extension_of, read_name
from . import MISNAMED

_HIGHEST_FIRST_CHUNK = 999  # above that, the numbers are years or names


def _series(folder: Folder, extension: str) -> dict[str, dict[int, str]]:
    """The paths of each series of chunks, by number. An excluded file is not missing."""
    found: defaultdict[str, dict[int, str]] = defaultdict(dict)
    for path in folder.paths:
        if extension_of(path) == extension and (chunk := chunk_of(path)):
            found[chunk.series][chunk.number] = path
    return {name: paths for name, paths in found.items() if min(paths) <= _HIGHEST_FIRST_CHUNK}


def _gaps(
    name: str, paths: dict[int, str], numbers: list[int], checked: set[str]
) -> Iterator[FindingIn]:
    for before, number in pairwise(numbers):
        if number > before + 1 and paths[number] in checked:
            ends = dict.fromkeys((f"_{before + 1}", f"_{number - 1}"))
            chunk, verb = ("chunks", "are") if len(ends) > 1 else ("chunk", "is")
            message = f"{chunk} {series(ends, 'to')} of {quote(name)} {verb} missing"
            yield FindingIn(paths[number], Finding(WHOLE_FILE, message, subject=" ".join(ends)))


def _plainly_lacks_first(paths: dict[int, str]) -> bool:
    """Any other late start may be a region's own number, or a part of a download."""
    return len(paths) > 1 and min(paths) == 2


@EMF.rule("EMF604", "missing-chunk", WARNING, Stage.FOLDER, yields_to=MISNAMED)
def missing_chunk(folder: Folder) -> Iterator[FindingIn]:
    """Numbered chunks (`_1`, `_2`, `_3`) have no gap.

    The file after the gap is reported. A missing last chunk shows only against a manifest.
    """
    checked = _chunks(folder, EMF.name)
    for name, paths in _series(folder, "emf").items():
        start = [0] if _plainly_lacks_first(paths) else []
        yield from _gaps(name, paths, start + sorted(paths), checked)


@RELEASE.rule(
    "REL101",
    "incomplete-chunks",
    ERROR,
    Stage.FOLDER,
    default=False,
    also=(EMF, MAF),
    yields_to=MISNAMED,
)
def incomplete_chunks(folder: Folder) -> Iterator[FindingIn]:
    """The chunks of an Ensembl alignment start at `_1`, and those in MAF have no gap either.

    This holds only for files that are named as Ensembl names its alignments, since a number at the
    end of another name may be a scaffold's. `missing-chunk` reports the gaps among EMF files.
    `--profile release` turns this on.
    """
    if folder.path is None:
        return
    for format in (EMF, MAF):
        checked = set(filter(_is_alignment, _chunks(folder, format.name)))
        for name, paths in _series(folder, format.name).items():
            if paths.get(0) in checked:
                message = f"the chunks of {quote(name)} start at _0, not at _1"
                yield FindingIn(paths[0], Finding(WHOLE_FILE, message))
            if format is MAF:
                yield from _gaps(name, paths, [0, *sorted(paths)], checked)
            elif not _plainly_lacks_first(paths):
                yield from _gaps(name, paths, [0, min(paths)], checked)


def _chunks(folder: Folder, format: str) -> set[str]:
    """The checked files whose number may be a chunk's.

    That of `4_ants.epo.scaffold_27.emf` is not if the set is not cut into chunks, or if the file
    shows `scaffold_27` to be its region.
    """
    names = {file.path: read_name(file.path) for file in folder.of_format(format)}
    uncut = {named.set_name for named in names.values() if named and named.chunk is None} - {None}
    return {
        file.path
        for file in folder.of_format(format)
        if not (named := names[file.path])
        or (named.set_name not in uncut and named.region != _own_region(file))
    }


def _own_region(file: CheckedFile) -> str:
    if not file.context:
        return ""
    is_emf = file.format == EMF.name
    return decode(file.context.region if is_emf else file.context.first_src.partition(b".")[2])


def _is_alignment(path: str) -> bool:
    named = read_name(path)
    return named is not None and named.subformat is Subformat.COMPARA
