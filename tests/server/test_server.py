"""The language server, with a real client over standard input and output."""

import asyncio
import json
from pathlib import Path

import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient

from helpers import COMMAND, process, write

TEXT = (
    "##maf version=1\n# a\x0cb\na\ns é🐜.c1 0 5 + 90 ACGT\ns b.c 0 4 + 9 ACGT\ns c.c 0 3 + 9 ACG\n"
)
SIZE = types.Range(types.Position(3, 11), types.Position(3, 12))  # the ant takes two UTF-16 units


@pytest_lsp.fixture(config=ClientServerConfig(server_command=[*COMMAND, "server"]))
async def client(lsp_client: LanguageClient):
    await lsp_client.initialize_session(types.InitializeParams(types.ClientCapabilities()))
    yield
    await lsp_client.shutdown_session()


async def published(client):
    method = types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS
    return await asyncio.wait_for(client.wait_for_notification(method), 60)


async def opened(client, text=TEXT, name="a.maf"):
    uri = Path(name).absolute().as_uri()
    client.text_document_did_open(
        types.DidOpenTextDocumentParams(types.TextDocumentItem(uri, "maf", 1, text))
    )
    return types.TextDocumentIdentifier(uri), (await published(client)).diagnostics


async def test_diagnostics_hover_and_quick_fix(client):
    document, (size, ragged) = await opened(client)
    assert (size.code, size.range) == ("MAF201", SIZE)
    assert ragged.related_information[0].location.range.start.line == 3

    hover = await client.text_document_hover_async(types.HoverParams(document, SIZE.start))
    assert "number of bases in its text" in hover.contents.value
    assert (
        await client.text_document_hover_async(types.HoverParams(document, types.Position(0, 0)))
        is None
    )

    request = types.CodeActionParams(document, SIZE, types.CodeActionContext([]))
    (action,) = await client.text_document_code_action_async(request)
    assert list(action.edit.changes[document.uri]) == [types.TextEdit(SIZE, "4")]


async def test_changes_are_debounced_and_closing_clears(client):
    document, _ = await opened(client)
    for version, text in enumerate([TEXT + "x\n", TEXT + "xy\n", TEXT.replace("0 5", "0 4")], 2):
        change = types.TextDocumentContentChangeWholeDocument(text)
        identifier = types.VersionedTextDocumentIdentifier(version, document.uri)
        client.text_document_did_change(types.DidChangeTextDocumentParams(identifier, [change]))
    latest = await published(client)
    assert (latest.version, [d.code for d in latest.diagnostics]) == (4, ["MAF202"])
    client.text_document_did_close(types.DidCloseTextDocumentParams(document))
    assert not (await published(client)).diagnostics


async def test_the_project_s_config_is_read_on_save(client):
    document, _ = await opened(client)
    write({"alnlint.toml": 'ignore = ["ragged-row", "MAF201"]'})
    client.text_document_did_save(types.DidSaveTextDocumentParams(document))
    assert not (await published(client)).diagnostics
    write({"alnlint.toml": "ignor = []"})
    client.text_document_did_save(types.DidSaveTextDocumentParams(document))
    assert len((await published(client)).diagnostics) == 2
    assert "did you mean 'ignore'" in client.messages[0].message


async def test_an_unrelated_table_is_left_alone(client):
    assert not (await opened(client, "gene\tcount\nwing\t3\n", "counts.tsv"))[1]


def test_a_session_ends_with_status_0():
    messages = [
        {"id": 1, "method": "initialize", "params": {"capabilities": {}}},
        {"id": 2, "method": "shutdown"},
        {"method": "exit"},
    ]
    bodies = [json.dumps({"jsonrpc": "2.0", **message}) for message in messages]
    session = "".join(f"Content-Length: {len(body)}\r\n\r\n{body}" for body in bodies)
    run = process("server", input=session.encode())
    assert (run.status, run.err) == (0, "")
