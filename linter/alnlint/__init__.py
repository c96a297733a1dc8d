"""A validator and linter for genome alignment files.

The public API is what `__all__` lists. Every submodule is internal and may change.
"""

from typing import TYPE_CHECKING

from alnlint.diagnostics import Diagnostic, Edit, Fix, Related, Severity
from alnlint.errors import ConfigError
from alnlint.version import __version__

if TYPE_CHECKING:
    from alnlint.api import check_file, check_text, stats

__all__ = [
    "ConfigError",
    "Diagnostic",
    "Edit",
    "Fix",
    "Related",
    "Severity",
    "__version__",
    "check_file",
    "check_text",
    "stats",
]


def __getattr__(name: str) -> object:
    # Deferred, so that the command line can set itself up before numpy loads.
    if name in ("check_file", "check_text", "stats"):
        from alnlint import api

        return getattr(api, name)
    raise AttributeError(f"module 'alnlint' has no attribute {name!r}")
