#!/usr/bin/env bash
# Lints and type-checks the pages' scripts, and uses a report and the workbench in a real browser.
set -euo pipefail

for program in chromium npm; do
    if ! command -v "$program" > /dev/null; then
        apt-get update -qq
        DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$program" > /dev/null
    fi
done
npm ci --silent --prefix .ci/pages
.ci/pages/node_modules/.bin/eslint --config .ci/pages/eslint.config.js --max-warnings 0 workbench/src .ci/pages/*.js
.ci/pages/node_modules/.bin/tsc --project .ci/pages

cargo build -q --locked -p foresee-cli
FORESEE=${CARGO_TARGET_DIR:-target}/debug/foresee CHROMIUM=$(command -v chromium) timeout 600 node .ci/pages/pages.test.js
