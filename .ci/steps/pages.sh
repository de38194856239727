#!/usr/bin/env bash
# Lints and type-checks the pages' scripts, builds the static workbench, and uses it, `foresee play` and a
# report in Chromium and Firefox.
set -euo pipefail

for program in chromium firefox-esr npm; do
    if ! command -v "$program" > /dev/null; then
        apt-get update -qq
        DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$program" > /dev/null
    fi
done
npm ci --silent --prefix .ci/pages
.ci/pages/node_modules/.bin/eslint --config .ci/pages/eslint.config.js --max-warnings 0 workbench/page .ci/pages/*.js
.ci/pages/node_modules/.bin/tsc --project .ci/pages

source .ci/rust-1.88.sh
binaryen=${TMPDIR:-/tmp}/foresee-binaryen
[ -x "$binaryen/bin/wasm-opt" ] || micromamba create -q -y -p "$binaryen" -c conda-forge binaryen
target=${CARGO_TARGET_DIR:-target}
export SITE=$target/site FORESEE=$target/debug/foresee
PATH=$RUST_1_88/bin:$binaryen/bin:$PATH CARGO_TARGET_DIR=$target/wasm workbench/build-page.sh "$SITE"
size=$(gzip -9 < "$SITE/foresee.wasm" | wc -c)
echo "the module has $size bytes compressed"
[ "$size" -lt 1500000 ]

cargo build -q --locked -p foresee-cli
CHROMIUM=$(command -v chromium) FIREFOX=$(command -v firefox-esr) timeout 900 node .ci/pages/pages.test.js
