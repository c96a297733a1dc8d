"""Random alignments as MAF and as EMF, and their counts by the definition, a column at a time."""

import json
import random
from collections import Counter, defaultdict
from dataclasses import replace
from typing import NamedTuple

from alnlint.config.layer import Layer
from alnlint.config.resolver import Resolver
from alnlint.running.dispatch import Dispatcher
from alnlint.running.plan import Plan
from alnlint.running.progress import Progress
from alnlint.running.stats import count_plan
from helpers import EMF_HEADER

LENGTHS = {"c1": 9000, "c2": 4001, "c3": 700}


class Row(NamedTuple):
    species: str
    sequence: str
    start: int  # on the plus strand
    is_minus: bool
    text: str

    @property
    def size(self):
        return len(self.text.replace("-", "").replace(".", ""))


def random_blocks(seed):
    rng, blocks = random.Random(seed), []
    for number in range(rng.randint(1, 12)):
        width = rng.choice([1, 2, 15, 16, 17, 100, 239, 240, 241, 600])
        names = ["ant"] * (not number) + rng.choices(["ant", "bee", "fly"], k=rng.randint(1, 6))
        rows = []
        for name in names:
            letters = rng.choice(["ACacNn-", "ACGT", "A---", "Ac.-"])
            text = "".join(rng.sample(["A", *rng.choices(letters, k=width - 1)], width))
            sequence = rng.choice(list(LENGTHS))
            start = rng.randint(0, LENGTHS[sequence] - width)
            rows.append(Row(name, sequence, start, rng.random() < 0.4, text))
        blocks.append(rows)
    return blocks


def as_maf(blocks):
    def line(row):
        length = LENGTHS[row.sequence]
        start = length - row.start - row.size if row.is_minus else row.start
        fields = (start, row.size, "+-"[row.is_minus], length, row.text)
        return f"s {row.species}.{row.sequence} {' '.join(map(str, fields))}\n"

    return "##maf version=1\n" + "".join(f"a\n{''.join(map(line, rows))}\n" for rows in blocks)


def as_emf(blocks, has_lengths=True, blank=""):
    def line(row):
        length = f" (chr_length={LENGTHS[row.sequence]})" * has_lengths
        place = f"{row.start + 1} {row.start + row.size} {-1 if row.is_minus else 1}"
        return f"SEQ {row.species} {row.sequence} {place}{length}\n"

    def block(rows):
        columns = zip(*(row.text for row in rows), strict=True)
        grid = "".join(blank.join(column) + "\n" for column in columns)
        return f"{''.join(map(line, rows))}DATA\n{grid}//\n"

    return EMF_HEADER + "".join(map(block, blocks))


def plain_count(blocks, reference="ant"):
    """Totals by (species, what), and by (sequence, species) the positions that are aligned."""
    totals, positions = Counter(), defaultdict(list)
    for rows in blocks:
        totals.update((name, "blocks") for name in {row.species for row in rows})
        totals.update((r.species, "bases") for r in rows for c in r.text if c not in "-.~Nn")
        top = next((row for row in rows if row.species == reference), None)
        columns = [at for at, c in enumerate(top.text.upper()) if c not in "-."] if top else []
        for passed, column in enumerate(columns):
            position = top.start + (top.size - 1 - passed if top.is_minus else passed)
            base = top.text[column].upper()
            for name in {row.species for row in rows} if base != "N" else ():
                below = {row.text[column].upper() for row in rows if row.species == name}
                if below - set("-.~N"):
                    positions[f"{reference}.{top.sequence}", name].append(position)
                    totals.update([(name, "aligned")] + [(name, "identical")] * (base in below))
    return totals, positions


def counted(*paths, batch_bytes=3 << 20, **options):
    """Each set as the stats file has it."""
    plan = Plan(paths, Resolver(Layer(is_counted=True, **options), isolated=True))
    plan.tasks = [
        task._replace(settings=replace(task.settings, batch_bytes=batch_bytes))
        for task in plan.tasks
    ]
    count_plan(plan, Dispatcher(None, Progress(None, None)))
    sets = [
        each.record() | {"sequences": list(map(each.sequence_record, each.tally.sequences))}
        for each in plan.sets
    ]
    return json.loads(json.dumps(sets))
