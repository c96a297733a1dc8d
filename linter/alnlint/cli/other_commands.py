"""`alnlint rule`, `alnlint schema` and `alnlint server`."""

import json
from argparse import Namespace
from pathlib import Path

from alnlint.errors import RunError
from alnlint.framework import registry


def rule(options: Namespace) -> int:
    from alnlint.framework.manual import markdown

    if options.rule:
        codes = registry.matching(options.rule)[0]
        if len(codes) == 1:
            print(markdown(registry.rules()[min(codes)]), end="")
            return 0
    else:
        codes = frozenset(registry.rules())
    rules = [rule for code, rule in registry.rules().items() if code in codes]
    width = max(len(rule.name) for rule in rules)
    for rule in rules:
        level = rule.severity if rule.default else "off"
        print(f"{rule.code}  {rule.name:<{width}}  {level:<7}  {rule.summary}")
    return 0


def schema_text(subject: str) -> str:
    from alnlint.config.model import Config
    from alnlint.reports.schema import Report

    model = Config if subject == "config" else Report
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
    serve(Path(options.config) if options.config else None, options.isolated)
    return 0
