"""Works out from the head of a table which column holds what."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from alnlint.framework import Batch, Parsed, Spans, plural

from .grammar import (
    GRAMMAR,
    all_cells,
    cell_at,
    cell_counts,
    column_names,
    data_rows,
    is_null,
    is_quoted,
)

# By known version: whether a key line names its columns.
HAS_KEY_LINE = {
    "gnomap 1": False,
    "gnomap 2a": True,
    "gnomap 2b": True,
    "flatfeat 1": False,
    "flatfeat 2": True,
}
TAB_STAND_INS = {b" ": "blanks", b",": "commas", b";": "semicolons"}
# By the name of a column, in lower case.
ROLES = {
    **dict.fromkeys((b"feature", b"key"), "feature"),
    **dict.fromkeys((b"location", b"range"), "location"),
    **{name.encode(): name for name in ("map", "id", "db_xref", "qualifiers")},
    **dict.fromkeys((b"notes", b"attributes"), "notes"),
}
_VERSION_1 = {"feature": 0, "map": 2, "location": 3, "id": 4, "db_xref": 5, "notes": 6}
_MERGED = {"chromosome": 0, "sort_key": 1, **{role: at + 2 for role, at in _VERSION_1.items()}}
_NOTES_ARE_QUALIFIERS = ("gnomap 2b", "flatfeat 1", "flatfeat 2")
_SAMPLE_ROWS = 50
_FEWEST_AGREEING_ROWS = 3
_MOST_COLUMNS = 40
_SHORTEST_USEFUL_PART_OF_LINE = 10_000


class Dialect(NamedTuple):
    """The context of each batch of a table. A line number is 0 if there is no such line."""

    version: str | None
    version_line: int  # it may be misspelt, and `version` is then None
    columns: dict[str, int]  # by role
    width: int | None  # None if the rows do not fit the key line or the version
    key_line: int
    key_fault: str | None
    first_row_line: int
    lacks_tabs: bool
    has_spans: bool  # most rows have an a..b where the location should be
    first_quoted_line: int = 0  # if the whole table was saved with its fields in quotes
    follows_other_version: bool = False  # an earlier batch has one of `other_versions`


TableBatch = Batch[Dialect]
CompanionBatch = Batch[None]


def read_dialect(head: bytes) -> Dialect:
    whole_lines = head.rfind(b"\n") + 1
    # The head can end within a line. That line is dropped, unless so much of it is there that its
    # first fields are whole: a row that long may be the only one in the head.
    if len(head) - whole_lines < _SHORTEST_USEFUL_PART_OF_LINE:
        head = head[:whole_lines]
    lines = GRAMMAR.parse_lines(head, "line")
    rows = data_rows(lines).take(slice(_SAMPLE_ROWS))
    rows = rows.take(~GRAMMAR.parse(rows, "misspelt_version").sound)
    if len(rows) and is_quoted(rows).all():
        unquoted = read_dialect(head.replace(b'"', b""))
        return unquoted._replace(first_quoted_line=int(rows.line[0]), key_fault=None)
    versions = lines.of("version")
    version = version_of(versions, 0) if len(versions) else None
    all_rows, rows = rows, _of_first_table(rows, versions)
    has_stand_in = rows.find(b"".join(TAB_STAND_INS)) >= 0
    lacks_tabs = bool(len(rows) and not rows.count(b"\t").any() and has_stand_in.all())
    key_line, names = _find_key_line(rows)
    rows = rows.take(rows.line > key_line)
    columns, width, key_fault = _find_columns(version, names, rows)
    if "notes" in columns and version in _NOTES_ARE_QUALIFIERS:
        columns = {"qualifiers": columns["notes"], **columns}
    if width and version in _NOTES_ARE_QUALIFIERS and "qualifiers" not in columns:
        columns = columns | _qualifiers_by_content(rows, width)
    locations = GRAMMAR.parse(cell_at(rows, columns["location"]), "location")
    return Dialect(
        version=version,
        version_line=_first_line(lines.take(lines.is_a("version")))
        or _first_line(GRAMMAR.parse(lines, "misspelt_version").of("misspelt_version")),
        columns=columns,
        width=width,
        key_line=key_line,
        key_fault=None if lacks_tabs else key_fault,
        first_row_line=_first_line(all_rows.take(all_rows.line > key_line)),
        lacks_tabs=lacks_tabs,
        has_spans=2 * int(locations["span"].present.sum()) > len(rows),
    )


def version_of(lines: Parsed, index: int) -> str:
    family = "flatfeat" if b"flatfeat" in lines.raw(index) else "gnomap"
    return f"{family} {lines['VERSION'].text(index)}"


def other_versions(lines: Parsed, dialect: Dialect) -> Parsed:
    """The comments that name a known version which is not the table's."""
    versions = lines.of("version")
    others = HAS_KEY_LINE.keys() - {dialect.version} if dialect.version in HAS_KEY_LINE else ()
    is_other = [version_of(versions, index) in others for index in range(len(versions))]
    return versions.take(np.array(is_other, np.bool_))


def _of_first_table(rows: Parsed, versions: Parsed) -> Parsed:
    """A version comment among the rows starts another table. The first may follow the key line."""
    is_late = versions.line > _first_line(rows)
    if len(versions) and is_late[0]:
        key_line, _ = _find_key_line(rows)
        is_before = (rows.line > key_line) & (rows.line < versions.line[0])
        is_late[0] = bool(_location_votes(rows.take(is_before)))
    return rows.take(rows.line < versions.line[is_late][0]) if is_late.any() else rows


def _qualifiers_by_content(rows: Parsed, width: int) -> dict[str, int]:
    """The last column, if it holds qualifiers, so that a misspelt key leaves none unchecked."""
    cells = cell_at(rows, width - 1)
    has_qualifiers = 2 * cells.first_byte_in(b"/").sum() > (~is_null(cells)).sum()
    return {"qualifiers": width - 1} if has_qualifiers else {}


def tab_stand_in(lines: Parsed) -> str | None:
    """The name of what the first of some lines without tabs has most of in their place."""
    text = lines.raw(0)
    most_used = max(TAB_STAND_INS, key=text.count)
    return TAB_STAND_INS[most_used] if most_used in text else None


def _first_line(lines: Parsed) -> int:
    return int(lines.line[0]) if len(lines) else 0


def _find_key_line(rows: Parsed) -> tuple[int, list[bytes]]:
    """Its line and its column names. A damaged comment may come first."""
    rows = rows.take(cell_counts(rows) > 1)
    for index in range(min(len(rows), 2)):
        row = rows.take(slice(index, index + 1))
        if _location_votes(row):
            break
        names = column_names(all_cells(row)[0]).raws()
        if any(name in ROLES for name in names):
            return _first_line(row), names
    return 0, []


def _names_columns(row: Parsed) -> bool:
    """Whether it is the rest of a key line that was split."""
    names = column_names(all_cells(row)[0])
    has_key = names.equals(b"feature", b"key").any() and names.equals(b"location", b"range").any()
    return bool(names.equals(*ROLES).any() and not has_key and not _location_votes(row))


def _find_columns(
    version: str | None, names: list[bytes], rows: Parsed
) -> tuple[dict[str, int], int | None, str | None]:
    """The columns by role, their number, and what is wrong with the key line."""
    votes, expects_key = _location_votes(rows), HAS_KEY_LINE.get(version or "")
    # Without a key line to trust, only the locations can be told by their content.
    guessed = {"location": votes.most_common(1)[0][0] if votes else 1}
    fault = None
    if names:
        named = {ROLES[name]: at for at, name in reversed(list(enumerate(names))) if name in ROLES}
        key_fault = _key_fault(named, len(names), rows, votes)
        if expects_key is not False:
            return (guessed, None, key_fault) if key_fault else (named, len(names), None)
        # Either the version is wrong, or the column comment has lost its #: the rows decide.
        fault = f"{version} has fixed columns and no key line"
        if not key_fault and votes[named["location"]]:
            # The specification's own column comment leaves out the last column.
            return named, max(len(names), _VERSION_1["notes"] + 1), fault
    elif expects_key:
        return guessed, None, f"a {version} table needs a key line that names its columns"
    has_sort_key = GRAMMAR.parse(cell_at(rows, 1), "sort_key").sound.sum() * 2 > len(rows)
    is_merged = has_sort_key and votes[_MERGED["location"]] >= votes[_VERSION_1["location"]]
    fixed = _MERGED if is_merged else _VERSION_1
    if actual := _other_location_column(fixed["location"], rows, votes):
        subject = version if version in HAS_KEY_LINE else "a table without a key line"
        stated = f"{subject} has locations in column"
        return guessed, None, f"{stated} {fixed['location'] + 1}, the rows in {actual}"
    return fixed, max(fixed.values()) + 1, fault


def _location_votes(rows: Parsed) -> Counter[int]:
    """By column, how much its cells look like locations. An a..b outweighs a bare number."""
    width = min(_MOST_COLUMNS, int(cell_counts(rows).max(initial=0)))
    if not width:
        return Counter()
    cells = GRAMMAR.parse(Spans.joined([cell_at(rows, at) for at in range(width)]), "location")
    weights = cells.sound * (1 + 3 * cells["span"].present)
    return +Counter(dict(enumerate(weights.reshape(width, -1).sum(axis=1).tolist())))


def _other_location_column(expected: int, rows: Parsed, votes: Counter[int]) -> int | None:
    """The column, from 1, that has most rows' locations, if the expected one has none."""
    if len(rows) < _FEWEST_AGREEING_ROWS or not votes or votes[expected]:
        return None
    column, weight = votes.most_common(1)[0]
    return column + 1 if weight > 2 * len(rows) else None


def _key_fault(named: dict[str, int], width: int, rows: Parsed, votes: Counter[int]) -> str | None:
    """The key line is blamed if the rows agree with each other and not with it."""
    for role in ("feature", "location"):
        if role not in named:
            return f"the key line names no {role} column"
    if _names_columns(rows.take(slice(1))):
        return "the key line goes on in the next line"
    if len(rows) < _FEWEST_AGREEING_ROWS:
        return None
    if actual := _other_location_column(named["location"], rows, votes):
        return f"the key line has locations in column {named['location'] + 1}, the rows in {actual}"
    surplus = cell_at(rows, width)
    if 2 * surplus.present.sum() > len(rows) and (~is_null(surplus)).sum() > 1:
        return f"the key line names {plural(width, 'column')}, but most rows have more"
    return None
