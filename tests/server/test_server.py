"""The language server, with a real client over standard input and output."""

import asyncio
import gzip
import json
from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient

from alnlint.config.files import NAMES
from helpers import COMMAND, MAF, process, write

TEXT = (
    "##maf version=1\n# a\x0cb\na\ns é🐜.c1 0 5 + 90 ACGT\ns b.c 0 4 + 9 ACGT\ns c.c 0 3 + 9 ACG\n"
)
SIZE = types.Range(types.Position(3, 11), types.Position(3, 12))  # the ant takes two UTF-16 units
EVERYTHING = types.Range(types.Position(0, 0), types.Position(999, 0))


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


def change(client, document, version, *changes):
    identifier = types.VersionedTextDocumentIdentifier(version, document.uri)
    client.text_document_did_change(types.DidChangeTextDocumentParams(identifier, changes))


async def actions(client, document, span, only=None):
    request = types.CodeActionParams(document, span, types.CodeActionContext([], only))
    return await client.text_document_code_action_async(request)


async def hover(client, document, line, character):
    request = types.HoverParams(document, types.Position(line, character))
    answer = await client.text_document_hover_async(request)
    return answer and answer.contents.value


async def test_diagnostics_hover_and_quick_fix(client):
    document, (size, ragged) = await opened(client)
    assert (size.code, size.range) == ("MAF201", SIZE)
    assert ragged.related_information[0].location.range.start.line == 3

    text = await hover(client, document, 3, 11)
    assert text.startswith("**size**") and "MAF201" in text
    assert await hover(client, document, 1, 0) is None

    fix, suppression = await actions(client, document, SIZE)
    assert list(fix.edit.changes[document.uri]) == [types.TextEdit(SIZE, "4")]
    assert suppression.title == "size-mismatch: suppress on this line"

    change(client, document, 2, types.TextDocumentContentChangePartial(SIZE, "4"))
    assert [found.code for found in (await published(client)).diagnostics] == ["MAF202"]


async def test_changes_are_debounced_and_closing_clears(client):
    document, _ = await opened(client)
    for version, text in enumerate([TEXT + "x\n", TEXT + "xy\n", TEXT.replace("0 5", "0 4")], 2):
        change(client, document, version, types.TextDocumentContentChangeWholeDocument(text))
    latest = await published(client)
    assert (latest.version, [d.code for d in latest.diagnostics]) == (4, ["MAF202"])
    client.text_document_did_close(types.DidCloseTextDocumentParams(document))
    assert not (await published(client)).diagnostics
    assert await hover(client, document, 3, 11) is None


async def test_open_buffers_follow_the_config(client):
    """The configs lie above the buffer's folder, and the editor tells of no change."""
    await opened(client, name="data/a.maf")
    for name in NAMES:
        write({name: '[tool.alnlint]\nignore = ["ragged-row", "MAF201"]'})
        assert not (await published(client)).diagnostics
        Path(name).unlink()
        assert len((await published(client)).diagnostics) == 2


async def test_open_buffers_follow_the_baseline(client):
    write({"a.maf": TEXT, "alnlint.toml": 'baseline = "known.json"'})
    process("check", "--write-baseline", "known.json", "--ignore", "MAF201", "a.maf")
    _, diagnostics = await opened(client, TEXT.replace("\na\n", "\n\n\na\n"))
    assert [found.code for found in diagnostics] == ["MAF201"]
    assert process("check", "--write-baseline", "known.json", "a.maf").status == 0
    assert not (await published(client)).diagnostics


async def test_a_broken_config_is_reported_once_and_the_defaults_apply(client):
    write({"alnlint.toml": "ignor = []"})
    document, diagnostics = await opened(client)
    client.text_document_did_save(types.DidSaveTextDocumentParams(document))
    assert len(diagnostics) == len((await published(client)).diagnostics) == 2
    (message,) = client.messages
    assert "did you mean 'ignore'" in message.message


async def test_only_the_kinds_of_action_that_are_asked_for(client):
    document, _ = await opened(client, MAF.decode().replace("score=97", "97"))
    quick, everything = "quickfix", "source.fixAll.alnlint"
    for only, kinds in [
        (None, {quick, everything}),
        (["quickfix"], {quick}),
        (["source"], {everything}),
        (["source.fixAll"], {everything}),
        (["source.fix", "refactor", "source.fixAll.other"], set()),
    ]:
        found = await actions(client, document, EVERYTHING, only)
        assert {action.kind for action in found} == kinds


async def test_highlighting_outline_and_folding(client):
    document, _ = await opened(client, MAF.decode())
    in_range = types.SemanticTokensRangeParams(document, EVERYTHING)
    tokens = await client.text_document_semantic_tokens_range_async(in_range)
    whole = await client.text_document_semantic_tokens_full_async(
        types.SemanticTokensParams(document)
    )
    assert tokens.data and tokens.data == whole.data
    symbols = await client.text_document_document_symbol_async(types.DocumentSymbolParams(document))
    folds = await client.text_document_folding_range_async(types.FoldingRangeParams(document))
    assert symbols[0].name == "ant.chr1:101-112"
    assert [(fold.start_line, fold.end_line) for fold in folds] == [(3, 9), (11, 16), (18, 23)]


async def test_the_outline_gives_way_to_diagnostics(client):
    document, _ = await opened(client, MAF.decode())
    change(client, document, 2, types.TextDocumentContentChangeWholeDocument(TEXT))
    (block,) = await client.text_document_document_symbol_async(
        types.DocumentSymbolParams(document)
    )
    assert block.detail == "3 rows"
    assert len(client.diagnostics[document.uri]) == 2


async def test_files_of_other_kinds(client):
    assert not (await opened(client, "gene\tcount\nwing\t3\n", "counts.tsv"))[1]

    table = "Hugo_Symbol\tChromosome\tTumor_Sample_Barcode\na\t1\ts1\ns\t2\ts2\n"
    document, (only,) = await opened(client, table, "mutations.maf")
    assert "Mutation Annotation Format" in only.message
    in_range = types.SemanticTokensRangeParams(document, EVERYTHING)
    assert not (await client.text_document_semantic_tokens_range_async(in_range)).data
    assert not await client.text_document_folding_range_async(types.FoldingRangeParams(document))
    assert not await actions(client, document, EVERYTHING)


async def test_the_unpacked_buffer_of_a_compressed_file(client):
    write({"a.maf.gz": gzip.compress(MAF)})
    assert not (await opened(client, MAF.decode(), "a.maf.gz"))[1]
    write({"b.maf.gz": gzip.compress(TEXT.encode())})
    assert len((await opened(client, TEXT, "b.maf.gz"))[1]) == 2


def exchange(*messages, flags=()):
    initialize = {"id": 1, "method": "initialize", "params": {"capabilities": {}}}
    messages = [initialize, *messages, {"method": "exit"}]
    bodies = [json.dumps({"jsonrpc": "2.0", **message}) for message in messages]
    text = "".join(f"Content-Length: {len(body)}\r\n\r\n{body}" for body in bodies)
    return process("server", *flags, input=text.encode())


@pytest.mark.parametrize(("shutdown", "status"), [([{"id": 2, "method": "shutdown"}], 0), ([], 1)])
def test_the_exit_status_says_whether_shutdown_came_first(shutdown, status):
    run = exchange(*shutdown, flags=["--stdio", "--clientProcessId=7"])
    assert (run.status, run.err) == (status, "")


def test_a_request_after_shutdown_is_refused():
    late = {"textDocument": {"uri": "file:///a.maf"}}
    run = exchange(
        {"id": 2, "method": "shutdown"},
        {"id": 3, "method": "textDocument/foldingRange", "params": late},
    )
    last = json.loads(run.out.rpartition("\n")[2])
    assert (last["id"], last["error"]["code"]) == (3, types.ErrorCodes.InvalidRequest)


@pytest_lsp.fixture(config=ClientServerConfig(server_command=[*COMMAND, "server"]))
async def plain_client(lsp_client: LanguageClient):
    hover = types.HoverClientCapabilities(content_format=[types.MarkupKind.PlainText])
    wishes = types.ClientCapabilities(
        text_document=types.TextDocumentClientCapabilities(hover=hover)
    )
    await lsp_client.initialize_session(types.InitializeParams(wishes))
    yield
    await lsp_client.shutdown_session()


async def test_a_hover_is_plain_text_for_a_client_that_prefers_it(plain_client):
    document, _ = await opened(plain_client)
    hover = await plain_client.text_document_hover_async(types.HoverParams(document, SIZE.start))
    assert hover.contents.kind == types.MarkupKind.PlainText
    assert "size-mismatch" in hover.contents.value
    assert "**" not in hover.contents.value and "```" not in hover.contents.value
