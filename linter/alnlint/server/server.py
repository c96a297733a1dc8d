"""`alnlint server`: ties each message of the Language Server Protocol to its answer."""

from functools import partial
from pathlib import Path

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.protocol import LanguageServerProtocol, lsp_method
from pygls.protocol.json_rpc import RPCMessage, RPCRequest

from alnlint.server import actions, navigation
from alnlint.server.configs import Configs
from alnlint.server.documents import DEBOUNCE_SECONDS, Documents
from alnlint.server.highlighting import LEGEND, semantic_tokens
from alnlint.version import __version__

# How long a hover waits for a check under way, whose rules it would explain too.
_HOVER_PATIENCE_SECONDS = DEBOUNCE_SECONDS + 0.2


class _Protocol(LanguageServerProtocol):
    """Keeps the text out of pygls's workspace: see buffer.py."""

    _server: "Server"

    def handle_message(self, message: RPCMessage) -> None:
        """pygls drops a request that comes after `shutdown`, and the client then waits for ever."""
        if self._server.is_shut_down and isinstance(message, RPCRequest):
            error = types.ResponseError(types.ErrorCodes.InvalidRequest, "the server is shut down")
            self._send_response(message.id, error=error)
        else:
            super().handle_message(message)

    @lsp_method(types.TEXT_DOCUMENT_DID_OPEN)
    def lsp_text_document__did_open(self, params: types.DidOpenTextDocumentParams) -> None:
        self._server.documents.opened(params)

    @lsp_method(types.TEXT_DOCUMENT_DID_CHANGE)
    def lsp_text_document__did_change(self, params: types.DidChangeTextDocumentParams) -> None:
        self._server.documents.changed(params)

    @lsp_method(types.TEXT_DOCUMENT_DID_CLOSE)
    def lsp_text_document__did_close(self, params: types.DidCloseTextDocumentParams) -> None:
        self._server.documents.closed(params.text_document.uri)


class Server(LanguageServer):
    def __init__(self, configs: Configs) -> None:
        super().__init__("alnlint", __version__, protocol_cls=_Protocol)
        self.documents = Documents(self, configs)
        self.is_shut_down = False
        self.status = 0


def serve(config: Path | None, isolated: bool, baseline: str | None) -> None:
    server = Server(Configs(config, isolated, baseline))
    for add in (_add_lifecycle, _add_rechecks, _add_actions, _add_navigation, _add_highlighting):
        add(server)
    server.start_io()
    if server.status:
        raise SystemExit(server.status)


def _add_lifecycle(server: Server) -> None:
    @server.feature(types.SHUTDOWN)
    def shutdown(_: None = None) -> None:
        server.is_shut_down = True

    @server.feature(types.EXIT)
    def exit(_: None = None) -> None:
        server.status = 0 if server.is_shut_down else 1  # pygls swallows its own exit status


def _add_rechecks(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_DID_SAVE)
    def saved(params: types.DidSaveTextDocumentParams) -> None:
        server.documents.check_again(params.text_document.uri)

    @server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
    def files_changed(_: types.DidChangeWatchedFilesParams) -> None:
        server.documents.check_all_again()

    @server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)
    def settings_changed(_: types.DidChangeConfigurationParams) -> None:
        server.documents.check_all_again()


def _add_actions(server: Server) -> None:
    kinds = [actions.QUICK_FIX, actions.FIX_ALL]

    @server.feature(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions(kinds))
    async def code_actions(params: types.CodeActionParams) -> list[types.CodeAction]:
        work = partial(actions.code_actions, params=params)
        return await server.documents.with_check(params.text_document.uri, work) or []


def _add_navigation(server: Server) -> None:
    documents = server.documents

    @server.feature(types.TEXT_DOCUMENT_HOVER)
    async def hover(params: types.HoverParams) -> types.Hover | None:
        uri, position = params.text_document.uri, params.position
        parts = await documents.with_scan(uri, partial(navigation.explain_text, position=position))
        checked = await documents.checked(uri, _HOVER_PATIENCE_SECONDS)
        rules = navigation.explain_rules(checked, position) if checked else []
        return navigation.hover([*(parts or ()), *rules], server.client_capabilities)

    @server.feature(types.TEXT_DOCUMENT_DEFINITION)
    async def definition(params: types.DefinitionParams) -> types.Location | None:
        uri, work = (
            params.text_document.uri,
            partial(navigation.definition, position=params.position),
        )
        target = await documents.with_scan(uri, work)
        return types.Location(uri, target) if target else None

    @server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    async def outline(params: types.DocumentSymbolParams) -> list[types.DocumentSymbol]:
        return (await documents.outline(params.text_document.uri)).symbols

    @server.feature(types.TEXT_DOCUMENT_FOLDING_RANGE)
    async def folding(params: types.FoldingRangeParams) -> list[types.FoldingRange]:
        return (await documents.outline(params.text_document.uri)).folding_ranges


def _add_highlighting(server: Server) -> None:
    async def tokens(uri: str, span: types.Range | None) -> types.SemanticTokens:
        found = await server.documents.with_scan(uri, partial(semantic_tokens, span=span))
        return found or types.SemanticTokens([])

    @server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, LEGEND)
    async def in_range(params: types.SemanticTokensRangeParams) -> types.SemanticTokens:
        return await tokens(params.text_document.uri, params.range)

    async def from_the_start(params: types.SemanticTokensParams) -> types.SemanticTokens:
        return await tokens(params.text_document.uri, None)

    @server.feature(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        # An editor that is offered the whole text stops asking for ranges, and of a large text
        # only the start can be sent.
        about_text = params.capabilities.text_document
        wanted = about_text.semantic_tokens if about_text else None
        if not (wanted and wanted.requests.range):
            server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, LEGEND)(from_the_start)
