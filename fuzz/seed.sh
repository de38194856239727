#!/usr/bin/env bash
# Copies the project's own samples into fuzz/corpus, where each target starts from.
set -euo pipefail
cd "$(dirname "$0")/.."

# seed TARGET PREFIX PATTERN...: each tracked file that matches, with PREFIX before its text.
seed() {
    local target=$1 prefix=$2 file
    mkdir -p "fuzz/corpus/$target"
    git ls-files -- "${@:3}" | while read -r file; do
        { printf '%s' "$prefix"; cat "$file"; } > "fuzz/corpus/$target/seed$prefix-${file//\//-}"
    done
}

seed abnf '' '*.abnf'
seed antlr '' '*.g4'
seed automaton '' '*.pda'
seed bnf '' '*.bnf'
seed grammar '' '*.foresee'
seed iso '' '*.ebnf'
seed json '' 'examples/*.json'
seed lalrpop '' '*.lalrpop'
seed lsp '' '*.foresee'
seed lua '' '*.lua'
seed play '' '*.bnf'
seed w3c '' '*.ebnf'
seed yacc '' '*.y'

# The prefix picks one of the languages of src/languages.rs.
for target in completion diagnostics; do
    seed $target a '*.tiny'
    seed $target b '*.script'
    seed $target c 'examples/toml/*.toml'
    seed $target d tests/manuals/sql.txt
    seed $target e '*.tiny'
done
