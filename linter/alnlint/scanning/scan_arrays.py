"""The arrays that the scanner reads and writes, in groups. It unpacks each group in this order."""

from typing import NamedTuple


class Input(NamedTuple):
    """Span i is data[starts[i]:ends[i]]."""

    data: memoryview
    starts: memoryview
    ends: memoryview


class ParserTables(NamedTuple):
    """See tables.py."""

    shortcuts: memoryview
    runs: memoryview
    moves: memoryview
    accepts: memoryview
    lexers: memoryview
    actions: memoryview
    productions: memoryview
    is_node: memoryview
    value_kinds: memoryview


class SectionTables(NamedTuple):
    """Each has a row for each section."""

    entries: memoryview  # its first and final parser states, and its first shortcut state
    kind_hints: memoryview  # by token: the kind of line that it is a sign of
    next_sections: memoryview  # by kind of line


class Stack(NamedTuple):
    """The parser's own memory."""

    states: memoryview
    starts: memoryview


class Verdicts(NamedTuple):
    """One value for each span."""

    kinds: memoryview
    verdicts: memoryview
    stops: memoryview
    first_nodes: memoryview  # and one more, where the last span's nodes end
    values: memoryview  # a row of these for each place: see fixed_fields.py


class Nodes(NamedTuple):
    """One value for each named token or rule."""

    symbols: memoryview
    starts: memoryview
    ends: memoryview
