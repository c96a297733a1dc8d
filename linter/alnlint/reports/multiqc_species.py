"""Each species' coverage and identity for MultiQC, which takes only one table from a file."""

import json
import os

from alnlint.framework.sets import CountedSet
from alnlint.reports.base import Reporter
from alnlint.reports.multiqc import sample_names
from alnlint.reports.records import Record
from alnlint.reports.summary import Summary

_SHARE = {"format": "{:,.2f}", "suffix": "%", "min": 0, "max": 100, "scale": "Blues"}
_COUNT = {"format": "{:,.0f}", "min": 0, "scale": "Greys"}
_HEADERS: dict[str, Record] = {
    "coverage": {"title": "Coverage", "description": "Of the sequences that have rows", **_SHARE},
    "identity": {"title": "Identity", "description": "Of the aligned bases", **_SHARE},
    "aligned": {"title": "Aligned", "description": "Bases of the reference", **_COUNT},
    "bases": {"title": "Bases", "description": "Of the species, in all blocks", **_COUNT},
}


def _row(counted: CountedSet, species: Record) -> Record:
    aligned, identical = species["aligned"], species["identical"]
    row = {"coverage": round(100 * aligned / max(counted.reference_length, 1), 4)}
    if aligned and identical is not None:
        row["identity"] = round(100 * identical / aligned, 4)
    return row | {"aligned": aligned, "bases": species["bases"]}


class Report(Reporter):
    def finish(self, summary: Summary) -> None:
        sets = [counted for counted in summary.sets if counted.tally.sequences]
        # With its set in its name, a row stays apart from those of other runs too.
        rows = {
            f"{species['name']} ({counted.format}) {counted.path}".replace(os.sep, " | "): _row(
                counted, species
            )
            for counted in sets
            for species in counted.record()["species"]
        }
        names = sample_names(list(rows))
        table = {
            "id": "alnlint_species",
            "section_name": "alnlint: species",
            "description": "How much of the reference each species covers, and how alike they are.",
            "plot_type": "table",
            "pconfig": {
                "id": "alnlint_species_table",
                "title": "alnlint: species",
                "col1_header": "Species",
            },
            "headers": _HEADERS,
            "data": {names[name]: row for name, row in rows.items()},
        }
        self.stream.write(json.dumps(table, indent=1) + "\n")
