#!/usr/bin/env bash
# The scanner's NEON code passes its tests on an emulated 64-bit Arm.
set -euo pipefail
source .ci/rust-1.88.sh
target=aarch64-unknown-linux-gnu

apt-get update -qq
apt-get install -y -qq --no-upgrade --no-install-recommends qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

# The module needs nothing else of its crate.
module=(--edition 2024 --target "$target" --test runtime/core/src/lexing/bytes/mod.rs -D warnings -A dead_code)
"$RUST_1_88/bin/clippy-driver" "${module[@]}" --emit metadata --out-dir "$folder"
for level in 0 3; do
    "$RUST_1_88/bin/rustc" "${module[@]}" -C opt-level=$level -C linker=aarch64-linux-gnu-gcc -o "$folder/tests"
    qemu-aarch64 -L /usr/aarch64-linux-gnu "$folder/tests"
done
