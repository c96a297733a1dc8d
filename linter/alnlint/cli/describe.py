"""Puts settings into words, for --show-settings, --verbose and the HTML report."""

import json
import os
import shlex
from argparse import Namespace
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

from alnlint.checking.result import FileResult
from alnlint.config.layer import Layer
from alnlint.config.resolver import Resolver
from alnlint.framework import registry
from alnlint.framework.settings import Settings
from alnlint.running.plan import Plan
from alnlint.wording import plural

# The options that can change a verdict, by their names in `Layer`.
_DECISIVE = (
    *("profile", "select", "extend_select", "ignore", "severity", "per_file_ignores"),
    *(
        "exclude",
        "fail_on",
        "ignore_suppressions",
        "reference",
        "tree",
        "reference_species",
        "previous",
        "max_loss",
        "baseline",
    ),
)
_REPEATED_FLAGS = ("exclude", "reference")  # a comma may be part of their values
_MOST_PATHS = 10
_MOST_CONFIGS = 20


def _toml(value: object) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_toml(key)} = {_toml(v)}" for key, v in value.items()) + "}"
    return json.dumps(value, ensure_ascii=False)


def _config_name(config: Layer) -> str:
    if config.file is None:
        return "none"
    file = Path(os.path.abspath(config.file))
    return str(file.relative_to(Path.cwd()) if file.is_relative_to(Path.cwd()) else file)


def file_notice(result: FileResult, resolver: Resolver) -> str:
    """What --verbose says of one file."""
    if result.skipped:
        return f"{result.path}: skipped ({result.skipped})"
    config = _config_name(resolver.config_for(Path(result.path)))
    return f"{result.path}: format {result.format or 'unknown'}, config {config}"


def settings_lines(plan: Plan, options: Namespace) -> Iterator[str]:
    """The settings in force, once for each group of files that share them."""
    resolver = plan.resolver
    groups: defaultdict[tuple[str, frozenset[str]], list[str]] = defaultdict(list)
    for task in plan.tasks:
        config = _config_name(resolver.config_for(Path(task.path)))
        groups[config, frozenset(task.settings.rules)].append(task.path)
    yield f"output-format = {_toml(options.output_format)}"
    yield f"jobs = {options.jobs}"
    if options.cache:
        yield f"cache = {_toml(str(options.cache))}"
    for first, *others in list(groups.values()) or [["any file here"]]:
        config_file = resolver.config_for(Path(first))
        yield ""
        yield f"# For {first}" + (f" and {plural(len(others), 'other file')}" if others else "")
        yield f"# Config: {_config_name(config_file)}"
        yield f"profile = {_toml([*config_file.profile, *resolver.flags.profile])}"
        yield f"exclude = {_toml([*config_file.exclude, *resolver.flags.exclude])}"
        if baseline := resolver.baseline_for(Path(first)):
            yield f"baseline = {_toml(str(baseline))}"
        yield from _file_settings(resolver.settings_for(Path(first)))


def _file_settings(settings: Settings) -> Iterator[str]:
    references = [f"{species}={path}" if species else path for species, path in settings.references]
    yield f"fail-on = {_toml(settings.fail_on)}"
    yield f"max-per-rule = {settings.max_per_rule}"
    yield f"max-line-bytes = {settings.max_line_bytes}"
    yield f"ignore-suppressions = {_toml(settings.ignore_suppressions)}"
    yield f"reference = {_toml(references)}"
    if settings.tree:
        yield f"tree = {_toml(settings.tree)}"
    if settings.reference_species:
        yield f"reference-species = {_toml(settings.reference_species)}"
    if settings.previous:
        yield f"previous = {_toml(settings.previous)}"
        yield f'max-loss = "{settings.max_loss:g}%"'
    for code, rule in registry.rules().items():
        yield f"{code} = {_toml(settings.rules.get(code, 'off')):<9}  # {rule.name}"


def decisive_options(plan: Plan, options: Namespace) -> list[tuple[str, str]]:
    """The paths, flags and configs on which the verdict rests, each with a heading."""
    paths, more = options.paths[:_MOST_PATHS], len(options.paths) - _MOST_PATHS
    found = [("Paths", shlex.join(paths) + (f" and {more} more" if more > 0 else ""))]
    flags = ["--format", options.format] if options.format else []
    flags += ["--grammar", options.grammar] if options.grammar else []
    flags += ["--write-baseline", options.write_baseline] if options.write_baseline else []
    flags += ["--no-baseline"] if options.no_baseline else []
    if options.fix and not options.diff:  # the verdict is then about the files as fixed
        flags += ["--fix", "--unsafe-fixes"] if options.unsafe_fixes else ["--fix"]
    for key, value in _given(plan.resolver.flags):
        flags += _flag_words(key, value)
    if flags:
        found.append(("Flags", shlex.join(flags)))
    configs = list(plan.resolver.configs_in_use.values())
    for config in configs[:_MOST_CONFIGS]:
        keys = "; ".join(f"{key} = {_toml(value)}" for key, value in _given(config))
        found.append(("Config", _config_name(config) + (f": {keys}" if keys else "")))
    if len(configs) > _MOST_CONFIGS:
        found.append(("Config", f"and {len(configs) - _MOST_CONFIGS} more"))
    return found


def _flag_words(key: str, value: object) -> list[str]:
    """As they would be typed."""
    flag = f"--{key}"
    if not isinstance(value, list | tuple):
        return [flag] if value is True else [flag, str(value)]
    if key in _REPEATED_FLAGS:
        return [word for one in value for word in (flag, one)]
    return [flag, ",".join(value)]


def _given(layer: Layer) -> Iterator[tuple[str, object]]:
    for name in _DECISIVE:
        value = getattr(layer, name)
        if value or (name == "select" and value is not None):  # an empty `select` says a lot
            yield name.replace("_", "-"), value
