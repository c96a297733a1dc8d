"""`alnlint server`: diagnostics, hover and quick fixes over the Language Server Protocol."""

import asyncio
from pathlib import Path

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from alnlint.config.layer import Layer
from alnlint.config.resolver import Resolver
from alnlint.errors import ConfigError, RunError
from alnlint.framework import registry
from alnlint.framework.manual import markdown
from alnlint.server.documents import Checked
from alnlint.version import __version__

DEBOUNCE_SECONDS = 0.3


class Server(LanguageServer):
    def __init__(self, config: Path | None, isolated: bool) -> None:
        # Whole texts: pygls applies partial changes to lines that it also splits at form feeds.
        super().__init__("alnlint", __version__, types.TextDocumentSyncKind.Full)
        self.checked: dict[str, Checked] = {}
        self._config, self._isolated = config, isolated
        self._pending: dict[str, asyncio.Task[None]] = {}
        self._last_problem = ""

    def schedule(self, uri: str, delay: float = 0) -> None:
        self._cancel(uri)
        self._pending[uri] = asyncio.create_task(self._check_later(uri, delay))

    def forget(self, uri: str) -> None:
        self._cancel(uri)
        self.checked.pop(uri, None)
        self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))

    def current(self, uri: str) -> Checked | None:
        """Positions from an older version of the text would be wrong."""
        checked = self.checked.get(uri)
        return (
            checked
            if checked and checked.text == self.workspace.get_text_document(uri).source
            else None
        )

    async def settled(self, uri: str) -> Checked | None:
        if task := self._pending.get(uri):
            await asyncio.wait([task])
        return self.current(uri)

    def _cancel(self, uri: str) -> None:
        if task := self._pending.pop(uri, None):
            task.cancel()

    async def _check_later(self, uri: str, delay: float) -> None:
        await asyncio.sleep(delay)
        document = self.workspace.get_text_document(uri)
        version, problems = document.version, list[str]()
        checked = await asyncio.to_thread(self._check, uri, document.source, problems)
        if problems and problems[0] != self._last_problem:
            self.window_show_message(types.ShowMessageParams(types.MessageType.Error, problems[0]))
        self._last_problem = problems[0] if problems else ""
        if checked:
            self.checked[uri] = checked
            found = list(map(checked.translate, checked.diagnostics))
            self.text_document_publish_diagnostics(
                types.PublishDiagnosticsParams(uri, found, version)
            )

    def _check(self, uri: str, text: str, problems: list[str]) -> Checked | None:
        """The config is read anew each time, so that a change to it needs no restart."""
        name = to_fs_path(uri) if uri.startswith("file:") else None
        path, codec = Path(name) if name else None, self.workspace.position_codec
        for config, isolated in ((self._config, self._isolated), (None, True)):
            try:
                return Checked(uri, path, text, Resolver(Layer(), config, isolated), codec)
            except (ConfigError, RunError, OSError) as error:
                problems.append(f"alnlint: {error}")
        return None


def _hover(checked: Checked, position: types.Position) -> types.Hover | None:
    found = checked.at(position)
    codes = dict.fromkeys(diagnostic.code for diagnostic in found)
    text = "\n".join(markdown(registry.rules()[code], "###") for code in codes)
    content = types.MarkupContent(types.MarkupKind.Markdown, text)
    return types.Hover(content, checked.range(found[0])) if found else None


def _quick_fixes(checked: Checked, span: types.Range) -> list[types.CodeAction]:
    return [
        types.CodeAction(
            title=f"{found.rule}: {found.fix.message}" + ("" if found.fix.safe else " (unsafe)"),
            kind=types.CodeActionKind.QuickFix,
            diagnostics=[checked.translate(found)],
            is_preferred=found.fix.safe,
            edit=types.WorkspaceEdit(changes={checked.uri: checked.edits(found)}),
        )
        for found in checked.diagnostics
        if found.fix and found.fix.edits and span.start.line <= found.line - 1 <= span.end.line
    ]


def serve(config: Path | None, isolated: bool) -> None:
    server = Server(config, isolated)

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def opened(params: types.DidOpenTextDocumentParams) -> None:
        server.schedule(params.text_document.uri)

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def changed(params: types.DidChangeTextDocumentParams) -> None:
        server.schedule(params.text_document.uri, DEBOUNCE_SECONDS)

    @server.feature(types.TEXT_DOCUMENT_DID_SAVE)
    def saved(params: types.DidSaveTextDocumentParams) -> None:
        server.schedule(params.text_document.uri)

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def closed(params: types.DidCloseTextDocumentParams) -> None:
        server.forget(params.text_document.uri)

    @server.feature(types.TEXT_DOCUMENT_HOVER)
    async def hover(params: types.HoverParams) -> types.Hover | None:
        checked = await server.settled(params.text_document.uri)
        return _hover(checked, params.position) if checked else None

    @server.feature(
        types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([types.CodeActionKind.QuickFix])
    )
    async def code_actions(params: types.CodeActionParams) -> list[types.CodeAction]:
        checked = await server.settled(params.text_document.uri)
        return _quick_fixes(checked, params.range) if checked else []

    server.start_io()
