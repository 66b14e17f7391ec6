#!/usr/bin/env bash
# Runs the core client tests on a later PostgreSQL, and pg_upgrade to it from the server that
# PG_CONFIG names, whose development build must exist. Filters pick other tests.
# Usage: test-version.sh MAJOR [FILTER...]

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

major=${1:?usage: test-version.sh MAJOR [FILTER...]}
shift

# What needs no other kind of server, and no extension from outside PostgreSQL.
core=(acls:: administration:: catalogue:: folders:: history:: identity:: links:: locks:: logs:: migration::
    namespaces:: escalation:: object:: pg_upgrade:: operations::rotation protect:: releases:: roles:: sessions::
    tokens:: trust:: users::)
left_out=(command:: import:: keytab:: sessions::kerberos sessions::pooled logs::cron logs::pgaudit
    repack)
(($# > 0)) || set -- "${core[@]}" "${left_out[@]/#/--skip=}"

target=${CARGO_TARGET_DIR:-$root/target}
new_config=$("$root/scripts/other-server.sh" "$major")

# A folder of its own, or each change of server would build pgrx again.
PG_CONFIG=$new_config CARGO_TARGET_DIR=$target/pg$major "$root/scripts/cargo.sh" build

WALLET_OLD_PG_CONFIG=$(pg_config --bindir)/pg_config
export WALLET_OLD_PG_CONFIG WALLET_OLD_LIBRARY=$target/debug/libwallet_ext.so
export PG_CONFIG=$new_config WALLET_LIBRARY=$target/pg$major/debug/libwallet_ext.so
exec "$root/scripts/cargo.sh" --client-tests test -- --include-ignored --skip=releases::regenerate "$@"
