"""Hover, and go to definition."""

import re
from typing import Any, NamedTuple

from lsprotocol import types

from alnlint.framework import registry
from alnlint.framework.editor import Cursor, Location
from alnlint.framework.manual import markdown, plain_text
from alnlint.server.checked import Checked
from alnlint.server.scanned import Scanned
from alnlint.wording import escape


class HoverPart(NamedTuple):
    text: str  # Markdown
    plain_text: str
    range: types.Range


def hover(parts: list[HoverPart], client: types.ClientCapabilities) -> types.Hover | None:
    if not parts:
        return None
    wishes = client.text_document.hover if client.text_document else None
    if wishes and wishes.content_format and wishes.content_format[0] == types.MarkupKind.PlainText:
        kind, text = types.MarkupKind.PlainText, "\n\n".join(part.plain_text for part in parts)
    else:
        kind, text = types.MarkupKind.Markdown, "\n\n---\n\n".join(part.text for part in parts)
    return types.Hover(types.MarkupContent(kind, text), parts[0].range)


def explain_rules(checked: Checked, position: types.Position) -> list[HoverPart]:
    ranges = {str(shown.code): shown.range for shown in checked.at(position)}
    rules = ((registry.find_rule(code), at) for code, at in ranges.items())
    return [HoverPart(markdown(rule, "###"), plain_text(rule), at) for rule, at in rules]


def explain_text(scanned: Scanned, position: types.Position) -> list[HoverPart]:
    if not (cursor := scanned.cursor(position)):
        return []
    if description := scanned.editor.describe(cursor):
        facts = (f"- {name}: {_literal(value)}" for name, value in description.facts.items())
        text = "\n".join([f"**{description.title}**\n", *facts])
        plain_facts = (f"{name}: {escape(value)}" for name, value in description.facts.items())
        plain = "\n".join([description.title, *plain_facts])
        return [HoverPart(text, plain, scanned.range(_character_at(cursor)))]
    for field, spans in reversed(list(scanned.editor.fields(cursor.batch, cursor.line))):
        if field.title and (index := cursor.index_in(spans)) is not None:
            text, plain = f"**{field.title}**\n\n{field.meaning}", f"{field.title}\n{field.meaning}"
            return [HoverPart(text, plain, scanned.range(Location.of(spans, index)))]
    return []


def _character_at(cursor: Cursor[Any]) -> Location:
    line = cursor.line
    return Location.of(line.character(0, cursor.offset - int(line.start[0])), 0)


def _literal(text: str) -> str:
    """A code span, so that text from a file can never become a link or an image."""
    text = escape(text)
    fence = "`" * (max(map(len, re.findall("`+", text)), default=0) + 1)
    return f"{fence} {text} {fence}" if "`" in text or not text else f"`{text}`"


def definition(scanned: Scanned, position: types.Position) -> types.Range | None:
    cursor = scanned.cursor(position)
    location = scanned.editor.definition(cursor) if cursor else None
    return scanned.range(location) if location else None
