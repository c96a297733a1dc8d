"""The release that Ensembl's converter notes in a MAF file."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from alnlint.framework import ERROR, Finding, Note, Stage
from alnlint.framework.folder import CheckedFile, FindingIn, Folder

from ...emf.format import EMF
from ...maf.format import MAF
from .. import RELEASE
from ..model.names import read_name, set_of, twin_key
from . import MISNAMED


def _disagreement(file: CheckedFile, twin: CheckedFile | None, usual: int) -> Finding | None:
    release, place, named = file.context.release, file.context.release_place, read_name(file.path)
    said = f"the file was converted from release {release}"
    if named and named.release is not None and named.release != release:
        return Finding(place, f"{said}, but its name has release {named.release}")
    if twin and release not in twin.context.releases:
        note = Note(twin.context.release_place, "the twin's release", twin.path)
        message = f"{said}, but its EMF twin is of release {max(twin.context.releases)}"
        return Finding(place, message, related=(note,))
    if not twin and release != usual:
        return Finding(place, f"{said}, but other MAF files of its set from release {usual}")
    return None


@RELEASE.rule(
    "REL107",
    "maf-of-other-release",
    ERROR,
    Stage.RUN,
    default=False,
    also=(MAF,),
    yields_to=(*MISNAMED, "mixed-releases"),
)
def maf_of_other_release(folders: list[Folder]) -> Iterator[FindingIn]:
    """A MAF file's `# ensembl release:` comment agrees with its name and its EMF twin.

    Where the run has no twin, it agrees with most of the set's MAF files. One that differs was
    probably left over from another release. `--profile release` turns this on.
    """
    twins: dict[tuple[str, str], CheckedFile] = {}
    sets = defaultdict(list)
    for folder in folders:
        for file in folder.of_format(EMF.name):
            if file.context and file.context.releases:
                twins[twin_key(file.path)] = file
        for file in folder.of_format(MAF.name):
            if file.context and file.context.release is not None:
                sets[set_of(file.path)].append(file)
    for files in sets.values():
        counts = Counter(file.context.release for file in files)
        usual = max(counts, key=lambda number: (counts[number], number))
        for file in files:
            twin = twins.get(twin_key(file.path))
            if finding := _disagreement(file, twin, usual):
                yield FindingIn(file.path, finding, (twin.path,) if twin else ())
