#!/usr/bin/env bash
# Rust 1.88 builds the product, and an emitted parser as a WebAssembly module without std.
set -euo pipefail
source .ci/rust-1.88.sh
root=$PWD
export PATH=$RUST_1_88/bin:$PATH CARGO_TARGET_DIR=$root/target/oldest CARGO_PROFILE_DEV_DEBUG=0 CARGO_INCREMENTAL=0
rustc --version | grep '^rustc 1\.88\.'

cargo build --locked -p foresee-cli -p foresee-examples --bins --example calculator
[ "$("$CARGO_TARGET_DIR/debug/examples/calculator" '2 * (3 + 4)')" = 14 ]

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cp tests/no-std/lib.rs "$folder"
for backend in descent table; do
    "$CARGO_TARGET_DIR/debug/foresee" emit tests/no-std/sums.foresee --backend $backend -o "$folder/$backend.rs"
done
cd "$folder"
cat > Cargo.toml <<TOML
[package]
name = "bare"
edition = "2024"

[lib]
path = "lib.rs"
crate-type = ["cdylib"]

[dependencies]
foresee = { path = "$root/runtime", default-features = false }
TOML
# The module has a panic handler of its own, which clashes with std's if anything links that.
cargo clippy -q --target wasm32-unknown-unknown -- -D warnings
cargo build -q --target wasm32-unknown-unknown
passed=$(node --print 'new WebAssembly.Instance(new WebAssembly.Module(fs.readFileSync(0))).exports.passed()' \
    < "$CARGO_TARGET_DIR/wasm32-unknown-unknown/debug/bare.wasm")
echo "the module passes $passed of its 6 checks"
[ "$passed" = 6 ]
