#!/usr/bin/env bash
# Installs code-server from npm into the given folder, for the end-to-end test.
# Its own install script builds and downloads more than the test needs, so the steps are spelt out.
set -euo pipefail
mkdir -p "$1"
cd "$1"

options=(--ignore-scripts --omit=dev --no-audit --no-fund --loglevel=error)
echo '{"private": true}' > package.json
npm install "${options[@]}" code-server@4.100.3
vscode=$PWD/node_modules/code-server/lib/vscode
(cd "$vscode" && npm install "${options[@]}")
(cd "$vscode/extensions" && npm install "${options[@]}")

# The native modules are built against the headers of the Node that is installed.
npm_config_nodedir=$(node -p 'path.resolve(process.execPath, "../..")')
export npm_config_nodedir npm_config_build_from_source=true
(cd "$vscode" && npm rebuild native-watchdog @vscode/spdlog)
npm rebuild argon2
