#!/bin/sh
# Makes sure of PostgreSQL, Redis and nginx. The tests start their own on free loopback ports.
set -eu

missing=""
command -v initdb >/dev/null || ls /usr/lib/postgresql/*/bin/initdb >/dev/null 2>&1 ||
    missing="postgresql"
command -v redis-server >/dev/null || missing="$missing redis-server"
command -v nginx >/dev/null || [ -x /usr/sbin/nginx ] || missing="$missing nginx"
command -v openssl >/dev/null || missing="$missing openssl"
[ -n "$missing" ] || exit 0

if [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
    apt-get update -qq
    # shellcheck disable=SC2086
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
else
    cat >&2 <<'END'
The team tests need PostgreSQL's initdb, redis-server, nginx and openssl.
  Debian:  sudo apt-get install postgresql redis-server nginx openssl
  macOS:   brew install postgresql redis nginx
END
    exit 1
fi
