#!/bin/sh
# Installs the programs that `make test-readers` runs, unless they are on PATH.
set -eu

missing=
command -v msa_view >/dev/null || missing="$missing phast"
command -v maffilter >/dev/null || missing="$missing maffilter"
command -v augustus >/dev/null || missing="$missing augustus augustus-data"
[ -n "$missing" ] || exit 0

if [ "$(id -u)" != 0 ] || ! command -v apt-get >/dev/null; then
    echo "Install these first. On Debian or Ubuntu: sudo apt-get install$missing" >&2
    exit 1
fi
apt-get update -qq
# shellcheck disable=SC2086
DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends $missing >/dev/null
