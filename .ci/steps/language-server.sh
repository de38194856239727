#!/usr/bin/env bash
# The example language server, which is a workspace of its own, driven as an editor would.
set -euo pipefail
cd examples/language-server

# The product's folder already has the macro and serde built.
export CARGO_TARGET_DIR=../../target
cargo fmt --check
cargo clippy --locked --all-targets -- -D warnings
cargo test --locked
