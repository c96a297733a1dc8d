"""Writes docs/rules and docs/schemas from the rules and the pydantic models: `make docs`."""

from itertools import groupby
from pathlib import Path

from alnlint.cli.other_commands import schema_text
from alnlint.framework import registry
from alnlint.framework.manual import markdown

DOCS = Path(__file__).parent
INTRODUCTION = """\
# Rules

`make docs` writes these pages from the rules themselves, and `alnlint rule CODE` shows the same
text. In examples, carets mark the finding, `→` is a tab and `¶` an empty line.

| code | name | default | fix | holds that |
|---|---|---|---|---|
"""


def pages() -> dict[str, str]:
    """The content of each generated file, by its path below docs/."""
    found, index = {}, INTRODUCTION
    for name, group in groupby(registry.rules().values(), key=lambda rule: rule.owner.name):
        rules = list(group)
        sections = [f"# Rules: {name}\n", *(markdown(rule, "##") for rule in rules)]
        found[f"rules/{name}.md"] = "\n".join(sections)
        for rule in rules:
            link = f"[{rule.code}]({name}.md#{rule.code.lower()}-{rule.name})"
            default = rule.severity if rule.default else "off"
            index += f"| {link} | {rule.name} | {default} | {rule.fix or ''} | {rule.summary} |\n"
    subjects = ("report", "config", "stats", "baseline")
    schemas = {f"schemas/{name}.schema.json": schema_text(name) for name in subjects}
    return {"rules/README.md": index, **found, **schemas}


if __name__ == "__main__":
    for path, content in pages().items():
        (DOCS / path).parent.mkdir(exist_ok=True)
        (DOCS / path).write_text(content, encoding="utf-8")
