"""Times the language server's answers about large buffers, as an editor waits for them.

After an edit at the top, the client asks for the outline and the colours of the last 100 lines at
once, and then hovers there. Times after an edit are the median of five, and the diagnostics include
the pause of 0.3 s. An editor's own time to load and draw the text is not included.
"""

import argparse
import asyncio
import statistics
import sys
import time
from collections.abc import Awaitable
from pathlib import Path

from inputs import MAKERS, make
from lsprotocol import types
from pygls.lsp.client import LanguageClient
from timing import heading, row

INPUTS = (
    "multiz.maf",
    "pairwise.maf",
    "epo.emf",
    "chains.chain",
    "cigars.paf",
    "reads.lyt",
    "features.tsv",
)
SCREEN_LINES = 100


class Editor:
    """Has one file open, and looks at its end, which takes the server longest to reach."""

    def __init__(self, file: Path) -> None:
        self._text = file.read_text()
        self._document = types.TextDocumentIdentifier(file.absolute().as_uri())
        self._line, self._version = self._text.count("\n") - 4, 0
        self._published: asyncio.Queue[int | None] = asyncio.Queue()
        self._client = LanguageClient("benchmark", "1")

        @self._client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        def published(params: types.PublishDiagnosticsParams) -> None:
            self._published.put_nowait(params.version)

    async def start(self) -> None:
        await self._client.start_io(sys.executable, "-m", "alnlint", "server", "--isolated")
        await self._client.initialize_async(types.InitializeParams(types.ClientCapabilities()))

    async def stop(self) -> None:
        await self._client.shutdown_async(None)
        self._client.exit(None)
        await self._client.stop()

    def open(self) -> None:
        item = types.TextDocumentItem(self._document.uri, "", self._version, self._text)
        self._client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def edit(self) -> None:
        """Types over the first character with the same one, so that the text stays sound."""
        self._version += 1
        first = types.Range(types.Position(0, 0), types.Position(0, 1))
        self._client.text_document_did_change(
            types.DidChangeTextDocumentParams(
                types.VersionedTextDocumentIdentifier(self._version, self._document.uri),
                [types.TextDocumentContentChangePartial(first, self._text[0])],
            )
        )

    async def diagnostics(self) -> None:
        while await self._published.get() != self._version:
            pass

    async def colours(self) -> None:
        top, bottom = (types.Position(max(self._line - up, 0), 0) for up in (SCREEN_LINES, 0))
        params = types.SemanticTokensRangeParams(self._document, types.Range(top, bottom))
        assert (await self._client.text_document_semantic_tokens_range_async(params)).data

    async def hover(self) -> None:
        params = types.HoverParams(self._document, types.Position(self._line, 3))
        await self._client.text_document_hover_async(params)

    async def outline(self) -> None:
        params = types.DocumentSymbolParams(self._document)
        await self._client.text_document_document_symbol_async(params)


async def seconds(answer: Awaitable[None]) -> float:
    start = time.perf_counter()
    await answer
    return time.perf_counter() - start


async def measure(file: Path, rounds: int) -> list[float]:
    editor = Editor(file)
    await editor.start()
    editor.open()
    opening, runs = await seconds(editor.diagnostics()), []
    for _ in range(rounds):
        editor.edit()
        # An editor asks for all of these at once.
        answers = (editor.outline(), editor.colours(), editor.diagnostics())
        after_edit = await asyncio.gather(*map(seconds, answers))
        runs.append([*after_edit, await seconds(editor.hover())])
    await editor.stop()
    return [opening, *map(statistics.median, zip(*runs, strict=True))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("inputs", nargs="*", default=INPUTS, help=", ".join(MAKERS))
    parser.add_argument("--folder", type=Path, default=Path("build/benchmark-inputs"))
    parser.add_argument("--megabytes", type=int, default=50)
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    size = options.megabytes * 10**6
    options.folder.mkdir(parents=True, exist_ok=True)
    heading("input", "open: diagnostics", "edit: outline", "colours", "diagnostics", "hover")
    for name in options.inputs:
        file = make(options.folder / f"{size}-{name}", MAKERS[name], size)
        row(name, *(f"{value:.2f} s" for value in asyncio.run(measure(file, options.rounds))))


if __name__ == "__main__":
    main()
