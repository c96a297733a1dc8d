#!/bin/sh
# Installs the real readers of a format, `maf` or `chain`, unless they are there.
set -eu

missing=
case $1 in
maf)
    command -v msa_view >/dev/null || missing="$missing phast"
    command -v maffilter >/dev/null || missing="$missing maffilter"
    command -v augustus >/dev/null || missing="$missing augustus augustus-data"
    ;;
chain)
    command -v javac >/dev/null || missing="$missing default-jdk-headless"
    [ -f /usr/share/java/htsjdk.jar ] || missing="$missing libhtsjdk-java"
    Rscript -e 'library(rtracklayer)' >/dev/null 2>&1 || missing="$missing r-bioc-rtracklayer"
    ;;
esac
[ -n "$missing" ] || exit 0

if [ "$(id -u)" != 0 ] || ! command -v apt-get >/dev/null; then
    echo "Install these first. On Debian or Ubuntu: sudo apt-get install$missing" >&2
    exit 1
fi
apt-get update -qq
# shellcheck disable=SC2086
DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends $missing >/dev/null
