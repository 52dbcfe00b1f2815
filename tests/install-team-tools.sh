#!/bin/sh
# Makes sure of PostgreSQL and Redis. The tests start their own instances on free loopback ports.
set -eu

missing=""
command -v initdb >/dev/null || ls /usr/lib/postgresql/*/bin/initdb >/dev/null 2>&1 ||
    missing="postgresql"
command -v redis-server >/dev/null || missing="$missing redis-server"
[ -n "$missing" ] || exit 0

if [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
    apt-get update -qq
    # shellcheck disable=SC2086
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
else
    cat >&2 <<'END'
The team tests need PostgreSQL's initdb and redis-server.
  Debian:  sudo apt-get install postgresql redis-server
  macOS:   brew install postgresql redis
END
    exit 1
fi
