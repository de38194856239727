#!/usr/bin/env bash
# The eight forms of `emit --standalone` compile without a warning, and agree with `foresee accepts`.
set -euo pipefail

if ! command -v javac > /dev/null; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends default-jdk-headless > /dev/null
fi
target=${CARGO_TARGET_DIR:-target}
python=$target/classroom/bin/python
[ -x "$python" ] || python3 -m venv "$target/classroom"
"$python" -m pip install -q --disable-pip-version-check -r .ci/classroom/requirements.txt
"$python" -m ruff check -q --no-cache .ci/classroom
"$python" -m ruff format -q --no-cache --check --line-length 100 .ci/classroom
"$python" -m mypy --strict --no-error-summary --cache-dir "$target/classroom/mypy" .ci/classroom

cargo build -q --locked -p foresee-cli
"$python" .ci/classroom/standalone.py "$target/debug/foresee" .ci/classroom/grammars/* \
    cli/tests/textbook/{expression,indirect,needs-two,not-strong}.bnf
