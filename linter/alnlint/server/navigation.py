"""Hover, and go to definition."""

import re
from typing import Any, NamedTuple

from lsprotocol import types

from alnlint.framework import registry
from alnlint.framework.editor import Cursor, Location
from alnlint.framework.manual import markdown
from alnlint.server.checked import Checked
from alnlint.server.scanned import Scanned
from alnlint.wording import escape


class HoverPart(NamedTuple):
    text: str  # Markdown
    range: types.Range


def hover(parts: list[HoverPart]) -> types.Hover | None:
    if not parts:
        return None
    text = "\n\n---\n\n".join(part.text for part in parts)
    return types.Hover(types.MarkupContent(types.MarkupKind.Markdown, text), parts[0].range)


def explain_rules(checked: Checked, position: types.Position) -> list[HoverPart]:
    ranges = {str(shown.code): shown.range for shown in checked.at(position)}
    return [HoverPart(markdown(registry.rules()[code], "###"), at) for code, at in ranges.items()]


def explain_text(scanned: Scanned, position: types.Position) -> list[HoverPart]:
    if not (cursor := scanned.cursor(position)):
        return []
    if description := scanned.editor.describe(cursor):
        facts = (f"- {name}: {_literal(value)}" for name, value in description.facts.items())
        text = "\n".join([f"**{description.title}**\n", *facts])
        return [HoverPart(text, scanned.range(_character_at(cursor)))]
    for field, spans in reversed(list(scanned.editor.fields(cursor.batch, cursor.line))):
        if field.title and (index := cursor.index_in(spans)) is not None:
            text = f"**{field.title}**\n\n{field.meaning}"
            return [HoverPart(text, scanned.range(Location.of(spans, index)))]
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
