#!/usr/bin/env bash
# yacc files give Bison's trees: seeded random grammars, and those of five of Debian's source packages.
set -euo pipefail

apt-get update -qq
apt-get install -y -qq --no-upgrade bison bzip2 xz-utils
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

# The release's own source packages, which change least. Their lists stay apart from the machine's.
mkdir -p "$folder/lists/partial"
sed -e 's/^Types: deb$/Types: deb-src/' -e '/^$/q' /etc/apt/sources.list.d/debian.sources > "$folder/debian.sources"
options=(-qq -o Dir::Etc::sourcelist=/dev/null -o "Dir::Etc::sourceparts=$folder"
    -o "Dir::State::lists=$folder/lists" -o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache=
    -o APT::Sandbox::User="$(id -un)")
apt-get "${options[@]}" update
(cd "$folder" && apt-get "${options[@]}" source --download-only postgresql-15 jq mruby original-awk php8.2)
for archive in "$folder"/*.orig.tar.{gz,bz2,xz}; do
    tar -xf "$archive" -C "$folder" --wildcards '*.y'
done
files=("$folder"/*/{src/backend/parser/gram.y,src/parser.y,mrbgems/mruby-compiler/core/parse.y,awkgram.y,Zend/zend_language_parser.y})

YACC_FILES=$(printf '%s\n' "${files[@]}") cargo test --locked -p foresee-cli --test properties bison:: -- --ignored --nocapture
