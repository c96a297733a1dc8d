"""The installed packages that have an `alnlint.plugins` entry point. registry.py imports them."""

import contextlib
import os
import sys
from functools import cache
from pathlib import Path
from typing import NamedTuple

_GROUP = "alnlint.plugins"


class Plugin(NamedTuple):
    name: str  # of the distribution
    version: str
    module: str

    def __str__(self) -> str:
        return f"{self.name} {self.version}"


@cache
def installed() -> list[Plugin]:
    """In an order that is the same on every machine."""
    if not any(map(_may_have_plugins, sys.path)):
        return []
    from importlib.metadata import entry_points

    points = entry_points(group=_GROUP)
    return sorted({Plugin(p.dist.name, p.dist.version, p.module) for p in points if p.dist})


def _may_have_plugins(folder: str) -> bool:
    """This spares most runs importlib.metadata, which takes longer than checking a small file."""
    try:
        names = os.listdir(folder or os.curdir)
    except OSError:
        return os.path.isfile(folder)  # a zip archive
    for name in names:
        if name.endswith((".dist-info", ".egg-info")):
            with contextlib.suppress(OSError):
                if _GROUP.encode() in Path(folder, name, "entry_points.txt").read_bytes():
                    return True
    return False


def with_plugins(text: str) -> str:
    names = dict.fromkeys(map(str, installed()))
    return f"{text} with {', '.join(names)}" if names else text


def plugin_in(traceback: str) -> Plugin | None:
    """The plug-in whose code a printed traceback passes through. A worker sends only that text."""
    for plugin in installed():
        module = sys.modules.get(plugin.module)
        folders = [folder + os.sep for folder in getattr(module, "__path__", ())]
        for path in folders or filter(None, [getattr(module, "__file__", None)]):
            if f'File "{path}' in traceback:
                return plugin
    return None
