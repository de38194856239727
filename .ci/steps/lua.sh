#!/usr/bin/env bash
# The Lua example agrees with `luac5.4 -p` on Debian's Lua files, whole and with a token deleted.
set -euo pipefail

apt-get update -qq
apt-get install -y -qq lua5.4
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

bash .ci/debian-lua.sh "$folder" > "$folder/list"
LUA_FILES="$folder/list" cargo test --release --locked -p foresee-backends --test agreement -- --ignored --nocapture
