#!/usr/bin/env bash
# rustc shows each mistake in a `grammar!` at its place. TRYBUILD=overwrite renews the expected messages.
set -euo pipefail

cargo test --workspace --locked --test diagnostics -- --ignored
