#!/usr/bin/env bash
# JSONTestSuite, against the descent macro, the table macro and a build script.
set -euo pipefail
suite=${JSON_DATA:-../shared/json}/conformance
valid=("$suite"/y_*.json)
invalid=("$suite"/n_*.json)
if [ "${#valid[@]}" -ne 95 ] || [ "${#invalid[@]}" -ne 186 ]; then
    echo "$suite lacks the conformance files; JSON_DATA names the folder that holds it" >&2
    exit 1
fi

cargo build --locked --example json
cargo build --locked -p foresee-backends -p build-script-example
built=${CARGO_TARGET_DIR:-target}/debug

expect() {
    local parser=$1 wanted=$2 file status
    for file in "${@:3}"; do
        status=0
        "$parser" "$file" > /dev/null 2>&1 || status=$?
        if [ "$status" -ne "$wanted" ]; then
            echo "$parser exits with $status on $file" >&2
            exit 1
        fi
    done
}

for parser in "$built/examples/json" "$built/json-table" "$built/build-script-example"; do
    expect "$parser" 0 "${valid[@]}"
    expect "$parser" 1 "${invalid[@]}"
    echo "$parser takes all ${#valid[@]} valid files and refuses all ${#invalid[@]} invalid ones"
done
