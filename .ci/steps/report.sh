#!/usr/bin/env bash
# Steps through a report in a real browser, with its buttons and its keys.
set -euo pipefail

if ! command -v chromium > /dev/null; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium > /dev/null
fi
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

cargo run -q --locked -p foresee-cli -- report cli/tests/textbook/expression-ll1.bnf --text 'id * id' -o "$folder/page.html"
{ echo "<script>"; cat cli/tests/step-through.js; echo "</script>"; } >> "$folder/page.html"
timeout 120 chromium --headless --no-sandbox --disable-gpu --disable-background-networking \
    --user-data-dir="$folder/profile" --dump-dom "file://$folder/page.html" 2> /dev/null > "$folder/dom"
grep -o 'data-verdict="[^"]*"' "$folder/dom"
grep -q 'data-verdict="passed"' "$folder/dom"
