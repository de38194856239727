#!/usr/bin/env bash
# Seven languages' grammars, as their manuals print them, are accepted with `#![ordered]` alone.
# Each takes its sample in tests/manuals, and refuses it with a bracket too many.
set -euo pipefail
manuals=${MANUALS:-../shared/manuals}
cargo build --locked -p foresee-cli
foresee=${CARGO_TARGET_DIR:-target}/debug/foresee
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

for language in c graphql java proto3 python sql xpath; do
    grammar=$folder/$language.foresee
    sample=tests/manuals/$language.txt
    { echo '#![ordered]'; cat "$manuals/$language.foresee"; } > "$grammar"
    "$foresee" check "$grammar" > "$folder/log" 2>&1 || { cat "$folder/log"; exit 1; }
    "$foresee" parse "$grammar" "$sample" > "$folder/log" 2>&1 || { cat "$folder/log"; exit 1; }
    status=0
    { cat "$sample"; echo ')'; } | "$foresee" parse "$grammar" - > /dev/null 2>&1 || status=$?
    [ "$status" = 1 ] || { echo "$language: a broken sample exits with $status"; exit 1; }
    echo "$language is accepted, and judges its sample"
done
