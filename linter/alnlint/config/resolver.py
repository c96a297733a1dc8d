"""Works out each file's settings: defaults, then profiles, its config file, and flags."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from alnlint.config import profiles
from alnlint.config.files import config_in, read_config
from alnlint.config.layer import Layer, percentage
from alnlint.diagnostics import Severity
from alnlint.errors import ConfigError
from alnlint.framework import registry
from alnlint.framework.rule import Stage
from alnlint.framework.settings import Reference, Settings
from alnlint.wording import escape

if TYPE_CHECKING:
    from pathspec import GitIgnoreSpec

    from alnlint.config.baseline import Baseline

_NO_CONFIG = Layer()
_SCALARS = (
    *("fail_on", "max_per_rule", "max_line_bytes", "ignore_suppressions"),
    *("records_baseline", "is_counted", "reference_species"),
)


class PathOptions(NamedTuple):
    """The options that go by a file's path, under one config."""

    config: Layer
    flags: Layer

    def excludes(self, path: Path, is_folder: bool = False) -> bool:
        return any(_matches(tuple(layer.exclude), path, layer.root, is_folder) for layer in self)

    def apply_ignores(self, settings: Settings, file: Path) -> Settings:
        ignored = registry.codes_of(
            selector
            for pattern, selectors in self.config.per_file_ignores.items()
            if _matches((pattern,), file, self.config.root)
            for selector in selectors
        )
        if not ignored:
            return settings
        rules = registry.rules()
        kept = {c: s for c, s in settings.rules.items() if c not in ignored or rules[c].always}
        return replace(settings, rules=kept)


class Resolver:
    def __init__(self, flags: Layer, config: Path | None = None, isolated: bool = False) -> None:
        """Without `config`, a file takes the nearest config above it, or else the current one."""
        self.flags = flags
        self._fixed = read_config(config) if config else _NO_CONFIG if isolated else None
        self.notices: dict[str, None] = {}  # about options that have no effect, in order
        self.configs_in_use: dict[Path, Layer] = {}  # by their files
        self._nearest: dict[str, Layer | None] = {}
        self._settings: dict[int, Settings] = {}
        self._baselines: dict[Path, Baseline] = {}
        self._base_settings(self.config_for(Path("any")))  # bad options fail before any work

    def settings_for(self, file: Path) -> Settings:
        config = self.config_for(file)
        if config.file:
            self.configs_in_use.setdefault(config.file, config)
        settings = PathOptions(config, self.flags).apply_ignores(self._base_settings(config), file)
        if not (baseline := self.baseline_for(file)):
            return settings
        if baseline not in self._baselines:
            from alnlint.config.baseline import Baseline  # pydantic is slow to import

            self._baselines[baseline] = Baseline(baseline)
        return replace(settings, known=self._baselines[baseline].known_in(file))

    def baseline_for(self, file: Path) -> Path | None:
        return (self.config_for(file) if self.flags.baseline is None else self.flags).baseline_file

    def excludes(self, path: Path, is_folder: bool = False) -> bool:
        return PathOptions(self.config_for(path), self.flags).excludes(path, is_folder)

    def path_options(self, file: Path) -> PathOptions:
        """They hold in a worker whose current folder is another, too."""
        layers = self.config_for(file), self.flags
        return PathOptions(*(layer._replace(root=layer.root.absolute()) for layer in layers))

    def has_max_per_rule(self, file: Path) -> bool:
        return any(layer.max_per_rule is not None for layer in (self.config_for(file), self.flags))

    def run_layers(self, first_path: Path) -> list[Layer]:
        """Where to look, in turn, for an option that holds for the whole run."""
        inside = first_path / "any" if os.path.isdir(first_path) else first_path
        return [self.flags, self.config_for(Path("any")), self.config_for(inside)]

    def config_for(self, file: Path) -> Layer:
        return (
            self._fixed
            or self._search(os.path.dirname(os.path.abspath(file)))
            or self._search(os.getcwd())
            or _NO_CONFIG
        )

    def _search(self, folder: str) -> Layer | None:
        """It is asked ten times for each file, and making a Path takes longer than all else."""
        if folder not in self._nearest:
            config, parent = config_in(Path(folder)), os.path.dirname(folder)
            if config is None and parent != folder:
                config = self._search(parent)
            self._nearest[folder] = config
        return self._nearest[folder]

    def _base_settings(self, config: Layer) -> Settings:
        if id(config) not in self._settings:
            layers = [layer for source in (config, self.flags) for layer in _with_profiles(source)]
            self._settings[id(config)] = _combine(layers)
            self.notices |= dict.fromkeys(
                text for layer in layers for text in _without_effect(layer)
            )
        return self._settings[id(config)]


def _with_profiles(source: Layer) -> list[Layer]:
    """A source's profiles add to what it selects, and come before all else that it says."""
    added = [profiles.load(name) for name in source.profile]
    if source.select is not None:
        from_profiles = [rule for profile in added for rule in profile.extend_select]
        kept = registry.codes_of(from_profiles) - registry.codes_of(source.ignore)
        source = source._replace(select=[*source.select, *kept])
    return [*added, source]


def _without_effect(layer: Layer) -> Iterator[str]:
    ignored = [
        *layer.ignore,
        *(name for names in layer.per_file_ignores.values() for name in names),
    ]
    lowered = [name for name, severity in layer.severity.items() if severity != Severity.ERROR]
    for action, selectors in (("ignoring", ignored), ("lowering the severity of", lowered)):
        for selector in selectors:
            if all(registry.find_rule(code).always for code in registry.matching(selector)[0]):
                yield f"{action} {selector} has no effect: it is always an error"


def _combine(layers: Sequence[Layer]) -> Settings:
    consequences: dict[str, str] = {}
    references: dict[Reference, None] = {}
    scalars = {}
    severities = _severities(layers)
    for layer in layers:
        for code, text in layer.consequences.items():
            earlier = consequences.get(code, text)
            consequences[code] = earlier if text in earlier else f"{earlier}; {text}"
        references |= dict.fromkeys(_reference(text, layer.root) for text in layer.reference)
        for name in _SCALARS:
            if getattr(layer, name) is not None:
                scalars[name] = getattr(layer, name)
        if layer.max_loss is not None:
            scalars["max_loss"] = percentage(layer.max_loss)
    previous = _previous(layers)
    # The rules about sets that are on by default are those that need --previous.
    chosen = () if isinstance(severities, registry.DefaultRules) else severities
    rules = map(registry.find_rule, chosen)
    if previous or any(rule.stage is Stage.SET and not rule.default for rule in rules):
        scalars |= {"is_counted": True, "previous": previous}
    return Settings(
        severities, consequences, references=tuple(references), tree=_tree(layers), **scalars
    )


def _severities(layers: Sequence[Layer]) -> Mapping[str, Severity]:
    """Of the rules that are on."""
    if not any(layer.chooses_rules for layer in layers):
        registry.import_default_rules(None)  # a faulty plug-in fails before any work
        return registry.DefaultRules()
    rules = registry.rules()
    enabled = {code for code, rule in rules.items() if rule.default} | _kept_by_severity(layers)
    severities = {code: rule.severity for code, rule in rules.items()}
    for layer in layers:
        enabled = _select(enabled, layer)
        for selector in sorted(layer.severity, key=lambda key: registry.matching(key)[1]):
            for code in registry.matching(selector)[0]:
                severities[code] = Severity(layer.severity[selector])
    return {
        code: rule.severity if rule.always else severities[code]
        for code, rule in rules.items()
        if code in enabled or rule.always
    }


def _kept_by_severity(layers: Sequence[Layer]) -> frozenset[str]:
    """A rule that used to be on by default stays on for a config that gives it a severity."""
    former_defaults = registry.codes_of(
        name
        for package in registry.rule_packages()
        for name in getattr(package, "FORMER_DEFAULTS", ())
    )
    return former_defaults & registry.codes_of(key for layer in layers for key in layer.severity)


def _select(enabled: set[str], layer: Layer) -> set[str]:
    """The more specific selector wins; between equals, ignore does."""
    result = {code for code in enabled if layer.select is None or registry.find_rule(code).syntax}
    steps = [(selector, False) for selector in (*(layer.select or ()), *layer.extend_select)]
    steps += [(selector, True) for selector in layer.ignore]
    for selector, removes in sorted(steps, key=lambda s: (registry.matching(s[0])[1], s[1])):
        codes = registry.matching(selector)[0]
        result = result - codes if removes else result | codes
    return result


def _reference(text: str, root: Path) -> Reference:
    from alnlint.genomes.library import open_genome

    species, equals, path = text.partition("=")
    if not equals or os.sep in species or (root / text).exists():
        species, path = "", text
    file = os.path.abspath(root / os.path.expanduser(path))
    open_genome(file)
    return Reference(species or None, file)


def _previous(layers: Sequence[Layer]) -> str | None:
    for layer in reversed(layers):
        if layer.previous is not None:
            from alnlint.framework.previous import open_previous

            open_previous(path := os.path.abspath(layer.root / os.path.expanduser(layer.previous)))
            return path
    return None


def _tree(layers: Sequence[Layer]) -> str | None:
    for layer in reversed(layers):
        if layer.tree is not None:
            from alnlint.genomes.species_tree import open_tree

            return open_tree(os.path.abspath(layer.root / os.path.expanduser(layer.tree))).path
    return None


@cache
def _specification(patterns: tuple[str, ...]) -> "GitIgnoreSpec":
    from pathspec import GitIgnoreSpec

    try:
        return GitIgnoreSpec.from_lines(pattern.removeprefix("./") for pattern in patterns)
    except ValueError as error:
        raise ConfigError(f"bad file pattern: {escape(str(error))}") from None


def _matches(patterns: tuple[str, ...], path: Path, root: Path, is_folder: bool = False) -> bool:
    if not patterns:
        return False
    absolute, base = Path(os.path.abspath(path)), os.path.abspath(root)
    relative = absolute.relative_to(base) if absolute.is_relative_to(base) else Path(absolute.name)
    return _specification(patterns).match_file(relative.as_posix() + ("/" if is_folder else ""))
