// Finds the alnlint program, and tries whether its server starts. Nothing here needs VS Code.

import { execFile } from "node:child_process";
import { accessSync, constants, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";

export interface Search {
  /** The setting `alnlint.path`, or an empty string. */
  setting: string;
  folders: string[];
  isTrusted: boolean;
  /** The environment's PATH. */
  searchPath: string;
}

export type Found = { program: string } | { problem: string };

const IS_WINDOWS = process.platform === "win32";
const SUFFIX = IS_WINDOWS ? ".exe" : "";
const IN_VENV = path.join(".venv", IS_WINDOWS ? "Scripts" : "bin", `alnlint${SUFFIX}`);
const TRIAL_MILLISECONDS = 60_000;

export function findProgram(search: Search): Found {
  const existing = candidates(search).filter(isProgram);
  const program = existing.find((file) => search.isTrusted || !isInAny(search.folders, file));
  if (program) {
    return { program };
  }
  if (existing.length > 0) {
    return {
      problem:
        `${existing[0]} was not run, because it lies in a workspace that is not trusted. ` +
        "Trust the workspace, or install alnlint outside it.",
    };
  }
  if (search.setting) {
    return { problem: `The setting alnlint.path names ${search.setting}, which is not a program.` };
  }
  return {
    problem:
      "alnlint was not found in the workspace's .venv or on PATH. To install it, run " +
      "pipx install '.[lsp]' in a clone of its repository. If it is installed, set alnlint.path.",
  };
}

/** What is wrong, if the program's server does not start and stop cleanly. */
export function tryServer(program: string, cwd: string): Promise<string | undefined> {
  return new Promise((resolve) => {
    const options = { cwd, timeout: TRIAL_MILLISECONDS };
    const child = execFile(program, ["server"], options, (error, _stdout, stderr) => {
      if (!error) {
        resolve(undefined);
      } else if (stderr.includes("`lsp`")) {
        resolve(
          `${program} lacks the lsp extra. In a clone of alnlint's repository, run ` +
            "pip install '.[lsp]' in that environment, or pipx install --force '.[lsp]'.",
        );
      } else {
        resolve(`${program} did not start: ${stderr.trim().split("\n").at(-1) || error.message}`);
      }
    });
    child.stdin?.end();
  });
}

function candidates({ setting, folders, searchPath }: Search): string[] {
  // A relative entry of PATH would mean whichever folder happens to be the current one.
  const searched = searchPath.split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  const under = (parents: string[], name: string) => parents.map((at) => path.join(at, name));
  if (!setting) {
    return [...under(folders, IN_VENV), ...under(searched, `alnlint${SUFFIX}`)];
  }
  const expanded = setting.replace(/^~(?=[/\\])/, () => homedir());
  const name = path.extname(expanded) ? expanded : expanded + SUFFIX;
  if (path.isAbsolute(name)) {
    return [name];
  }
  return under(path.basename(name) === name ? searched : folders, name);
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** A link counts both where it lies and where it leads. */
function isInAny(folders: string[], file: string): boolean {
  const places = [file, real(path.dirname(file)), real(file)];
  return [...folders, ...folders.map(real)].some((folder) =>
    places.some((place) => {
      const relative = path.relative(folder, place);
      return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
    }),
  );
}

function real(file: string): string {
  try {
    return realpathSync.native(file);
  } catch {
    return file;
  }
}
