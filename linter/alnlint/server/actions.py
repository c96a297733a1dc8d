"""Code actions: a diagnostic's fix, a comment that suppresses it, and all safe fixes at once."""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice

from lsprotocol import types

from alnlint.diagnostics import Diagnostic
from alnlint.fixing.stale_files import indexes_of
from alnlint.framework import registry
from alnlint.server.buffer import Buffer, Splice
from alnlint.server.checked import Checked
from alnlint.server.fix_all import safe_splices
from alnlint.server.scanned import scan

QUICK_FIX = types.CodeActionKind.QuickFix.value
FIX_ALL = "source.fixAll.alnlint"
_LARGEST_TRIAL_BYTES = 4 << 20


def code_actions(checked: Checked, params: types.CodeActionParams) -> list[types.CodeAction]:
    actions, context = _Actions(checked), params.context
    found: list[types.CodeAction] = []
    if _is_wanted(QUICK_FIX, context):
        found += actions.quick_fixes(params.range)
    # An editor asks at every move of the cursor, which is no reason to fix a whole file.
    is_idle = not context.only and context.trigger_kind == types.CodeActionTriggerKind.Automatic
    if _is_wanted(FIX_ALL, context) and not is_idle:
        found += actions.fix_all()
    return found


def _is_wanted(kind: str, context: types.CodeActionContext) -> bool:
    """Kinds form a tree, so asking for `source` includes `source.fixAll.alnlint`."""
    only = context.only
    return not only or any(not name or f"{kind}.".startswith(name + ".") for name in only)


class _Actions:
    def __init__(self, checked: Checked) -> None:
        self._checked, self._buffer = checked, checked.buffer
        scanned = scan(checked.result.path, checked.buffer) if checked.diagnostics else None
        self._scanned = scanned
        self._has_comments = bool(scanned and scanned.editor.has_comments)
        has_offsets = bool(scanned and scanned.editor.format.has_offsets)
        self._has_index = has_offsets and bool(indexes_of(checked.result.path))

    def quick_fixes(self, span: types.Range) -> Iterator[types.CodeAction]:
        here = [
            (found, shown)
            for found, shown in self._checked.diagnostics
            if span.start.line <= shown.range.start.line <= span.end.line
        ]
        for found, shown in here:
            if (fix := found.fix) and fix.edits:
                title = f"{found.rule}: {fix.message}" + ("" if fix.safe else " (unsafe)")
                action = self._action(title, list(map(self._buffer.splice_for, fix.edits)), shown)
                action.is_preferred = fix.safe
                yield action
        # One for each rule, at its first diagnostic: the titles would not tell more apart.
        first_of_rule = {found.code: (found, shown) for found, shown in reversed(here)}
        for found, shown in reversed(first_of_rule.values()):
            if suppression := self._suppression(found):
                title, splice = suppression
                yield self._action(title, [splice], shown)

    def fix_all(self) -> Iterator[types.CodeAction]:
        """It may run on every save, so like --fix it leaves a table with an index alone."""
        if not self._has_index and (splices := safe_splices(self._checked)):
            yield types.CodeAction(
                "alnlint: apply all safe fixes", FIX_ALL, edit=self._edit(splices)
            )

    def _suppression(self, found: Diagnostic) -> tuple[str, Splice] | None:
        is_off = self._checked.checker.settings.ignore_suppressions
        if is_off or not self._has_comments or registry.find_rule(found.code).always:
            return None
        choices = [("in this file", self._header_lines, "ignore-file")]
        is_about_the_file = found.line == 1 and not found.excerpt
        if found.line > self._header_lines and not is_about_the_file:
            choices.insert(0, ("on this line", found.line - 1, "ignore"))
        for reach, line_index, verb in choices:
            splice = _line_above(self._buffer, line_index, f"# alnlint: {verb}={found.rule}")
            if self._suppresses(splice, found.code):
                return f"{found.rule}: suppress {reach}", splice
        return None

    @cached_property
    def _header_lines(self) -> int:
        """The first line and the `#` lines after it. Readers know a file by these.

        There are none if the file starts with a block.
        """
        buffer, scanned = self._buffer, self._scanned
        blocks = scanned.editor.blocks(islice(scanned.batches(), 1)) if scanned else ()
        if any(block.first_line == 1 for block in islice(blocks, 1)):
            return 0
        line_count = 1
        while line_count < len(buffer.starts) and buffer.data.startswith(
            b"#", buffer.start_of(line_count)
        ):
            line_count += 1
        return line_count

    def _suppresses(self, splice: Splice, code: str) -> bool:
        """Tried out, since a truncation cannot be suppressed, and not every place takes a comment.

        A large text would take too long, and is given the benefit of the doubt.
        """
        if len(self._buffer.data) > _LARGEST_TRIAL_BYTES:
            return True
        result = self._checked.checker.check(self._buffer.spliced([splice]))
        before = {name: count.total for name, count in self._checked.result.counts.items()}
        before[code] -= 1
        return all(count.total <= before.get(name, 0) for name, count in result.counts.items())

    def _action(
        self, title: str, splices: list[Splice], shown: types.Diagnostic
    ) -> types.CodeAction:
        title += " (the index will be stale)" if self._has_index else ""
        return types.CodeAction(title, QUICK_FIX, [shown], edit=self._edit(splices))

    def _edit(self, splices: list[Splice]) -> types.WorkspaceEdit:
        edits = list(map(self._buffer.text_edit, splices))
        return types.WorkspaceEdit(changes={self._checked.uri: edits})


def _line_above(buffer: Buffer, line_index: int, text: str) -> Splice:
    offset = buffer.start_of(line_index)
    missing_line_end = (
        "" if not line_index or buffer.data.endswith(b"\n", 0, offset) else buffer.line_end
    )
    return Splice(offset, offset, f"{missing_line_end}{text}{buffer.line_end}".encode())
