#!/usr/bin/env bash
# Runs `cargo pgrx` for the server that PG_CONFIG names, so that no `cargo pgrx init` is needed.
# Unless the version that matches our pgrx is on PATH, it is first built in a folder of its own.
# Usage: cargo-pgrx.sh COMMAND [ARGUMENT...]

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
# shellcheck source=scripts/rust.sh
source "$root/scripts/rust.sh"

version=$(sed -nE 's/^pgrx = "=(.*)"/\1/p' "$root/Cargo.toml")
program=cargo-pgrx
if [[ $("$program" pgrx --version 2>/dev/null) != "cargo-pgrx $version" ]]; then
    folder=$servers/cargo-pgrx-$version
    program=$folder/bin/cargo-pgrx
    [[ -x $program ]] || (
        say "Building cargo-pgrx $version in $servers."
        lock_servers
        CARGO_PROFILE_DEV_DEBUG=0 env -u CARGO_TARGET_DIR \
            cargo install cargo-pgrx --version "$version" --locked --debug --root "$folder"
    )
fi

PGRX_PG_CONFIG_PATH=$(pg_config --bindir)/pg_config
export PGRX_PG_CONFIG_PATH
cd "$root"
exec "$program" pgrx "$@"
