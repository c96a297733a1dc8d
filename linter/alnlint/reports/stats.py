"""The counts of a run: as the stats file, as a table for people, and as tab-separated values."""

import json
from collections.abc import Iterator, Sequence
from typing import Any, TextIO

from alnlint.framework.sets import SCHEMA_VERSION, CountedSet
from alnlint.framework.tally import MOST_SEQUENCES, OTHERS
from alnlint.reports.base import Reporter
from alnlint.reports.summary import Summary
from alnlint.wording import escape, plural, without_ci_commands


class Report(Reporter):
    def finish(self, summary: Summary) -> None:
        write_json(summary.sets, self.stream)


def write_json(sets: Sequence[CountedSet], stream: TextIO) -> None:
    """A line for each sequence, so that the whole is never in memory."""
    stream.write(f'{{"schema_version": {SCHEMA_VERSION}, "sets": [')
    for number, each in enumerate(sets):
        opening = json.dumps(each.record()).removesuffix("}")
        stream.write(f'{"," * bool(number)}\n {opening}, "sequences": [')
        for index, key in enumerate(each.tally.sequences):
            record = json.dumps(each.sequence_record(key), separators=(",", ":"))
            stream.write(f"{',' * bool(index)}\n  {record}")
        stream.write("]}")
    stream.write("]}\n")


def write_tsv(sets: Sequence[CountedSet], stream: TextIO) -> None:
    stream.write("set\tsequence\tlength\tspecies\taligned\tidentical\n")
    for each in sets:
        for sequence in _sequence_records(each):
            identical = sequence["identical"] or [""] * len(each.species)
            for counts in zip(each.species, sequence["aligned"], identical, strict=True):
                cells = (each.path, sequence["name"], sequence["length"] or "", *counts)
                stream.write("\t".join(escape(str(cell)) for cell in cells) + "\n")


def _sequence_records(each: CountedSet) -> Iterator[dict[str, Any]]:
    yield from (each.sequence_record(key, with_windows=False) for key in each.tally.sequences)
    if rest := each.record()["other_sequences"]:
        yield {"name": OTHERS, "length": None} | rest


def write_table(sets: Sequence[CountedSet], stream: TextIO) -> None:
    tables = ("\n".join(map(escape, _table(each))) + "\n" for each in sets)
    stream.write(without_ci_commands("\n".join(tables)))


def _table(each: CountedSet) -> Iterator[str]:
    record, keys = each.record(), each.tally.sequences
    size = f"{plural(len(each.files), 'file')}, {plural(record['blocks'], 'block')}"
    trees = f", {plural(record['trees'], 'tree')}" if each.content == "genes" else ""
    yield f"{each.path} ({each.format}): {size}{trees}"
    rest, length = record["other_sequences"], each.reference_length
    if keys:
        count = f"over {MOST_SEQUENCES} sequences" if rest else plural(len(keys), "sequence")
        yield f"Coverage is of the {length:,} bases in {count} of {each.reference}."
    if rest:
        yield "Those past the longest are summed, and taken to be as long as their rows."
    yield ""
    rows = [_cells(each, species, length) for species in record["species"]]
    table = [list(rows[0]), *(list(row.values()) for row in rows)] if rows else []
    widths = [max(len(escape(cell)) for cell in column) for column in zip(*table, strict=True)]
    for name, *numbers in table:
        cells = map(str.rjust, numbers, widths[1:])
        yield "  ".join(("", escape(name).ljust(widths[0]), *cells))


def _cells(each: CountedSet, species: dict[str, Any], length: int) -> dict[str, str]:
    """By the heading of each column."""
    cells = {"individual" if each.content == "individuals" else "species": species["name"]}
    for name in ("genes" if each.content == "genes" else "bases", "blocks"):
        cells[name] = f"{species[name]:,}"
    if each.tally.sequences:
        cells["aligned"] = f"{species['aligned']:,}"
        cells["coverage"] = _share(species["aligned"], length)
        if species["identical"] is not None:
            cells["identity"] = _share(species["identical"], species["aligned"])
    return cells


def _share(part: int, whole: int) -> str:
    if not whole:
        return "-"
    return "<0.01%" if 0 < part < whole / 10_000 else f"{part / whole:.2%}"
