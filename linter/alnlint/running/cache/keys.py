"""All that a file's results depend on, as a name for its entry and a state.

The name stands for the whole task, so a new setting is covered once it is a field of that. The
state stands for what is on disk: the code, the file, and the other files that its check reads. A
setting that names such a file must be added to `_named_files`. An edit changes only the state, so
the new entry replaces the old one.
"""

import hashlib
import json
import os
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from alnlint.checking.task import Task
from alnlint.framework import plugins, registry
from alnlint.framework.grammar_format import GrammarFormat
from alnlint.framework.settings import Settings
from alnlint.reading.manifest import file_key
from alnlint.running.cache.plain_data import PlainData
from alnlint.version import __version__

# Some file systems keep times to 2 s, so a second write within that would leave no trace.
SETTLING_SECONDS = 2.0


class Key(NamedTuple):
    name: str
    state: str
    archive_state: str  # it adds the options that go by the paths of an archive's members
    is_settled: bool  # no file was written just now

    @property
    def states(self) -> tuple[str, str]:
        return self.state, self.archive_state


class _Stamp(NamedTuple):
    size: int
    inode: int  # without the device, whose number differs between the machines of a cluster
    modified: int
    changed: int

    def is_settled(self, now: float) -> bool:
        """A program can set the first time to anything, the future too."""
        ages = abs(now - self.modified / 1e9), now - self.changed / 1e9
        return min(ages) >= SETTLING_SECONDS


def _stamp(path: str | Path) -> _Stamp | None:
    """That of a link's target, or of the link if it has none."""
    for follows in (True, False):
        with suppress(OSError):
            status = os.stat(path, follow_symlinks=follows)
            return _Stamp(status.st_size, status.st_ino, status.st_mtime_ns, status.st_ctime_ns)
    return None


def _digest(*plain: Any) -> str:
    return hashlib.sha256(json.dumps(plain).encode()).hexdigest()


def _chosen_rules(settings: Settings) -> dict[str, str] | None:
    """None for the defaults, which follow from the code."""
    return None if isinstance(settings.rules, registry.DefaultRules) else dict(settings.rules)


def _named_files(settings: Settings) -> list[str]:
    return [*(each.path for each in settings.references), *filter(None, [settings.tree])]


def packages_of_code() -> list[str]:
    return ["alnlint", *(plugin.module.partition(".")[0] for plugin in plugins.installed())]


def _code_files() -> Iterator[Path]:
    # In a source checkout, the rules and the grammars lie outside the package's folder.
    for module in map(import_module, (*packages_of_code(), "alnlint.grammars", "alnlint.rules")):
        if not hasattr(module, "__path__"):
            yield Path(module.__file__ or "")
        for root in getattr(module, "__path__", ()):
            for folder, folders, names in os.walk(root):
                folders[:] = sorted(each for each in folders if not each.startswith((".", "__")))
                yield from (Path(folder, each) for each in sorted(names) if each[0] != ".")


def _code_digest() -> str:
    """It goes by content, since code can change under one version, and be installed anew."""
    digest = hashlib.sha256(repr((__version__, plugins.installed(), sys.version)).encode())
    for file in _code_files():
        with suppress(OSError):  # such as a module in a zip archive
            digest.update(os.fsencode(file.name) + file.read_bytes())
    return digest.hexdigest()


class Keys:
    def __init__(self, plain: PlainData) -> None:
        self._encode, self._code = plain.encode, _code_digest()

    def of_task(self, task: Task) -> Key | None:
        """None for standard input, a pipe, or a file that is not there."""
        if not ((file := task.source.stored_at) and os.path.isfile(file)):
            return None
        grammar, choice = task.format.from_grammar, task.format._replace(from_grammar=None)
        settings = replace(task.settings, rules={})  # JSON takes the rules as they are, far faster
        plain_task = task._replace(settings=settings, format=choice, path_options=None)
        neighbours = [each for format in registry.formats() for each in format.neighbours(file)]
        # They are written when a genome is first opened, so they need not be settled.
        indexes = [each.path + end for each in settings.references for end in (".fai", ".gzi")]
        key = self._key(
            [self._encode(plain_task), _chosen_rules(task.settings), file_key(file)],
            [file, *neighbours, *_named_files(settings)],
            [grammar.digest if isinstance(grammar, GrammarFormat) else None, *map(_stamp, indexes)],
        )
        layers = [layer.without_run_options() for layer in task.path_options or ()]
        return key._replace(archive_state=_digest(key.state, self._encode(layers)))

    def of_checksums(self, file: str, algorithms: frozenset[str]) -> Key:
        return self._key([file, sorted(algorithms)], [file], [])

    def _key(self, subject: list[Any], files: list[str | Path], more: list[Any]) -> Key:
        now = time.time()
        stamps = {os.fspath(file): stamp for file in files if (stamp := _stamp(file))}
        name = _digest(subject)
        state = _digest(name, self._code, stamps, more)
        is_settled = all(stamp.is_settled(now) for stamp in stamps.values())
        return Key(name, state, state, is_settled)
