// Starts `alnlint server` for the languages of package.json. The server does everything else.

import { homedir } from "node:os";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { type Language, warnOfLargeFiles } from "./large-files";
import { findProgram, tryServer } from "./program";

const SETTING = "alnlint.path";
const RESTART = "alnlint.restart";

let client: LanguageClient | undefined;
// Starts and stops wait for each other, so that two servers never run at once.
let lastChange = Promise.resolve();

export function activate(context: vscode.ExtensionContext): void {
  const languages: Language[] = context.extension.packageJSON.contributes.languages;
  const output = vscode.window.createOutputChannel("alnlint");
  const restart = () => {
    lastChange = lastChange
      .then(stop)
      .then(() => start(languages, output))
      .catch((error) => output.appendLine(String(error)));
    return lastChange;
  };
  context.subscriptions.push(
    output,
    warnOfLargeFiles(languages),
    vscode.commands.registerCommand(RESTART, restart),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeWorkspaceFolders(restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration(SETTING)) {
        restart();
      }
    }),
  );
  restart();
}

export function deactivate(): Promise<void> {
  return lastChange.then(stop);
}

async function start(languages: Language[], output: vscode.OutputChannel): Promise<void> {
  const { isTrusted, workspaceFolders = [] } = vscode.workspace;
  const folders = workspaceFolders.map((folder) => folder.uri.fsPath);
  const setting = vscode.workspace.getConfiguration().get(SETTING, "").trim();
  const found = findProgram({ setting, folders, isTrusted, searchPath: process.env.PATH ?? "" });
  if ("problem" in found) {
    return report(found.problem, output);
  }
  // Python can import from the current folder, so an untrusted one is never made current.
  const cwd = (isTrusted && folders[0]) || homedir();
  const problem = await tryServer(found.program, cwd);
  if (problem) {
    return report(problem, output);
  }
  output.appendLine(`Running ${found.program} server`);
  const documentSelector = languages.flatMap(({ id }) =>
    ["file", "untitled"].map((scheme) => ({ scheme, language: id })),
  );
  client = new LanguageClient(
    "alnlint",
    { command: found.program, args: ["server"], options: { cwd } },
    { documentSelector, outputChannel: output },
  );
  await client.start();
}

async function stop(): Promise<void> {
  const stopping = client;
  client = undefined;
  // Stopping fails if the server has already died, which must not prevent the next start.
  await stopping?.dispose().catch(() => undefined);
}

function report(problem: string, output: vscode.OutputChannel): void {
  output.appendLine(problem);
  // A notification turns [text](target) into a link, and a path may be spelt that way.
  const text = problem.replaceAll("](", "] (");
  vscode.window.showErrorMessage(text, "Try Again", "Open Setting").then((choice) => {
    if (choice === "Try Again") {
      vscode.commands.executeCommand(RESTART);
    } else if (choice) {
      vscode.commands.executeCommand("workbench.action.openSettings", SETTING);
    }
  });
}
