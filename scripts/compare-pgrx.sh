#!/usr/bin/env bash
# Fails unless a tree that `cargo pgrx` wrote has the files that `make install` would write: the same
# names, the same control file and upgrade scripts, and the same statements in the same order.
# Usage: compare-pgrx.sh TREE

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
library=$(pg_config --pkglibdir)/wallet_ext.so
script=$(pg_config --sharedir)/extension/wallet_ext--$(extension_version).sql

cp -R "${1:?usage: compare-pgrx.sh TREE}" "$work/pgrx"
WALLET_LIBRARY=$work/pgrx$library "$root/scripts/install-files.sh" release "$work/make"

# pgrx puts comments around each file, and writes one for each function that it leaves to us.
sed -i -E '/^--/d; /^\/\*$/,/^\*\/$/d; /^\/\* <.*> \*\/$/d; /^$/d' "$work"/{make,pgrx}"$script"
diff --recursive --unified "$work/make" "$work/pgrx" ||
    die "cargo pgrx and make install differ. Does each #[pg_extern] say sql = false?"
