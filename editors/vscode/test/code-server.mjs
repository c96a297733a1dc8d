// Runs code-server with the built extension, and Chromium to look at it. Both keep to 127.0.0.1.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const REPOSITORY = fileURLToPath(new URL("../../..", import.meta.url));
const ENTRY = join(REPOSITORY, "build/code-server/node_modules/code-server/out/node/entry.js");
const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "editor.minimap.enabled": false,
  "files.autoSave": "off",
  "git.enabled": false,
  "extensions.autoCheckUpdates": false,
  "telemetry.telemetryLevel": "off",
  "security.workspace.trust.startupPrompt": "never",
};
const SEARCHED = process.env.PATH.split(delimiter);

function findChromium() {
  const onPath = SEARCHED.map((folder) => join(folder, "chromium")).find(existsSync);
  const program = process.env.CHROMIUM ?? onPath;
  if (!program) {
    throw new Error("chromium is not on PATH; install it, or set CHROMIUM to the browser's path");
  }
  return program;
}

export function write(folder, files, mode = 0o644) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content, { mode });
  }
}

async function addressOf(server) {
  for await (const line of createInterface(server.stdout)) {
    const address = line.match(/listening on (http:\/\/127\.0\.0\.1:\d+)/);
    if (address) {
      server.stdout.resume();
      return address[1];
    }
  }
  throw new Error("code-server ended before it listened");
}

export async function startEditor({ trustEverything }) {
  const executablePath = findChromium();
  const home = mkdtempSync(join(tmpdir(), "alnlint-"));
  write(home, { "data/User/settings.json": JSON.stringify(SETTINGS) });
  const env = {
    HOME: home,
    PATH: SEARCHED.filter((folder) => !existsSync(join(folder, "alnlint"))).join(delimiter),
    EXTENSIONS_GALLERY: "{}",
  };
  const common = [ENTRY, "--user-data-dir", join(home, "data")];
  const vsix = join(REPOSITORY, "dist/alnlint.vsix");
  execFileSync(process.execPath, [...common, "--install-extension", vsix], { env });
  const flags = [
    ...["--bind-addr", "127.0.0.1:0", "--auth", "none"],
    ...["--disable-telemetry", "--disable-update-check", "--disable-proxy"],
    ...(trustEverything ? ["--disable-workspace-trust"] : []),
  ];
  // In a process group of its own, so that its extension hosts end with it.
  const options = { env, detached: true, stdio: ["ignore", "pipe", "ignore"] };
  const server = spawn(process.execPath, [...common, ...flags], options);
  const endServer = () => process.kill(-server.pid, "SIGKILL");
  process.on("exit", endServer);
  const address = await addressOf(server);
  const browser = await chromium.launch({
    executablePath,
    args: ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });

  return {
    newFolder: () => mkdtempSync(join(home, "project-")),

    async open(folder, name) {
      const page = await browser.newPage({ viewport: { width: 1100, height: 620 } });
      page.setDefaultTimeout(60_000);
      await page.route(
        (url) => url.origin !== address,
        (route) => route.abort(),
      );
      await page.goto(`${address}/?folder=${encodeURIComponent(folder)}`);
      await page.getByRole("treeitem", { name }).click();
      await page.locator(".view-line").first().waitFor();
      return page;
    },

    async stop() {
      await browser.close();
      process.off("exit", endServer);
      endServer();
      await once(server, "exit");
      rmSync(home, { recursive: true, maxRetries: 5 });
    },
  };
}
