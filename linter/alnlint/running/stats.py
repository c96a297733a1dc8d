"""A run for the sake of its counts, as `alnlint stats` and `alnlint.stats` make it."""

from dataclasses import replace
from typing import NamedTuple

from alnlint.diagnostics import Severity
from alnlint.framework import registry
from alnlint.running.dispatch import Dispatcher
from alnlint.running.plan import Plan
from alnlint.running.runner import run_plan
from alnlint.wording import plural


class Shortfall(NamedTuple):
    """Why the counts are not whole, in words."""

    failures: list[str]  # of the run, such as a file that is not there
    faults: list[str]  # in the files


def count_plan(plan: Plan, dispatcher: Dispatcher) -> Shortfall:
    """Leaves the counts in `plan.sets`. The default rules run too, since they notice a cut."""
    defaults = registry.DefaultRules()
    plan.tasks = [
        task._replace(settings=replace(task.settings, rules=defaults, references=(), tree=None))
        for task in plan.tasks
    ]
    plan.only_counts = True
    failures, faults = [], []
    for result in run_plan(plan, dispatcher):
        if result.failure:
            failures.append(f"{result.path}: {result.failure}")
        faults += [
            f"{first.path}:{first.line}: {first.message}"
            for code, (_, first) in result.counts.items()
            if first.severity is Severity.ERROR
            and (result.is_damaged or registry.find_rule(code).syntax)
        ]
    faults += [
        f"{each.path}: {plural(lines, 'faulty line')} could not be counted; see `alnlint check`"
        for each in plan.sets
        if (lines := each.tally.left_out)
    ]
    if not (plan.sets or failures or faults):
        failures.append("there is no alignment file to count")
    return Shortfall(failures, faults)
