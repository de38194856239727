# shellcheck shell=bash
# Source this to get the oldest supported Rust, with the WebAssembly and Arm targets, in the folder $RUST_1_88.
RUST_1_88=${RUST_1_88:-${TMPDIR:-/tmp}/foresee-rust-1.88}
if [ ! -d "$RUST_1_88/lib/rustlib/aarch64-unknown-linux-gnu" ]; then
    micromamba create -q -y -p "$RUST_1_88" -c conda-forge rust=1.88 rust-std-wasm32-unknown-unknown=1.88 \
        rust-std-aarch64-unknown-linux-gnu=1.88
fi
export RUST_1_88
