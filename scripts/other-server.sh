#!/usr/bin/env bash
# Prints the path of pg_config for a major version of PostgreSQL: the system's, or else conda-forge's
# build, which it installs in a folder of its own.
# Usage: other-server.sh MAJOR

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

major=${1:?usage: other-server.sh MAJOR}
if [[ -x /usr/lib/postgresql/$major/bin/initdb && -e /usr/include/postgresql/$major/server ]]; then
    echo "/usr/lib/postgresql/$major/bin/pg_config"
    exit
fi

install_server() {
    have micromamba ||
        die "install micromamba, or the packages postgresql-$major and postgresql-server-dev-$major"
    say "Installing PostgreSQL $major from conda-forge in $servers."
    rm -rf "$folder"
    micromamba create --quiet --yes --root-prefix "$servers/conda" --prefix "$folder" \
        --override-channels --channel conda-forge "postgresql=$major" ||
        die "cannot install PostgreSQL $major"
    touch "$folder/complete"
}

lock_servers
folder=$servers/postgresql-$major
[[ -e $folder/complete ]] || install_server >&2
# conda-forge builds with an old glibc, which had this header. Newer ones have its types in locale.h.
[[ -e $folder/include/xlocale.h ]] || echo '#include <locale.h>' >"$folder/include/xlocale.h"
echo "$folder/bin/pg_config"
