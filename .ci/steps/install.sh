#!/usr/bin/env bash
# Uses the product as others would: from its packages and from a git URL, outside this checkout.
set -euo pipefail
root=$PWD
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
export CARGO_TARGET_DIR=$folder/target CARGO_PROFILE_DEV_DEBUG=0 CARGO_INCREMENTAL=0

# A repository of the files as they stand, whatever has been committed.
mkdir "$folder/repository" "$folder/packages"
git ls-files -z --cached --others --exclude-standard | tar --null --ignore-failed-read -T - -c | tar -x -C "$folder/repository"
cd "$folder/repository"
git init -q
git add -A
git -c user.name=ci -c user.email=ci@localhost commit -qm snapshot
url=file://$folder/repository

packages=(foresee-{core,engine,grammar,lexer,ll,emit,notations,generator,macros,workbench} foresee foresee-cli)
cargo package -q "${packages[@]/#/--package=}"
# Nothing is published, so the unpacked packages stand in for the registry.
patches="[patch.crates-io]"
for package in "${packages[@]}"; do
    mkdir "$folder/packages/$package"
    tar -xzf "$CARGO_TARGET_DIR/package/$package"-[0-9]*.crate --strip-components=1 -C "$folder/packages/$package"
    for file in LICENSE-APACHE LICENSE-MIT README.md; do
        cmp "$root/$file" "$folder/packages/$package/$file"
    done
    patches+=$'\n'"$package = { path = \"$folder/packages/$package\" }"
done

# Builds, lints and runs tests/user under this edition, with the runtime under another name.
use() {
    local edition=$1 runtime=$2 generator=$3 more=${4:-}
    rm -rf "$folder/user"
    cp -r "$root/tests/user" "$folder/user"
    cd "$folder/user"
    cat > Cargo.toml <<TOML
[package]
name = "user"
edition = "$edition"

[dependencies]
ll = { package = "foresee", $runtime }

[build-dependencies]
foresee-generator = { $generator }

$more
TOML
    cargo clippy -q -- -D clippy::pedantic
    ./rebuilds.sh
}

use 2021 'version = "*"' 'version = "*"' "$patches"
use 2024 "git = \"$url\"" "git = \"$url\""

cd "$folder"
cargo install -q --debug --git "$url" --root "$folder/installed" foresee-cli
"$folder/installed/bin/foresee" --version
echo 'S -> a S b | ε' | "$folder/installed/bin/foresee" trace - --text aabb
