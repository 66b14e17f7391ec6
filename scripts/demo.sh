#!/usr/bin/env bash
# Runs the tours in examples/ on a throwaway cluster and then, on a terminal, stays in psql.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
# shellcheck source=scripts/cluster.sh
source "$root/scripts/cluster.sh"

say "Starting a throwaway cluster in $scratch."
bin_dir=$("$root/scripts/stage.sh" "$scratch/server")
start_cluster "$bin_dir" demo

"$bin_dir/psql" --no-psqlrc --username=postgres <"$root/examples/tour.sql"
(cd "$root/examples/tenants" && "$bin_dir/psql" --no-psqlrc --username=postgres <tour.sql)

# Shows a command line, and runs it.
show() {
    echo "$PGUSER\$ $1"
    bash -c "$1"
}

tour_the_command() (
    PATH=$(cd "$root" && cd "${CARGO_TARGET_DIR:-target}/debug" && pwd):$PATH
    unset WALLET_TOKEN WALLET_TOKEN_FILE
    cp "$root/examples/shop.env" "$scratch/.env"
    cd "$scratch"

    printf '\n== %s\n\n' "16. Back in the first database, the administrator gives Alice's team a folder."
    export PGUSER=admin@EXAMPLE.COM
    show 'wallet folder grant shop/ --writers web-team'

    printf '\n== %s\n\n' "17. Alice loads a .env file, and starts a program with its secrets."
    PGUSER=alice@EXAMPLE.COM
    show 'wallet load shop/prod/ -f .env'
    show 'wallet run shop/prod/ -- printenv DATABASE_URL API_KEY'

    printf '\n== %s\n\n' "18. For Bob, the program does not start."
    PGUSER=bob@EXAMPLE.COM
    show 'wallet run shop/prod/ -- printenv DATABASE_URL API_KEY' 2>&1 || echo
)
tour_the_command

if [[ -t 0 && -t 1 ]]; then
    cat <<'TEXT'
== Your turn, as the administrator.

  \df wallet_*              lists the functions
  \dt+ wallet.*             lists the tables
  \c - alice@EXAMPLE.COM    logs in as Alice (or bob@EXAMPLE.COM, or postgres)
  \c tenants mia            enters the application as Mia (or olga, vic, gus, or app)
  \q                        leaves, and removes the cluster

TEXT
    export PSQL_HISTORY=$scratch/psql_history # Secrets typed here go with the cluster.
    "$bin_dir/psql" --no-psqlrc --quiet --username=admin@EXAMPLE.COM --set='PROMPT1=%n%R%x%# '
fi
