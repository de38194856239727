#!/usr/bin/env bash
# Unpacks part of the JDK's sources into the given folder, unless they are there, and lists them.
set -euo pipefail
cd "$1"

if [ ! -d unpacked ]; then
    apt-get download -qq openjdk-17-source >&2
    dpkg -x ./*.deb package
    unzip -qo -d partial "$(find package -type f -name src.zip)" java.base/java/{lang,time,util}/'*'
    mv partial unpacked
fi
find "$PWD/unpacked" -type f -name '*.java' | LC_ALL=C sort
