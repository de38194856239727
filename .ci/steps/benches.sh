#!/usr/bin/env bash
# The benchmarks compile, with and without their peers. Nothing is timed here.
set -euo pipefail
cd benches

cargo fmt --check
cargo fmt --check --manifest-path manuals/Cargo.toml
cargo clippy --locked --no-default-features -- -D warnings
cargo clippy --locked -- -D warnings
