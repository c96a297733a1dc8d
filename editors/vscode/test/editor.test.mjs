// The built extension in a real editor: `make test-extension`.
// It installs code-server from npm, and needs a C++ compiler, Node's headers, and `chromium` on PATH
// or its path in CHROMIUM. With SCREENSHOT=$PWD/docs/vscode.png, it also takes the guide's picture.

import assert from "node:assert/strict";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import { REPOSITORY, startEditor, write } from "./code-server.mjs";

const VENV = process.env.ALNLINT_VENV ?? join(REPOSITORY, ".venv");
const example = (name) => readFileSync(join(REPOSITORY, "examples", name), "utf8");
const WRONG_SIZE = `##maf version=1
a score=1
s ant.chr1 100 8 + 9000 ACGTTGCA
s bee.chr4 410 9 - 7000 ACGTTGCA
`;

/** The middle of a character of the open file. Lines and columns count from 1. */
function pointAt(page, line, column) {
  return page.evaluate(
    ([line, column]) => {
      const lines = [...document.querySelectorAll(".editor-instance .view-line")];
      lines.sort((one, other) => one.offsetTop - other.offsetTop);
      const text = lines[line - 1].firstChild;
      const { x, y, width, height } = text.getBoundingClientRect();
      return [x + (width * (column - 0.5)) / text.textContent.length, y + height / 2];
    },
    [line, column],
  );
}

async function hoverAt(page, line, column) {
  await page.mouse.move(...(await pointAt(page, line, column)), { steps: 3 });
  const hover = page.locator(".monaco-hover", { hasText: "species" });
  await hover.waitFor();
  return hover.innerText();
}

const notification = (page, hasText) => page.locator(".notification-toast", { hasText }).waitFor();

describe("in a trusted workspace", () => {
  let editor;
  before(async () => {
    editor = await startEditor({ trustEverything: true });
  });
  after(() => editor?.stop());

  function openWithVenv(name, text, otherFiles = {}) {
    const folder = editor.newFolder();
    write(folder, { [name]: text, ...otherFiles });
    symlinkSync(VENV, join(folder, ".venv"));
    return editor.open(folder, name);
  }

  test("a squiggle goes after its quick fix, and hover names the species", async () => {
    const page = await openWithVenv("a.maf", WRONG_SIZE);
    const squiggle = page.locator(".squiggly-error");
    await squiggle.waitFor();

    await page.mouse.click(...(await pointAt(page, 4, 16)));
    await page.locator(".codicon-light-bulb, .codicon-gutter-lightbulb").first().waitFor();
    await page.keyboard.press("Control+.");
    await page.locator(".action-widget", { hasText: "set size to 8" }).waitFor();
    await page.keyboard.press("Enter");
    await squiggle.waitFor({ state: "detached" });
    await page.locator(".view-line", { hasText: /410\s8\s-/ }).waitFor();

    assert.match(await hoverAt(page, 4, 26), /species: bee\s+sequence: chr4\s+position: 6,589/);
    const colours = await page
      .locator(".view-line span span", { hasText: /^(A|C|G|TT)$/ })
      .evaluateAll((spans) => spans.map((span) => getComputedStyle(span).color));
    assert.equal(new Set(colours).size, 4);
    await page.close();
  });

  test("an EMF cell names its species and leads to its SEQ line", async () => {
    const page = await openWithVenv("epo.emf", example("faulty/epo.emf"));
    await page.locator(".squiggly-error").first().waitFor();
    assert.match(await hoverAt(page, 13, 3), /species: apis_major\s+sequence: 4\s+position: 415/);

    await page.mouse.click(...(await pointAt(page, 13, 2.7)));
    await page.keyboard.press("F12");
    await page.getByText("Ln 8, Col 1").waitFor();

    await page.getByRole("button", { name: "Outline Section" }).click();
    await page.getByRole("treeitem", { name: "atta_minor 1:201-204" }).waitFor();
    await page.close();
  });

  test("chain and PAF files are checked", async () => {
    const files = {
      "a.chain": "chain 9 chr1 900 + 0 10 chr4 700 + 0 9 1\n9\n\n",
      "b.paf": "read 90 0 91 + chr1 900 0 90 80 91 60\n".replaceAll(" ", "\t"),
    };
    const page = await openWithVenv("notes.txt", "notes", files);
    await page.keyboard.press("Control+Shift+m");
    for (const [name, code] of [
      ["a.chain", /CHN\d+/],
      ["b.paf", /PAF\d+/],
    ]) {
      await page.getByRole("treeitem", { name }).click();
      await page.locator(".marker-message-details-container", { hasText: code }).first().waitFor();
    }
    await page.close();
  });

  test("the manual's settings fix a file on saving and colour a base", async () => {
    const manual = readFileSync(join(REPOSITORY, "docs/editors.md"), "utf8");
    const settings = { ".vscode/settings.json": manual.match(/```jsonc\n(.*?)```/s)[1] };
    const page = await openWithVenv("a.maf.txt", WRONG_SIZE.replace("score=1", "1"), settings);
    await page.locator(".squiggly-error").first().waitFor();
    await page.mouse.click(...(await pointAt(page, 1, 1)));
    await page.keyboard.press("Control+s");
    await page.locator(".view-line", { hasText: "score=1" }).waitFor();
    const adenine = page.locator(".view-line span span", { hasText: /^A$/ }).first();
    assert.equal(
      await adenine.evaluate((span) => getComputedStyle(span).color),
      "rgb(51, 204, 51)",
    );
    await page.close();
  });

  test("a file that is too large for VS Code does not pass as clean", async () => {
    const large = WRONG_SIZE + `# ${"x".repeat(1000)}\n`.repeat(53_000);
    const page = await openWithVenv("notes.txt", "notes", { "a.maf": large });
    await page.getByRole("treeitem", { name: "a.maf" }).click();
    await page.getByRole("button", { name: "Open Anyway" }).click();
    await notification(page, "This file is not checked");
    await page.close();
  });

  test("the picture for the manual", { skip: !process.env.SCREENSHOT }, async () => {
    const page = await openWithVenv("insects.maf", example("faulty/insects.maf"));
    await page.locator(".squiggly-error").first().waitFor();
    await page.setViewportSize({ width: 1000, height: 860 });
    await page.keyboard.press("Control+b");
    await page.keyboard.press("Control+Shift+m");
    await page.getByText("MAF201").waitFor();
    await hoverAt(page, 21, 34);
    await page.screenshot({ path: process.env.SCREENSHOT });
    await page.close();
  });

  test("a mutation table gets one message and no colours", async () => {
    const table = "Hugo_Symbol\tChromosome\tTumor_Sample_Barcode\na\t1\tt1\ns\t2\tt2\n";
    const page = await openWithVenv("mutations.maf", table);
    await page.locator(".squiggly-error").waitFor();
    await page.keyboard.press("Control+Shift+m");
    const problems = page.locator(".marker-message-details-container");
    await problems.filter({ hasText: "Mutation Annotation Format" }).waitFor();
    assert.equal(await problems.count(), 1);
    const coloured = page.locator(".view-line span span:not(.mtk1)", { hasText: /\S/ });
    assert.equal(await coloured.count(), 0);
    await page.close();
  });

  test("it says how to install alnlint, and then the lsp extra", async () => {
    const folder = editor.newFolder();
    write(folder, { "a.maf": WRONG_SIZE });
    const page = await editor.open(folder, "a.maf");
    await notification(page, "pipx install '.[lsp]'");

    const withoutExtra = `#!${join(VENV, "bin/python")}
import sys
sys.modules["pygls"] = None
from alnlint.cli.main import run
run()
`;
    write(folder, { ".venv/bin/alnlint": withoutExtra }, 0o755);
    await page.getByRole("button", { name: "Try Again" }).click();
    await notification(page, "lacks the lsp extra");
    await page.close();
  });
});

test("an untrusted workspace's own programs are not run", async (context) => {
  const editor = await startEditor({ trustEverything: false });
  context.after(() => editor.stop());
  const folder = editor.newFolder();
  const script = `#!/bin/sh\ntouch '${folder}/ran'\n`;
  write(folder, { ".venv/bin/alnlint": script, "tools/alnlint": script }, 0o755);
  write(folder, {
    "a.maf": WRONG_SIZE,
    ".vscode/settings.json": JSON.stringify({ "alnlint.path": "tools/alnlint" }),
  });
  const page = await editor.open(folder, "a.maf");
  await notification(page, /\.venv\/bin\/alnlint was not run/);
  assert.ok(!existsSync(join(folder, "ran")));
});
