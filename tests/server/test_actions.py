"""Code actions, tried on the failing example of every rule."""

from pathlib import Path
from random import Random
from threading import Event

import pytest
from lsprotocol import types

from alnlint.config.layer import Layer
from alnlint.config.resolver import Resolver
from alnlint.framework import registry
from alnlint.framework.manual import manual
from alnlint.server.actions import code_actions
from alnlint.server.buffer import Buffer
from alnlint.server.checked import BufferChecker, Checked, OutdatedError
from helpers import MAF, cli, write
from repair_cases import disturbed, sound_blocks, text_of

EVERYTHING = types.Range(types.Position(0, 0), types.Position(9999, 0))
NAMES = {"maf": "a.maf", "emf": "a.emf", "layout": "a.lyt", "gnomap": "features-2L.tsv"}
EXAMPLES = [
    pytest.param(rule, NAMES[rule.owner.name], manual(rule).bad.text, id=rule.name)
    for rule in registry.rules().values()
    if manual(rule).bad
    and getattr(rule.owner, "name", None) in NAMES
    and not rule.owner.is_companion
]
MISSING_SCORE_KEY = MAF.decode().replace("score=", "")
TABLE = "# gnomap-version 1\nsource\tant\t2L\t1..9000\ngene\twing\t-\t900..100\n"


def check(text, name="a.maf", **options):
    path = Path(name).absolute()
    settings = Resolver(Layer(**options), isolated=True).settings_for(path)
    checker, buffer = BufferChecker(path, settings, Event()), Buffer.of(text, "utf-16")
    return Checked("uri", buffer, checker, checker.check(buffer))


def offered(checked, kind):
    context = types.CodeActionContext([], [kind])
    document = types.TextDocumentIdentifier(checked.uri)
    return code_actions(checked, types.CodeActionParams(document, EVERYTHING, context))


def suppressions(checked):
    return [action for action in offered(checked, "quickfix") if ": suppress " in action.title]


def applied(checked, action):
    edits = reversed(action.edit.changes[checked.uri])
    changes = [types.TextDocumentContentChangePartial(e.range, e.new_text) for e in edits]
    return checked.buffer.changed(changes).data.decode()


def after_fix_all(text, name="a.maf", **options):
    checked = check(text, name, **options)
    found = offered(checked, "source.fixAll")
    return applied(checked, found[0]) if found else text


@pytest.mark.parametrize(("rule", "name", "text"), EXAMPLES)
def test_fix_all_does_what_the_command_does(rule, name, text):
    write({name: text})
    cli("check", "--isolated", "--fix", "--extend-select", rule.code, name)
    assert after_fix_all(text, name, extend_select=[rule.code]) == Path(name).read_text()


@pytest.mark.parametrize(("rule", "name", "text"), EXAMPLES)
def test_a_suppression_hides_its_diagnostic_and_adds_none(rule, name, text):
    checked = check(text, name, extend_select=[rule.code])
    found = suppressions(checked)
    if name == "a.lyt":
        assert not found
    for action in found:
        after = check(applied(checked, action), name, extend_select=[rule.code]).result
        assert after.suppressed and len(after.diagnostics) < len(checked.diagnostics)


def test_a_suppression_goes_above_its_line_with_the_buffer_s_line_end():
    checked = check("##maf version=1\r\na\r\ns a.c 0 5 + 9 ACGT\r\n", ignore=["ALN010"])
    (action,) = suppressions(checked)
    assert "a\r\n# alnlint: ignore=size-mismatch\r\ns a.c" in applied(checked, action)


def test_the_header_stays_on_the_first_line():
    checked = check(MAF.decode().replace("version=1", "version=x"))
    (action,) = suppressions(checked)
    lines = applied(checked, action).splitlines()
    assert lines[0].startswith("##maf") and lines[2].startswith("# alnlint: ignore-file=")


@pytest.mark.parametrize(
    ("name", "text", "comment"),
    [
        ("a.chain", "chain 9 c 90 + 0 26 d 70 + 0 25 1\n25\n\n", "ignore=chain-sum"),
        ("a.maf", "a\ns a.c 0 4 + 9 ACGT\n\n", "ignore-file=missing-header"),
        ("a.chain", "chain 9 c 90 + 0 5 d 70 + 0 5 1\r\n5\r\n\r\n", "ignore-file=unportable-form"),
    ],
)
def test_a_suppression_goes_above_a_block_on_the_first_line(name, text, comment):
    checked = check(text, name)
    (action,) = suppressions(checked)
    assert applied(checked, action) == f"# alnlint: {comment}{checked.buffer.line_end}{text}"


def test_no_suppression_is_offered_for_a_truncation():
    checked = check("##maf version=1\na\ns a.c 0 4 + 9 ACGT\ns b.c 0 4 +")
    assert checked.diagnostics and not suppressions(checked)


def test_an_action_says_that_it_makes_an_index_stale():
    write({"features-2L.tsv.idx": b""})
    titles = [action.title for action in offered(check(TABLE, "features-2L.tsv"), "quickfix")]
    assert titles and all(title.endswith("(the index will be stale)") for title in titles)


def test_fix_all_reaches_past_the_listed_diagnostics():
    checked = check(MISSING_SCORE_KEY, max_per_rule=1)
    ((_, shown),) = checked.diagnostics
    assert "2 more of this rule" in shown.message
    assert after_fix_all(MISSING_SCORE_KEY, max_per_rule=1) == MAF.decode()


def test_very_many_fixes_are_one_edit(monkeypatch):
    monkeypatch.setattr("alnlint.server.fix_all._MOST_EDITS", 2)
    checked = check("\ufeff" + MISSING_SCORE_KEY.replace("ant", "🐜").replace("\n", "\r\n"))
    (action,) = offered(checked, "source.fixAll")
    assert len(action.edit.changes[checked.uri]) == 1
    assert applied(checked, action) == "\ufeff" + (
        MAF.decode().replace("ant", "🐜").replace("\n", "\r\n")
    )


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_fix_all_flips_and_sorts_blocks(end):
    chance = Random(0)
    blocks = list(sound_blocks(chance, 12))
    before, after = (text_of(b).replace("\n", end) for b in (disturbed(chance, blocks), blocks))
    assert after_fix_all(before, profile=["phast"]) == after


def test_fix_all_leaves_damaged_text_alone():
    assert not offered(check(MISSING_SCORE_KEY + "\0" * 8), "source.fixAll")


def test_a_check_stops_when_its_text_is_outdated():
    checked = check(MAF.decode())
    checked.checker.outdated.set()
    with pytest.raises(OutdatedError):
        checked.checker.check(checked.buffer)
