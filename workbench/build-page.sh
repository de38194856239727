#!/usr/bin/env bash
# Builds the workbench as a folder that any static host can serve: workbench/build-page.sh [FOLDER]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
target=${CARGO_TARGET_DIR:-$root/target}
folder=${1:-$target/site}
triple=wasm32-unknown-unknown

if [ ! -d "$(rustc --print target-libdir --target $triple)" ]; then
    echo "error: this Rust cannot build WebAssembly" >&2
    echo "help: rustup target add $triple" >&2
    exit 2
fi

# Sorted by name, similar functions stand side by side, and the module compresses to a twentieth less.
sort_functions=--reorder-functions-by-name
if [[ $(wasm-opt --help 2> /dev/null) == *$sort_functions* ]]; then strip=debuginfo; else strip=symbols; fi

# The module holds no path of the machine that built it. Deep grammars need more than the usual 1 MiB of stack.
flags=("--remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}=cargo" -Clink-arg=-zstack-size=16777216)
CARGO_ENCODED_RUSTFLAGS=$(IFS=$'\x1f'; echo "${flags[*]}") \
    cargo rustc --locked --manifest-path "$root/Cargo.toml" --package foresee-wasm --profile page --target $triple --target-dir "$target" \
    -- -Cstrip=$strip -Clink-arg=--compress-relocations

mkdir -p "$folder"
cp "$root"/workbench/page/* "$folder"
module=$target/$triple/page/foresee_wasm.wasm
if [ $strip = symbols ]; then
    cp "$module" "$folder/foresee.wasm"
    echo "note: with a recent wasm-opt, from Binaryen, the module would be a smaller download" >&2
else
    features=(--enable-{bulk-memory,multivalue,mutable-globals,nontrapping-float-to-int,reference-types,sign-ext})
    wasm-opt "${features[@]}" $sort_functions --strip-debug "$module" -o "$folder/foresee.wasm"
fi
echo "The workbench is in $folder. To try it: python3 -m http.server --bind 127.0.0.1 --directory $folder"
