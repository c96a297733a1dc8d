"""Comments that switch rules off: `# alnlint: ignore=RULES` and `# alnlint: ignore-file=RULES`."""

import re
from collections.abc import Container, Iterator
from dataclasses import replace

import numpy as np

from alnlint.diagnostics import Edit, Fix
from alnlint.errors import ConfigError
from alnlint.findings import Finding
from alnlint.framework import registry
from alnlint.framework.edit_table import EditTable
from alnlint.framework.suppression import Suppression
from alnlint.reading.batches import RawBatch
from alnlint.scanning.text import Text
from alnlint.wording import decode, quote, suggestion

_COMMENT = re.compile(rb"#+[ \t]*alnlint:[ \t]*([^\n]*)")
_DIRECTIVE = re.compile(r"([\w-]*)[ \t]*=?[ \t]*(.*)")
_REASON = " --"
_VERBS = ("ignore", "ignore-file")

IgnoredByLine = dict[int, frozenset[str]]


class Suppressions:
    """Collects the comments of one file, batch by batch in order."""

    def __init__(self) -> None:
        self.whole_file: frozenset[str] = frozenset()
        self.by_line: IgnoredByLine = {}
        self.faults: list[Finding] = []
        self._named: list[Suppression] = []
        self._comment_lines: list[int] = []

    def read(self, raw: RawBatch) -> IgnoredByLine:
        """Notes the batch's comments, and returns what is ignored on its lines."""
        targets = [raw.first_line]
        for text, line_index, comment in _comments(raw):
            line, place = raw.first_line + line_index, text.place(line_index, *comment.span(1))
            self._comment_lines.append(line)
            # A comment passes on what the comments directly above it ignore.
            codes = self.by_line.get(line, frozenset())
            try:
                verb, selectors = _parse(decode(comment[1]))
                named = registry.codes_of(selectors)
            except ConfigError as error:
                self.faults.append(Finding(place, str(error)))
            else:
                self._named += [Suppression(place, name, verb != "ignore") for name in selectors]
                if verb == "ignore":
                    codes |= named
                else:
                    self.whole_file |= named
            self.by_line[line + 1] = codes
            targets.append(line + 1)
        return {line: self.by_line[line] for line in targets if line in self.by_line}

    def with_their_use(
        self, suppressed_at: set[tuple[int, str]], codes_on: Container[str]
    ) -> list[Suppression]:
        """`suppressed_at` has the line and the code of each suppressed finding; line 0 for any."""
        covered: dict[int, int] = {}  # by comment: the next line that is no such comment
        for line in reversed(self._comment_lines):
            covered[line] = covered.get(line + 1, line + 1)
        found = []
        for named in self._named:
            line = 0 if named.is_for_whole_file else covered[named.place.line]
            rules = [registry.find_rule(code) for code in registry.matching(named.selector)[0]]
            on = [rule for rule in rules if rule.code in codes_on and not rule.always]
            # The rules about a folder run later, so their suppressions are taken to be used.
            is_for_folder = bool(on) and not line and all(rule.spans_files for rule in on)
            is_used = is_for_folder or any((line, rule.code) in suppressed_at for rule in on)
            found.append(named._replace(is_on=bool(on), is_used=is_used))
        return found

    def kept_attached(self, fix: Fix) -> Fix:
        """The fix, changed so that no new line comes between a suppression and its line."""
        return replace(fix, edits=tuple(map(self._raised, fix.edits))) if self.by_line else fix

    def all_kept_attached(self, edits: EditTable) -> EditTable:
        """As `kept_attached`."""
        if not self.by_line:
            return edits
        covered = np.flatnonzero((edits.end_column == 1) & np.isin(edits.line, [*self.by_line]))
        line = edits.line.copy()
        line[covered] = [self._raised(edit).line for edit in edits.take(covered).edits()]
        return replace(edits, line=line)

    def _raised(self, edit: Edit) -> Edit:
        inserts_line = (
            edit == Edit(edit.line, 1, edit.line, 1, edit.text) and edit.text[-1:] == "\n"
        )
        while inserts_line and self.by_line.get(edit.line):
            edit = replace(edit, line=edit.line - 1, end_line=edit.line - 1)
        return edit


def _comments(raw: RawBatch) -> Iterator[tuple[Text, int, re.Match[bytes]]]:
    # Looking for one byte is many times faster than for a word, and comments are few.
    if (raw.survey and raw.survey.is_plain) or (first := raw.data.find(b"#")) < 0:
        return
    if raw.data.find(b"alnlint:", first, raw.data.find(b"\n", raw.data.rfind(b"#"))) < 0:
        return
    text = Text(raw.data, raw.first_line)
    for line_index, start in enumerate(text.starts.tolist()):
        if comment := _COMMENT.match(raw.data, start):
            yield text, line_index, comment


def _parse(comment: str) -> tuple[str, list[str]]:
    directive = _DIRECTIVE.match(comment.partition(_REASON)[0].strip())
    verb, rules = directive.groups() if directive else ("", "")
    if verb not in _VERBS:
        hint = suggestion(verb, _VERBS)
        raise ConfigError(f"expected ignore or ignore-file, found {quote(verb or comment)}{hint}")
    return verb, rules.replace(",", " ").split() or [registry.EVERY_RULE]
