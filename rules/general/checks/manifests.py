"""A folder's files against its checksum manifests."""

import os
from collections.abc import Iterator

from alnlint.framework import ERROR, WARNING, WHOLE_FILE, Finding, Stage, plural
from alnlint.framework.folder import FindingIn, Folder, Remark, file_key
from alnlint.framework.model import escape
from alnlint.framework.rule import GENERAL

FOLDER = Stage.FOLDER


@GENERAL.rule("ALN101", "checksum-mismatch", ERROR, FOLDER, never_known=True)
def checksum_mismatch(folder: Folder) -> Iterator[FindingIn]:
    """Each file has the checksum that its manifest gives.

    A folder's manifest has a name such as MD5SUM, SHA256SUMS or md5sum.txt, and one for a single
    file X a name such as X.md5, X.sha256 or X.sha512sum. The sum is taken in the same read as the
    check. Listed files in other formats are verified too, and excluded ones are not.
    """
    for manifest in folder.manifests:
        for entry in manifest.entries:
            actual = folder.checksums.get(entry.key, {}).get(entry.algorithm)
            if actual and actual != entry.checksum:
                message = (
                    f"the {entry.algorithm.upper()} sum of '{escape(entry.name)}' is {actual},"
                    f" not {entry.checksum}"
                )
                help = "the file was changed or damaged after the manifest was written"
                yield FindingIn(manifest.path, Finding(entry.checksum_place, message, help))


@GENERAL.rule("ALN102", "listed-file-missing", ERROR, FOLDER, never_known=True)
def listed_file_missing(folder: Folder) -> Iterator[FindingIn]:
    """Each file that the manifest lists is there."""
    for manifest in folder.manifests:
        for entry in manifest.entries:
            if entry.key not in folder.checksums:
                message = f"'{escape(entry.name)}' is listed, but there is no such file"
                yield FindingIn(manifest.path, Finding(entry.name_place, message))


def _due_in_manifest(folder: Folder) -> list[str]:
    """The unlisted files that a manifest is meant to list."""
    if not (folder.manifests or folder.covered_files):
        return []
    has_manifest = any(manifest.covers_folder for manifest in folder.manifests)
    if has_manifest or any(file_key(file.path) in folder.covered_files for file in folder.files):
        return folder.unlisted()
    subjects = {manifest.subject_key for manifest in folder.manifests if manifest.entries}
    return [path for path in folder.unlisted() if file_key(path) in subjects]


def unverified_files(folders: list[Folder]) -> Iterator[Remark]:
    if paths := [path for folder in folders for path in folder.unlisted()]:
        yield Remark(f"no manifest covers {plural(len(paths), 'data file')}", paths)


@GENERAL.rule("ALN103", "unlisted-file", WARNING, Stage.RUN)
def unlisted_file(folders: list[Folder]) -> Iterator[FindingIn | Remark]:
    """In a folder that a manifest covers, each data file is listed.

    Whoever downloads an unlisted file cannot verify it. Likewise, a manifest `X.md5` lists X.
    If the run has any manifest, the summary counts the data files that none covers.
    """
    for folder in folders:
        for path in _due_in_manifest(folder):
            message = f"'{escape(os.path.basename(path))}' is not in the manifest"
            yield FindingIn(path, Finding(WHOLE_FILE, message))
    if any(folder.manifests for folder in folders):
        yield from unverified_files(folders)


@GENERAL.rule("ALN104", "malformed-manifest", ERROR, FOLDER, syntax=True)
def malformed_manifest(folder: Folder) -> Iterator[FindingIn]:
    """Each line of a manifest is a sum and a name, as `md5sum -c` reads them."""
    for manifest in folder.manifests:
        for fault in manifest.faults:
            yield FindingIn(manifest.path, fault)
