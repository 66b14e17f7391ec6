#!/usr/bin/env bash
# Runs the #[pg_test] functions of pg_test/ in a throwaway cluster, as `cargo pgrx test` would, but
# with no cargo-pgrx to build and nothing written to the server's folders.
# Usage: backend-tests.sh [FILTER...]

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
# shellcheck source=scripts/cluster.sh
source "$root/scripts/cluster.sh"
shopt -s globstar

# A line for each test: its file's name, its own, and the error that it expects, if any.
list_tests() {
    awk '/^ *#\[pg_test/ { split($0, quoted, "\""); is_test = 1 }
         is_test && sub(/^ *fn /, "") {
             module = FILENAME; gsub(/.*\/|\.rs$/, "", module); sub(/\(.*/, "")
             print module, $0, quoted[2]; is_test = 0
         }' "$root"/pg_test/**/*.rs
}

is_wanted() {
    local filter
    for filter in "${filters[@]}"; do [[ $1 != *"$filter"* ]] || return 0; done
    return 1
}

sql() { "$bin_dir/psql" -XAtq --username=postgres --set=ON_ERROR_STOP=1 "$@" 2>&1 </dev/null; }

# A warning fails a test too: that is how the server reports a leaked pin, snapshot or relation.
passes() {
    local name=$1 error=$2
    output=$(sql --set=VERBOSITY=terse \
        --command "CREATE FUNCTION $name() RETURNS void LANGUAGE c AS 'wallet_ext', '${name}_wrapper'" \
        --command "BEGIN; SAVEPOINT test" --command "SELECT $name()" --command "RELEASE test") ||
        [[ -n $error ]] || return 1
    [[ $output == "${error:+ERROR:  $error}" ]]
}

filters=("${@:-}")
tests=$(list_tests)
[[ -n $tests ]] || die "found no #[pg_test] in pg_test/"

wanted=$(while read -r module name error; do
    if is_wanted "pg_test::$module::$name"; then echo "$module $name $error"; fi
done <<<"$tests")
if [[ -z $wanted ]]; then
    echo "backend tests: all filtered out"
    exit
fi

# With a cache of its own, or this build and the plain one would each start from nothing every time.
"$root/scripts/cargo.sh" rustc --features backend_tests -- \
    -C "incremental=${CARGO_TARGET_DIR:-$root/target}/debug/incremental-backend-tests"
bin_dir=$(WALLET_LIBRARY='' "$root/scripts/stage.sh" "$scratch/server")
start_cluster "$bin_dir" backend
sql --command 'CREATE EXTENSION wallet_ext' >&2

passed=0 failed=0
while read -r module name error; do
    if passes "$name" "$error"; then
        echo "test pg_test::$module::$name ... ok"
        ((++passed))
    else
        printf 'test %s ... FAILED\n%s\n' "pg_test::$module::$name" "${output:-expected: $error}"
        ((++failed))
    fi
done <<<"$wanted"

echo "backend tests: $passed passed; $failed failed"
((failed == 0)) || die "the server's log ends:"$'\n'"$(tail -n 20 "$scratch/log")"
