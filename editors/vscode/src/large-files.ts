// VS Code keeps the text of a very large file from extensions. The file would then look clean.

import * as path from "node:path";
import * as vscode from "vscode";

/** An entry of `contributes.languages` in package.json. */
export interface Language {
  id: string;
  extensions: string[];
  filenamePatterns?: string[];
}

const MOST_MEBIBYTES = 50;

/** Says once for each such file that it is not checked. */
export function warnOfLargeFiles(languages: Language[]): vscode.Disposable {
  const warned = new Set<string>();
  const warnOfActiveTab = async () => {
    const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
    if (!(input instanceof vscode.TabInputText)) {
      return;
    }
    const file = input.uri.fsPath;
    const name = path.basename(file).toLowerCase();
    const isOurs = languages.some((language) => claims(language, name));
    if (isOurs && (await isTooLarge(input.uri)) && !warned.has(file)) {
      warned.add(file);
      vscode.window.showWarningMessage(
        "This file is not checked, because VS Code gives extensions no file of more than " +
          `${MOST_MEBIBYTES} MiB. Run alnlint check on it in a terminal.`,
      );
    }
  };
  warnOfActiveTab();
  return vscode.window.tabGroups.onDidChangeTabs(warnOfActiveTab);
}

function claims({ extensions, filenamePatterns = [] }: Language, name: string): boolean {
  const asRegExp = (pattern: string) => pattern.replaceAll(".", "\\.").replaceAll("*", ".*");
  return (
    extensions.some((extension) => name.endsWith(extension)) ||
    filenamePatterns.some((pattern) => new RegExp(`^${asRegExp(pattern)}$`).test(name))
  );
}

async function isTooLarge(uri: vscode.Uri): Promise<boolean> {
  try {
    return (await vscode.workspace.fs.stat(uri)).size > MOST_MEBIBYTES * 2 ** 20;
  } catch {
    return false; // not saved yet, or deleted
  }
}
