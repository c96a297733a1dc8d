"""Every rule has a failing example with exactly its finding, and a passing one."""

import runpy
from pathlib import Path

import pytest

import alnlint
from alnlint.framework import Stage, registry
from alnlint.framework.manual import manual
from alnlint.testing import check_examples
from helpers import ROOT, report, write

SCENARIOS = {
    name: scenario
    for file in sorted(Path(__file__).parent.glob("*/scenarios.py"))
    for name, scenario in runpy.run_path(str(file))["SCENARIOS"].items()
}
RULES = list(registry.rules().values())
WITH_TEXT = [rule for rule in RULES if rule.name not in SCENARIOS]


def name_of(rule):
    return rule.name


def test_codes_and_names_are_unique():
    declared = {id(r): r for owner in registry.formats() for r in owner.rules}.values()
    assert len({rule.code for rule in declared}) == len(declared)
    assert len({rule.name for rule in RULES}) == len(RULES)


@pytest.mark.parametrize("rule", RULES, ids=name_of)
def test_a_rule_yields_only_to_batch_rules_that_exist(rule):
    stages = {registry.find_rule(name).stage for name in rule.yields_to}
    assert stages <= {rule.stage} or rule.spans_files


@pytest.mark.parametrize("rule", WITH_TEXT, ids=name_of)
def test_documented_examples(rule):
    check_examples(rule.name)


@pytest.mark.parametrize("name", SCENARIOS)
def test_scenarios(name):
    good, changes, at, arguments = SCENARIOS[name]
    write(good)
    assert report(*arguments)["diagnostics"] == []
    write({path: content or b"" for path, content in changes.items()})
    for path in (path for path, content in changes.items() if content is None):
        Path(path).unlink()
    (diagnostic,) = report(*arguments)["diagnostics"]
    assert diagnostic["rule"] == name
    assert tuple(diagnostic[key] for key in ("path", "line", "column", "end_column")) == at


def test_generated_docs_and_schemas_are_current():
    docs = ROOT / "docs"
    pages = runpy.run_path(str(docs / "generate.py"))["pages"]()
    stored = {
        file.relative_to(docs).as_posix(): file.read_text("utf-8")
        for file in [*docs.glob("rules/*"), *docs.glob("schemas/*")]
    }
    assert stored == pages, "run `make docs`"


def test_a_default_rule_for_one_file_is_declared_in_the_folder_of_its_format():
    """A run that chooses no rules imports only that folder."""
    for format in registry.formats():
        own = [
            rule for rule in format.rules if rule.stage not in (Stage.FOLDER, Stage.RUN, Stage.SET)
        ]
        modules = [rule.check.__module__ for rule in own if rule.default or rule.syntax]
        assert {name.split(".")[2] for name in modules} == {format.__module__.split(".")[2]}


def test_a_reference_of_unknown_length_passes_every_rule_without_a_crash():
    text = manual(registry.find_rule("no-rows"))[1].text
    assert "no-rows" in [each.rule for each in alnlint.check_text(text, select=["ALL"])]
