"""Works out from the head of a table which column holds what."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from alnlint.framework import Batch, Parsed, plural

from .grammar import GRAMMAR, cell_at, cell_counts, data_rows, is_null

# By known version: whether a key line names its columns.
HAS_KEY_LINE = {
    "gnomap 1": False,
    "gnomap 2a": True,
    "gnomap 2b": True,
    "flatfeat 1": False,
    "flatfeat 2": True,
}
TAB_STAND_INS = {b" ": "blanks", b",": "commas", b";": "semicolons"}
_ROLES = {
    **dict.fromkeys(("feature", "key"), "feature"),
    **dict.fromkeys(("location", "range"), "location"),
    **{name: name for name in ("id", "db_xref", "qualifiers")},
    **dict.fromkeys(("notes", "attributes"), "notes"),
}
_VERSION_1 = {"feature": 0, "location": 3, "id": 4, "db_xref": 5, "notes": 6}
_MERGED = {"chromosome": 0, "sort_key": 1, **{role: at + 2 for role, at in _VERSION_1.items()}}
_SAMPLE_ROWS = 50
_MOST_COLUMNS = 40


class Dialect(NamedTuple):
    """The context of each batch of a table."""

    has_version_line: bool
    columns: dict[str, int]  # by role
    width: int | None  # None if the key line cannot be trusted
    key_line: int  # 0 if there is none
    key_fault: str | None
    first_row_line: int
    lacks_tabs: bool
    has_spans: bool  # most rows have an a..b where the location should be


TableBatch = Batch[Dialect]
CompanionBatch = Batch[None]


def read_dialect(head: bytes) -> Dialect:
    lines = GRAMMAR.parse_lines(head[: head.rfind(b"\n") + 1], "line")
    rows = data_rows(lines).take(slice(_SAMPLE_ROWS))
    versions = lines.of("version")
    version = version_of(versions, 0) if len(versions) else None
    has_stand_in = rows.find(b"".join(TAB_STAND_INS)) >= 0
    lacks_tabs = bool(len(rows) and not rows.count(b"\t").any() and has_stand_in.all())
    expects_key = HAS_KEY_LINE.get(version or "")
    key_row, key_columns, key_width = _find_key_line(rows)
    has_key = key_row is not None
    key_line = 0 if key_row is None else int(rows.line[key_row])
    rows = rows.take(rows.line > key_line)
    votes = _location_votes(rows)

    key_fault = _key_fault(key_columns, key_width, rows, votes) if has_key else None
    fault = None
    if has_key and expects_key is False:
        fault = f"version {version} has fixed columns and no key line"
        # Either the version is wrong, or the column comment has lost its #: the rows decide.
        has_key = not key_fault and votes[key_columns["location"]] > 0
    is_trusted = True
    if has_key:
        columns, width = key_columns, key_width
        if key_fault:
            fault, is_trusted = key_fault, False
    else:
        has_sort_key = GRAMMAR.parse(cell_at(rows, 1), "sort_key").sound.sum() * 2 > len(rows)
        is_merged = has_sort_key and votes[_MERGED["location"]] >= votes[_VERSION_1["location"]]
        columns = _MERGED if is_merged else _VERSION_1
        width = max(columns.values()) + 1
        if expects_key:
            fault = f"a version {version} table needs a key line that names its columns"
            is_trusted = False
    if not is_trusted:  # only the locations can be told by their content
        location = votes.most_common(1)[0][0] if votes else 1
        columns = {"location": location}
    elif "notes" in columns and version in ("gnomap 2b", "flatfeat 1", "flatfeat 2"):
        columns = {"qualifiers": columns["notes"], **columns}
    spans = cell_at(rows, columns["location"]) if "location" in columns else rows
    return Dialect(
        has_version_line=bool(lines.is_a("version").any()),
        columns=columns,
        width=width if is_trusted else None,
        key_line=key_line,
        key_fault=None if lacks_tabs else fault,
        first_row_line=int(rows.line[0]) if len(rows) else 0,
        lacks_tabs=lacks_tabs,
        has_spans=2 * int((GRAMMAR.parse(spans, "location")["span"].present).sum()) > len(rows),
    )


def _find_key_line(rows: Parsed) -> tuple[int | None, dict[str, int], int]:
    """Its index, its columns by role, and its width. A comment that lost its # may come first."""
    for index in range(min(len(rows), 2)):
        names = [name.strip().lower() for name in rows.text(index).split("\t")]
        key_columns = {
            _ROLES[name]: at for at, name in reversed(list(enumerate(names))) if name in _ROLES
        }
        if _location_votes(rows.take(slice(index, index + 1))):
            break
        if key_columns:
            return index, key_columns, len(names)
    return None, {}, 0


def version_of(lines: Parsed, index: int) -> str:
    family = "flatfeat" if b"flatfeat" in lines.raw(index) else "gnomap"
    return f"{family} {lines['VERSION'].text(index)}"


def _location_votes(rows: Parsed) -> Counter[int]:
    """By column, how much its cells look like locations. An a..b outweighs a bare number."""
    votes: Counter[int] = Counter()
    for column in range(min(_MOST_COLUMNS, int(np.max(cell_counts(rows), initial=0)))):
        parsed = GRAMMAR.parse(cell_at(rows, column), "location")
        votes[column] = int(parsed.sound.sum() + 3 * (parsed.sound & parsed["span"].present).sum())
    return +votes


def _key_fault(
    key_columns: dict[str, int], width: int, rows: Parsed, votes: Counter[int]
) -> str | None:
    """The key line is blamed if the rows agree with each other and not with it."""
    for role in ("feature", "location"):
        if role not in key_columns:
            return f"the key line names no {role} column"
    if len(rows) < 3:
        return None
    if votes and not votes[key_columns["location"]] and max(votes.values()) > 2 * len(rows):
        stated, actual = key_columns["location"] + 1, votes.most_common(1)[0][0] + 1
        return f"the key line has locations in column {stated}, the rows in {actual}"
    surplus = cell_at(rows, width)
    if 2 * surplus.present.sum() > len(rows) and (~is_null(surplus)).sum() > 1:
        return f"the key line names {plural(width, 'column')}, but most rows have more"
    return None
