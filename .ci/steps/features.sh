#!/usr/bin/env bash
# The runtime's optional features build, each alone, and work.
set -euo pipefail

cargo clippy -p foresee --no-default-features --features serde --locked -- -D warnings
cargo clippy -p foresee --no-default-features --features miette --locked -- -D warnings
cargo test -p foresee-core --features miette,serde --test features --locked
