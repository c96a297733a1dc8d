"""`alnlint version`, `alnlint stats`, `alnlint schema` and `alnlint server`."""

import json
from argparse import Namespace
from pathlib import Path

from alnlint.errors import RunError
from alnlint.framework.plugins import with_plugins
from alnlint.version import __version__


def version_text() -> str:
    from alnlint.scanning.grammar import COMPILED

    scanner = "compiled scanner" if COMPILED else "scanner not compiled, so large files are slow"
    return with_plugins(f"alnlint {__version__} ({scanner})")


def version(_: Namespace) -> int:
    print(version_text())
    return 0


def rule(options: Namespace) -> int:
    from alnlint.cli import rule

    return rule.rule(options)


def stats(options: Namespace) -> int:
    from alnlint.cli import stats

    return stats.stats(options)


def schema_text(subject: str) -> str:
    from pydantic import BaseModel

    from alnlint.config.baseline import Stored
    from alnlint.config.model import Config
    from alnlint.framework.stats_file import Stats
    from alnlint.reports.schema import Report

    models: dict[str, type[BaseModel]] = {
        "config": Config,
        "report": Report,
        "stats": Stats,
        "baseline": Stored,
    }
    model = models[subject]
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return json.dumps(dialect | model.model_json_schema(), indent=2) + "\n"


def schema(options: Namespace) -> int:
    print(schema_text(options.subject), end="")
    return 0


def server(options: Namespace) -> int:
    try:
        from alnlint.server.server import serve
    except ModuleNotFoundError:
        raise RunError("the server needs the extra `lsp`: pip install '.[lsp]'") from None
    serve(Path(options.config) if options.config else None, options.isolated, options.baseline)
    return 0
