#!/usr/bin/env bash
# Runs the core client tests on PostgreSQL 18, and pg_upgrade to it from the server that PG_CONFIG
# names, whose development build must exist. Arguments pick other tests.
# Usage: test-18.sh [FILTER...]

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

# What needs no outside server, and no GSSAPI, TLS or contrib module in PostgreSQL.
core=(acls:: administration:: catalogue:: history:: identity:: locks:: logs:: no_way_up:: object::
    pg_upgrade:: operations::rotation protect:: releases:: roles:: sessions:: trust:: users::)
left_out=(command:: import:: keytab:: sessions::kerberos sessions::pooled
    loaded_hashes_verify logs::cron logs::pgaudit logs::statistics plans_are_redacted)
(($# > 0)) || set -- "${core[@]}" "${left_out[@]/#/--skip=}"

target=${CARGO_TARGET_DIR:-$root/target}
new_config=$("$root/scripts/wheel-server.sh" 18)

# A folder of its own, or each change of server would build pgrx again.
PG_CONFIG=$new_config CARGO_TARGET_DIR=$target/pg18 "$root/scripts/cargo.sh" build

WALLET_OLD_PG_CONFIG=$(pg_config --bindir)/pg_config
export WALLET_OLD_PG_CONFIG WALLET_OLD_LIBRARY=$target/debug/libwallet_ext.so
export PG_CONFIG=$new_config WALLET_LIBRARY=$target/pg18/debug/libwallet_ext.so
# The staged copies of the programs need the libraries that the wheel keeps elsewhere.
export LD_LIBRARY_PATH=${new_config%/*/bin/pg_config}.libs
export WALLET_NO_CONTRIB=1
exec "$root/scripts/cargo.sh" --client-tests test -- --include-ignored --skip=releases::regenerate "$@"
