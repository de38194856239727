#!/usr/bin/env bash
# Changes one thing at a time in a built copy of this crate, and checks what Cargo makes of it.
set -euo pipefail

passes() { cargo run -q; }

is_fresh() {
    cargo build 2> log
    if grep Compiling log; then exit 1; fi
}

# With the sed script applied to the file, running fails and prints the text.
fails() {
    local file=$1 script=$2 text=$3
    cp "$file" saved
    sed -i "$script" "$file"
    if cargo run -q 2> log; then exit 1; fi
    grep -qF -- "$text" log || { cat log; exit 1; }
    cat saved > "$file"
    passes
}

passes
is_fresh
fails src/greeting.foresee 's/"hello"/"goodbye"/' 'goodbye'
fails src/names.foresee 's/p{L}/p{Lu}/' 'panicked'
fails src/words.foresee 's/w+/d+/' 'panicked'
fails src/words.foresee 's/token WORD =/token WORD/' 'src/words.foresee:2:12'
fails src/greeting.foresee 's/+= 1/+= true/' '// src/greeting.foresee:6'
fails src/greeting.foresee 's/vec::Vec</vec::Vex</' '// src/greeting.foresee:5'
grep -q 'due to 1 previous error' log
fails src/greeting.foresee 's/| error/| #[cfg(test)] error/' 'cannot tell whether'
fails src/greeting.foresee 's/| error/| #[cfg(panic = "abort")] error/' 'cannot tell whether'
is_fresh

find "$CARGO_TARGET_DIR" -path '*/out/greeting.rs' -delete
passes
is_fresh

sed -i 's/^ll =/renamed =/' Cargo.toml
sed -i 's/\bll::/renamed::/' src/lib.rs
passes
