"""A folder's files against its MD5SUM."""

import os
from collections.abc import Iterator

from alnlint.checking.folder import FindingIn, Folder
from alnlint.checking.rule import GENERAL, Stage
from alnlint.diagnostics import Severity
from alnlint.findings import WHOLE_FILE, Finding
from alnlint.reading.manifest import file_key
from alnlint.wording import escape

ERROR, FOLDER = Severity.ERROR, Stage.FOLDER


@GENERAL.rule("ALN101", "checksum-mismatch", ERROR, FOLDER)
def checksum_mismatch(folder: Folder) -> Iterator[FindingIn]:
    """Each file has the MD5 sum that the manifest gives.

    A manifest is named MD5SUM, MD5SUMS or md5sum.txt. The sum is taken in the same read as the
    check. Listed files in other formats are verified too, and excluded ones are not.
    """
    for manifest in folder.manifests:
        for entry in manifest.entries:
            actual = folder.md5_by_file.get(entry.key)
            if actual and actual != entry.md5:
                message = f"the MD5 sum of '{escape(entry.name)}' is {actual}, not {entry.md5}"
                help = "the file was changed or damaged after the manifest was written"
                yield FindingIn(manifest.path, Finding(entry.md5_place, message, help))


@GENERAL.rule("ALN102", "listed-file-missing", ERROR, FOLDER)
def listed_file_missing(folder: Folder) -> Iterator[FindingIn]:
    """Each file that the manifest lists is there."""
    for manifest in folder.manifests:
        for entry in manifest.entries:
            if entry.key not in folder.md5_by_file:
                message = f"'{escape(entry.name)}' is listed, but there is no such file"
                yield FindingIn(manifest.path, Finding(entry.name_place, message))


@GENERAL.rule("ALN103", "unlisted-file", Severity.WARNING, FOLDER)
def unlisted_file(folder: Folder) -> Iterator[FindingIn]:
    """In a folder that a manifest covers, each data file is listed.

    Whoever downloads an unlisted file cannot verify it.
    """
    keys = {result.path: file_key(result.path) for result in folder.results}
    if folder.manifests or not folder.listed_files.isdisjoint(keys.values()):
        for result in folder.results:
            if result.format and keys[result.path] not in folder.listed_files:
                message = f"'{escape(os.path.basename(result.path))}' is not in the MD5 manifest"
                yield FindingIn(result.path, Finding(WHOLE_FILE, message))


@GENERAL.rule("ALN104", "malformed-manifest", ERROR, FOLDER)
def malformed_manifest(folder: Folder) -> Iterator[FindingIn]:
    """Each line of a manifest is a sum and a name, as `md5sum` or BSD's `md5` writes them."""
    for manifest in folder.manifests:
        for fault in manifest.faults:
            yield FindingIn(manifest.path, fault)
