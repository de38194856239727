#!/usr/bin/env bash
# Unpacks five Debian packages into the given folder, unless they are there, and lists their Lua files.
set -euo pipefail
folder=$(realpath "$1")

if [ ! -d "$folder/unpacked" ]; then
    cd "$folder"
    apt-get download -qq lua-penlight luarocks lua-check lua-ldoc neovim-runtime >&2
    for package in ./*.deb; do
        dpkg -x "$package" partial
    done
    mv partial unpacked
fi
find "$folder/unpacked" -type f -name '*.lua' | LC_ALL=C sort
