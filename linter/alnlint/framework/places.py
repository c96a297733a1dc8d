"""Places without their text, as numpy records, for rules that keep many across batches."""

import numpy as np

from alnlint.findings import Place
from alnlint.scanning.arrays import Array
from alnlint.scanning.spans import NOT_ASCII, Spans


def placed(spans: Spans, **columns: Array) -> Array:
    """A record for each span: these columns, and its `line`, `column` and `end_column`."""
    start = spans.column
    end = start + spans.length
    if not spans.source.is_ascii and (spans.find(NOT_ASCII) >= 0).any():
        end = spans.part(spans.end, spans.end).column
    columns |= {"line": spans.line, "column": start.astype("u4"), "end_column": end.astype("u4")}
    records = np.empty(len(spans), [(name, values.dtype) for name, values in columns.items()])
    for name, values in columns.items():
        records[name] = values
    return records


def place_of(record: Array) -> Place:
    return Place(int(record["line"]), int(record["column"]), int(record["end_column"]))
