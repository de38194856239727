#!/usr/bin/env bash
# Every table and tree of `--format latex` compiles with pdflatex, with no package but forest.
set -euo pipefail

target=$(realpath "${CARGO_TARGET_DIR:-target}")
packages=$target/latex-packages
if ! command -v pdflatex > /dev/null || [ ! -d "$packages" ]; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends texlive-latex-base > /dev/null
    # Installing these three would bring Java and more. Only forest and what it loads are unpacked.
    rm -rf "$packages" "$packages.partial"
    mkdir -p "$packages.partial"
    (
        cd "$packages.partial"
        apt-get download -qq texlive-pictures texlive-latex-recommended texlive-latex-extra 2> /dev/null
        unpack() { dpkg-deb --fsys-tarfile "$1"_*.deb | tar -x --wildcards "${@:2}"; }
        unpack texlive-pictures '*/tex/*/pgf/*' '*/tex/latex/forest/*' '*/tex/latex/pgfopts/*'
        unpack texlive-latex-recommended '*/tex/latex/'{etoolbox,xcolor}'/*'
        unpack texlive-latex-extra '*/tex/latex/'{elocalloc,environ,inlinedef,trimspaces}'/*'
        rm ./*.deb
    )
    mv "$packages.partial" "$packages"
fi

cargo build -q --locked -p foresee-cli
symbols=.ci/classroom/grammars/symbols.bnf
textbook=cli/tests/textbook
input='" */ \u000a // ??/ /* \'
show() {
    "$target/debug/foresee" "$@" --format latex 2> /dev/null
    printf '\n\\newpage\n'
}
mkdir -p "$target/latex"
{
    printf '%s\n' '\documentclass{article}' '\usepackage{forest}' '\begin{document}'
    show sets "$symbols" --steps
    show table "$symbols"
    show table "$textbook/expression-ll1.bnf"
    show trace "$symbols" --text "$input"
    for text in "$input" '# """' '%s {}' '=1+1 @a' '<b> &amp;' '| _ ^ ~' "' \`" '[ --' 'é λx 中 😀' 'S $'; do
        show derive "$symbols" --text "$text"
    done
    show parse "$textbook/expression.bnf" --text 'id + id * id' --trace
    show ambiguity "$textbook/dangling-else.bnf"
    show accepts "$textbook/balanced.bnf" --text $'ab\n[a]\n*b'
    show pda run "$textbook/anbn.pda" --text aabb
    printf '%s\n' '\end{document}'
} > "$target/latex/all.tex"
cd "$target/latex"
TEXINPUTS="$packages//:" timeout 300 pdflatex -interaction=batchmode -halt-on-error -no-shell-escape all.tex > /dev/null ||
    { tail -n 30 all.log; exit 1; }
if grep 'Missing character' all.log; then exit 1; fi
grep 'Output written' all.log
