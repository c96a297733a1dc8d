"""A baseline file, which has the findings that are known: by path, and then by rule code."""

import json
import os
import re
from collections import defaultdict
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, PositiveInt, ValidationError

from alnlint.errors import ConfigError, describe_os_error
from alnlint.framework.settings import Entries
from alnlint.wording import escape

_VERSION = 1
_VERSION_KEY = "baseline_version"
_HEAD_BYTES = 4096

_Fingerprint = Annotated[
    str,
    Field(
        pattern="^([0-9a-f]{8}(x[1-9][0-9]{0,17})?|file)$",
        description="A hash of one finding's line or of what is missing, or else `file`."
        " `x3` after it says that the finding stands for three lines.",
    ),
]


class Stored(BaseModel):
    """What `alnlint check --write-baseline` writes."""

    model_config = ConfigDict(title="alnlint baseline", extra="forbid", strict=True)

    baseline_version: Literal[1]
    files: dict[str, dict[str, list[_Fingerprint] | PositiveInt]] = Field(
        description="By path relative to this file, and by rule code: the findings, or their count."
    )


class Baseline:
    def __init__(self, file: Path, may_be_new: bool = False) -> None:
        self._folder = Path(os.path.realpath(file.parent))
        self._locations: dict[Path, Path] = {}
        try:
            stored = _read(file, may_be_new)
        except ConfigError as error:
            raise ConfigError(f"{escape(str(file))}: {error}") from None
        # These two go by `location`.
        self.files = {Path(os.path.normpath(self._folder / name)): stored[name] for name in stored}
        self._within: defaultdict[Path, dict[str, Entries]] = defaultdict(dict)
        for location, entries in self.files.items():
            for around in (location, *location.parents):
                if not self._folder.is_relative_to(around):
                    self._within[around][location.relative_to(around).as_posix()] = entries

    def known_in(self, file: Path) -> dict[str, Entries]:
        """See `Settings.known`."""
        return self._within.get(self.location(file), {})

    def location(self, file: Path) -> Path:
        """One absolute path, however the way to the baseline's folder is spelt.

        Other links are not followed, since they may lead somewhere else on each machine.
        """
        file = Path(os.path.abspath(file))
        return self.folder_location(file.parent) / file.name

    def folder_location(self, folder: Path) -> Path:
        if folder not in self._locations:
            real = Path(os.path.realpath(folder))
            is_on_the_way = self._folder.is_relative_to(real) or folder == folder.parent
            self._locations[folder] = real if is_on_the_way else self.location(folder)
        return self._locations[folder]

    def text(self) -> str:
        """Each finding has a line of its own, which keeps diffs and merges small."""
        files = {self._name(at): entries for at, entries in self.files.items() if entries}
        return json.dumps({_VERSION_KEY: _VERSION, "files": files}, indent=1, sort_keys=True) + "\n"

    def _name(self, location: Path) -> str:
        is_on_same_drive = location.drive == self._folder.drive
        name = os.path.relpath(location, self._folder) if is_on_same_drive else location
        return Path(name).as_posix()


def _read(file: Path, may_be_new: bool) -> dict[str, Entries]:
    if not os.path.lexists(file):
        if may_be_new:
            return {}
        raise ConfigError("there is no such baseline; write one with --write-baseline")
    if not os.path.isfile(file):
        raise ConfigError("a baseline must be a regular file")
    try:
        with open(file, "rb") as stream:
            content = stream.read(_HEAD_BYTES)
            if b"{" in content:  # otherwise it may be a data file of any size
                content += stream.read()
    except OSError as error:
        raise ConfigError(describe_os_error(error)) from None
    return {} if may_be_new and not content else _parse(content)


def _parse(content: bytes) -> dict[str, Entries]:
    try:
        document = json.loads(content)
    except (ValueError, RecursionError) as error:
        if _VERSION_KEY.encode() in content:
            if marker := re.search(rb"(?m)^<{7} ", content):
                line = content.count(b"\n", 0, marker.start()) + 1
                advice = "keep either side, and run --write-baseline again"
                raise ConfigError(f"line {line} starts a merge conflict; {advice}") from None
            raise ConfigError(f"the baseline is damaged: {escape(str(error))}") from None
        document = None
    if not isinstance(document, dict) or _VERSION_KEY not in document:
        raise ConfigError("this file is not a baseline of alnlint")
    if isinstance(version := document[_VERSION_KEY], int) and version > _VERSION:
        raise ConfigError(f"this baseline has version {version}, which needs a newer alnlint")
    try:
        return dict(Stored.model_validate(document).files)
    except ValidationError as error:
        problem = error.errors()[0]
        where = escape(" > ".join(map(str, problem["loc"][:3])))
        raise ConfigError(f"the baseline is damaged: {where}: {problem['msg'].lower()}") from None
