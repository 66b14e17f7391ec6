#!/usr/bin/env bash
# Makes a private copy of the server with the development build added, and prints its bin folder.
# --bare leaves the extension out.
# Usage: stage.sh [--bare] DIR

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
shopt -s nullglob
umask 022

is_bare=false
if [[ ${1:-} == --bare ]]; then
    is_bare=true
    shift
fi
mkdir -p "${1:?usage: stage.sh [--bare] DIR}"
stage=$(cd "$1" && pwd -P)
[[ $stage != / ]] || die "staging into / would change the server itself"

bin_dir=$(pg_config --bindir)
lib_dir=$(pg_config --pkglibdir)
share_dir=$(pg_config --sharedir)
[[ -x $bin_dir/postgres ]] || die "there is no PostgreSQL server in $bin_dir: run make setup"

# A server finds its files relative to its own binary, so the copy mirrors the whole path.
mirror() {
    local entry
    for entry in "$@"; do
        case ${entry##*/} in bitcode | pgxs | man | wallet_ext.*) continue ;; esac
        mkdir -p "$stage${entry%/*}"
        rm -rf "${stage:?}$entry"
        cp -RH "$entry" "$stage$entry"
    done
}

if [[ $bin_dir == "$servers"/postgresql-*/bin ]]; then
    # conda-forge's builds look only where other-server.sh put them, which is a private copy already.
    stage=
else
    mirror "$bin_dir"/* "$lib_dir"/* "$share_dir"/* "$(pg_config --libdir)"/libpq.so.*
fi
rm -f "$stage$share_dir"/extension/wallet_ext[.-]*
if ! $is_bare; then
    # Released install scripts, to test upgrades from. The current version's is then written afresh.
    for script in "$root"/tests/releases/*/wallet_ext--*.sql; do
        install -m 644 "$script" "$stage$share_dir/extension"
    done
    "$root/scripts/install-files.sh" debug "$stage"
fi
echo "$stage$bin_dir"
