"""The open documents: their text, and the checks that keep their diagnostics current.

The event loop only routes messages. Checks and outlines, which read the whole text, run on one
thread. Highlighting and hover run on another, so that they never wait for those in a large file.
"""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from pathlib import Path
from threading import Event
from typing import TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from alnlint.errors import ConfigError, RunError
from alnlint.framework.bugs import describe_bug
from alnlint.server.buffer import Buffer
from alnlint.server.checked import BufferChecker, Checked, OutdatedError, name_of
from alnlint.server.configs import Configs, ConfigState
from alnlint.server.outline import Outline
from alnlint.server.scanned import Scanned, scan

DEBOUNCE_SECONDS = 0.3
CONFIG_POLL_SECONDS = 1.0

Answer = TypeVar("Answer")


class Document:
    """One version of an open document."""

    def __init__(self, uri: str, version: int, buffer: Buffer) -> None:
        self.uri, self.version, self.buffer = uri, version, buffer
        name = to_fs_path(uri) if uri.startswith("file:") else None
        self.path = Path(name) if name else None
        self.config_state: ConfigState | None = None  # as its check found it
        self.check: asyncio.Task[Checked | None] | None = None
        self.outdated = Event()

    @cached_property
    def scanned(self) -> Scanned | None:
        return scan(name_of(self.path), self.buffer)

    @cached_property
    def outline(self) -> Outline:
        """It has a scan of its own, because a scan serves one thread."""
        return Outline(scan(name_of(self.path), self.buffer))

    def stop_check(self) -> None:
        self.outdated.set()
        if self.check:
            self.check.cancel()


class Documents:
    def __init__(self, server: LanguageServer, configs: Configs) -> None:
        self._server, self._configs = server, configs
        self._open: dict[str, Document] = {}
        self._problems: dict[str, str | None] = {}  # by URI, what the user was last told
        self._checking, self._reading = ThreadPoolExecutor(1), ThreadPoolExecutor(1)
        self._polling: asyncio.Task[None] | None = None

    def opened(self, params: types.DidOpenTextDocumentParams) -> None:
        item, encoding = params.text_document, self._server.workspace.position_encoding
        self._put(Document(item.uri, item.version, Buffer.of(item.text, encoding or "utf-16")))
        self._polling = self._polling or asyncio.create_task(self._poll_configs())

    def changed(self, params: types.DidChangeTextDocumentParams) -> None:
        if old := self._open.get(params.text_document.uri):
            buffer = old.buffer.changed(params.content_changes)
            self._put(Document(old.uri, params.text_document.version, buffer), DEBOUNCE_SECONDS)

    def closed(self, uri: str) -> None:
        if old := self._open.pop(uri, None):
            old.stop_check()
        self._problems.pop(uri, None)
        self._server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))

    def check_again(self, uri: str) -> None:
        if old := self._open.get(uri):
            self._put(Document(uri, old.version, old.buffer))

    def check_all_again(self) -> None:
        for uri in list(self._open):
            self.check_again(uri)

    async def checked(self, uri: str, patience: float | None = None) -> Checked | None:
        """The check of the text as it is now. None if the text changes first, or time runs out."""
        asked = self._open.get(uri)
        while asked and (now := self._open.get(uri)) and now.buffer is asked.buffer and now.check:
            await asyncio.wait([now.check], timeout=patience)
            if not now.check.cancelled():  # or else the same text is being checked again
                return now.check.result() if now.check.done() else None
        return None

    async def with_check(self, uri: str, work: Callable[[Checked], Answer]) -> Answer | None:
        """For work that checks the text again."""
        asked = self._open.get(uri)
        while asked and (checked := await self.checked(uri)) and checked.buffer is asked.buffer:
            try:
                return await asyncio.wrap_future(self._checking.submit(work, checked))
            except OutdatedError:
                continue
        return None

    async def with_scan(self, uri: str, work: Callable[[Scanned], Answer]) -> Answer | None:
        if not (document := self._open.get(uri)):
            return None
        return await self._if_current(
            document, self._reading, lambda: work(document.scanned) if document.scanned else None
        )

    async def outline(self, uri: str) -> Outline:
        """It comes after the diagnostics, and so not for every key that is typed."""
        if not (document := self._open.get(uri)):
            return Outline(None)
        await self.checked(uri)
        return await self._if_current(document, self._checking, lambda: document.outline)

    async def _if_current(
        self, document: Document, thread: ThreadPoolExecutor, work: Callable[[], Answer]
    ) -> Answer:
        def answer() -> Answer:
            # During typing, requests about older versions would hold up the latest.
            now = self._open.get(document.uri)
            if not (now and now.buffer is document.buffer):
                raise JsonRpcContentModified
            return work()

        return await asyncio.wrap_future(thread.submit(answer))

    def _put(self, document: Document, delay: float = 0) -> None:
        if old := self._open.get(document.uri):
            old.stop_check()
        self._open[document.uri] = document
        document.check = asyncio.create_task(self._check_and_publish(document, delay))

    async def _check_and_publish(self, document: Document, delay: float) -> Checked | None:
        await asyncio.sleep(delay)
        checked, problem = await asyncio.wrap_future(self._checking.submit(self._check, document))
        if problem and problem not in self._problems.values():
            message = types.ShowMessageParams(types.MessageType.Error, f"alnlint: {problem}")
            self._server.window_show_message(message)
        self._problems[document.uri] = problem
        shown = [shown for _, shown in checked.diagnostics] if checked else []
        self._server.text_document_publish_diagnostics(
            types.PublishDiagnosticsParams(document.uri, shown, document.version)
        )
        return checked

    def _check(self, document: Document) -> tuple[Checked | None, str | None]:
        """Also what the user has to be told, since no diagnostics would look like a clean file."""
        document.config_state = self._configs.state(document.path)
        try:
            settings, is_excluded, problem = self._configs.for_file(document.path)
            if is_excluded:
                return None, None
            checker = BufferChecker(document.path, settings, document.outdated)
            result = checker.check(document.buffer)
            return Checked(document.uri, document.buffer, checker, result), problem
        except OutdatedError:
            return None, None
        except (ConfigError, RunError, OSError) as error:
            return None, f"{name_of(document.path)} was not checked: {error}"
        except Exception as error:
            return None, f"{name_of(document.path)} was not checked: {describe_bug(error)}"

    async def _poll_configs(self) -> None:
        while True:
            await asyncio.sleep(CONFIG_POLL_SECONDS)
            for document in list(self._open.values()):
                known = document.config_state
                now = await asyncio.to_thread(self._configs.state, document.path)
                if known not in (None, now) and self._open.get(document.uri) is document:
                    self.check_again(document.uri)
