#!/usr/bin/env bash
# Copies the extension into the folders of the server that PG_CONFIG names, below DESTDIR.
# WALLET_LIBRARY names a library to use instead of the profile's own.
# Usage: install-files.sh debug|release [DESTDIR]

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
shopt -s nullglob

profile=${1:?usage: install-files.sh debug|release [DESTDIR]}
library=${WALLET_LIBRARY:-${CARGO_TARGET_DIR:-$root/target}/$profile/libwallet_ext.so}
lib_dir=${2:-}$(pg_config --pkglibdir)
extension_dir=${2:-}$(pg_config --sharedir)/extension

[[ -f $library ]] || die "$library is missing: run make build"
version=$(extension_version)

# build.rs reads the same list for `cargo pgrx`.
install_script() {
    local file
    sed -E 's/#.*//' "$root/sql/install.list" | while read -r file || [[ -n $file ]]; do
        [[ -n $file ]] || continue
        [[ -f $root/sql/$file ]] || die "sql/install.list names $file, which is missing"
        cat "$root/sql/$file"
        echo
    done
}

run() {
    if writable "$lib_dir" && writable "$extension_dir"; then "$@"; else as_root "$@"; fi
}

script=$(mktemp)
trap 'rm -f "$script"' EXIT
install_script >"$script"

umask 022
run mkdir -p "$lib_dir" "$extension_dir"
run install -m 755 "$library" "$lib_dir/wallet_ext.so"
run install -m 644 "$script" "$extension_dir/wallet_ext--$version.sql"
run install -m 644 "$root"/sql/wallet_ext--*--*.sql "$root/wallet_ext.control" "$extension_dir"
