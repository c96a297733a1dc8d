// Which program the extension runs, and what it says when there is none.

import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { findProgram, tryServer } from "../out/program.mjs";

const root = mkdtempSync(join(tmpdir(), "alnlint-"));
after(() => rmSync(root, { recursive: true }));

function script(name, body = "") {
  const file = join(root, name);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  return file;
}

const inVenv = script("project/.venv/bin/alnlint");
const inTools = script("project/tools/alnlint");
const onPath = script("project-tools/alnlint");
const folders = [join(root, "project")];
const find = (search) =>
  findProgram({ setting: "", folders, isTrusted: true, searchPath: dirname(onPath), ...search });

test("the setting comes first, then the workspace's .venv, then PATH", () => {
  assert.deepEqual(find({ setting: inTools }), { program: inTools });
  assert.deepEqual(find({ setting: "tools/alnlint" }), { program: inTools });
  assert.deepEqual(find({ setting: "alnlint" }), { program: onPath });
  assert.deepEqual(find({}), { program: inVenv });
  assert.deepEqual(find({ folders: [] }), { program: onPath });
});

test("a missing program is explained, and a wrong setting is not passed over", () => {
  assert.match(find({ folders: [], searchPath: "" }).problem, /pipx install '\.\[lsp\]'/);
  assert.match(find({ setting: "tools/other" }).problem, /alnlint\.path names tools\/other/);
});

test("nothing in an untrusted workspace is chosen", () => {
  const link = join(root, "link");
  symlinkSync(dirname(inTools), link);
  assert.deepEqual(find({ isTrusted: false }), { program: onPath });
  for (const search of [
    { searchPath: "" },
    { searchPath: dirname(inTools) },
    { searchPath: link },
    { setting: inTools },
    { setting: "tools/alnlint" },
  ]) {
    assert.match(find({ isTrusted: false, ...search }).problem, /not trusted/);
  }
});

test("a server that does not start is explained", async () => {
  assert.equal(await tryServer(script("sound", "cat"), root), undefined);
  const broken = script("broken", "echo first >&2; echo last >&2; exit 1");
  assert.equal(await tryServer(broken, root), `${broken} did not start: last`);
});
