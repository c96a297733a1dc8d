"""`alnlint stats`."""

import os
import sys
from argparse import Namespace
from contextlib import ExitStack
from pathlib import Path

from alnlint.cli.check import open_workers
from alnlint.cli.notices import notify
from alnlint.config.layer import Layer
from alnlint.config.resolver import Resolver
from alnlint.reports import stats as reports
from alnlint.running.cores import usable_cores
from alnlint.running.dispatch import Dispatcher
from alnlint.running.plan import Plan
from alnlint.running.progress import Progress
from alnlint.running.stats import count_plan

_WRITERS = {"table": reports.write_table, "tsv": reports.write_tsv, "json": reports.write_json}


def stats(options: Namespace) -> int:
    paths = options.paths or [os.curdir]
    flags = Layer(
        is_counted=True, exclude=options.exclude, reference_species=options.reference_species
    )
    resolver = Resolver(flags, Path(options.config) if options.config else None, options.isolated)
    plan = Plan(paths, resolver, options.format)
    configured = (layer.jobs for layer in resolver.run_layers(Path(paths[0])))
    options.jobs = options.jobs or next(filter(None, configured), None) or usable_cores()
    sizes = [task.source.size for task in plan.tasks]
    total = None if None in sizes else sum(filter(None, sizes))
    progress = Progress(None if options.no_progress else sys.stderr, total)
    with ExitStack() as stack:
        stack.callback(progress.clear)
        if workers := open_workers(options):
            stack.callback(workers.close)
        failures, faults = count_plan(plan, Dispatcher(workers, progress))
    if plan.sets:
        _WRITERS[options.output_format](plan.sets, sys.stdout)
        sys.stdout.flush()
    for notice in (*plan.remarks, *(f"error: {text}" for text in (*faults, *failures))):
        notify(notice)
    return 2 if failures else int(bool(faults))
