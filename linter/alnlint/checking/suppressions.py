"""Comments that switch rules off: `# alnlint: ignore=RULES` and `# alnlint: ignore-file=RULES`."""

import re
from collections.abc import Iterator
from dataclasses import replace

from alnlint.checking import registry
from alnlint.diagnostics import Edit, Fix
from alnlint.errors import ConfigError
from alnlint.findings import Finding
from alnlint.reading.pieces import Piece
from alnlint.scanning.text import Text
from alnlint.wording import decode, quote, suggestion

_COMMENT = re.compile(rb"#+[ \t]*alnlint:[ \t]*([^\n]*)")
_DIRECTIVE = re.compile(r"([\w-]*)[ \t]*=?[ \t]*(.*)")
_REASON = " --"
_VERBS = ("ignore", "ignore-file")

IgnoredByLine = dict[int, frozenset[str]]


class Suppressions:
    """Collects the comments of one file, piece by piece in order."""

    def __init__(self) -> None:
        self.whole_file: frozenset[str] = frozenset()
        self.by_line: IgnoredByLine = {}
        self.faults: list[Finding] = []

    def read(self, piece: Piece) -> IgnoredByLine:
        """Notes the piece's comments, and returns what is ignored on its lines."""
        targets = [piece.first_line]
        for text, row, comment in _comments(piece):
            line = piece.first_line + row
            # A comment passes on what the comments directly above it ignore.
            codes = self.by_line.get(line, frozenset())
            try:
                verb, named = _parse(decode(comment[1]))
            except ConfigError as error:
                self.faults.append(Finding(text.place(row, *comment.span(1)), str(error)))
            else:
                if verb == "ignore":
                    codes |= named
                else:
                    self.whole_file |= named
            self.by_line[line + 1] = codes
            targets.append(line + 1)
        return {line: self.by_line[line] for line in targets if line in self.by_line}

    def kept_attached(self, fix: Fix) -> Fix:
        """The fix, with its new lines put above the comments that cover a line and not below."""
        return replace(fix, edits=tuple(map(self._raised, fix.edits))) if self.by_line else fix

    def _raised(self, edit: Edit) -> Edit:
        inserts_line = (
            edit == Edit(edit.line, 1, edit.line, 1, edit.text) and edit.text[-1:] == "\n"
        )
        while inserts_line and self.by_line.get(edit.line):
            edit = replace(edit, line=edit.line - 1, end_line=edit.line - 1)
        return edit


def _comments(piece: Piece) -> Iterator[tuple[Text, int, re.Match[bytes]]]:
    # Looking for one byte is many times faster than for a word, and comments are few.
    first, last = piece.data.find(b"#"), piece.data.rfind(b"#")
    if first < 0 or piece.data.find(b"alnlint:", first, piece.data.find(b"\n", last)) < 0:
        return
    text = Text(piece.data, piece.first_line)
    for row, start in enumerate(text.starts.tolist()):
        if comment := _COMMENT.match(piece.data, start):
            yield text, row, comment


def _parse(comment: str) -> tuple[str, frozenset[str]]:
    directive = _DIRECTIVE.match(comment.partition(_REASON)[0].strip())
    verb, rules = directive.groups() if directive else ("", "")
    if verb not in _VERBS:
        hint = suggestion(verb, _VERBS)
        raise ConfigError(f"expected ignore or ignore-file, found {quote(verb or comment)}{hint}")
    return verb, registry.codes_of(rules.replace(",", " ").split() or [registry.EVERY_RULE])
