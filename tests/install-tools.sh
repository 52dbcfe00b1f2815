#!/bin/sh
# Makes sure of the programs that the tests drive: Chromium, and R to run the exported code.
set -eu

missing=""
command -v chromedriver >/dev/null || missing="chromium chromium-driver chromium-headless-shell"
command -v Rscript >/dev/null || missing="$missing r-base-core"
[ -n "$missing" ] || exit 0

if [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
    apt-get update -qq
    # shellcheck disable=SC2086
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
        $missing fonts-dejavu-core
elif ! command -v chromedriver >/dev/null; then
    cat >&2 <<'END'
The browser tests need Chromium or Chrome, and a matching chromedriver on PATH.
  Debian:  sudo apt-get install chromium chromium-driver
  Fedora:  sudo dnf install chromium chromedriver
  macOS:   brew install --cask google-chrome chromedriver
To go without them: .venv/bin/pytest --ignore tests/browser
END
    exit 1
else
    echo "R is not installed, so the tests of exported R code will be skipped." >&2
fi
