#!/usr/bin/env bash
# The fuzz targets compile. fuzz/README.md says how to run them.
set -euo pipefail
cd fuzz

cargo fmt --check
cargo clippy --locked -- -D warnings
