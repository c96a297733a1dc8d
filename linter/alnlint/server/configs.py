"""Finds a buffer's settings, and notices when a config file changes."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from alnlint.config.files import NAMES, config_in, read_config
from alnlint.config.layer import Layer
from alnlint.config.resolver import Resolver
from alnlint.errors import ConfigError, RunError
from alnlint.framework.settings import Settings
from alnlint.reading.unchanged import version_of
from alnlint.server.checked import name_of

ConfigState = list[tuple[int, int, int] | None]


class Configured(NamedTuple):
    settings: Settings
    is_excluded: bool
    problem: str | None  # why the defaults are used in place of the config


@dataclass(frozen=True)
class Configs:
    """The server's flags. Nothing is cached, so a change to a file needs no restart."""

    config: Path | None
    isolated: bool
    baseline: str | None = None

    def for_file(self, path: Path | None) -> Configured:
        file = Path(name_of(path))
        try:
            resolver = Resolver(Layer(baseline=self.baseline), self.config, self.isolated)
            is_excluded = path is not None and resolver.excludes(path)
            return Configured(resolver.settings_for(file), is_excluded, None)
        except (ConfigError, RunError, OSError) as error:
            defaults = Resolver(Layer(), isolated=True).settings_for(file)
            return Configured(defaults, False, str(error))

    def state(self, path: Path | None) -> ConfigState:
        """A value that changes when a config or the baseline of the file comes, changes or goes.

        The server compares it now and then. An editor's own file watching would not do: some
        editors have none, and the others do not look above the folder that is open.
        """
        files = self._possible_configs(path)
        with suppress(ConfigError, OSError):
            if baseline := self._baseline(files):
                files.append(baseline)
        return list(map(_version, files))

    def _possible_configs(self, path: Path | None) -> list[Path]:
        if self.config or self.isolated:
            return [self.config] if self.config else []
        folders = dict.fromkeys([*(path.parents if path else ()), *Path("any").absolute().parents])
        return [folder / name for folder in folders for name in NAMES]

    def _baseline(self, configs: list[Path]) -> Path | None:
        if self.baseline:
            return Layer(baseline=self.baseline).baseline_file
        found = (read_config(file) if self.config else config_in(file.parent) for file in configs)
        return next(filter(None, found), Layer()).baseline_file


def _version(file: Path) -> tuple[int, int, int] | None:
    try:
        return version_of(file.stat())
    except OSError:
        return None
