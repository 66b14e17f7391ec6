#!/usr/bin/env bash
# Installs tests/requirements.txt in a folder of its own, and prints that folder for PYTHONPATH.
# The distribution's Django may be too old for psycopg 3, and it has no type stubs.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

requirements=$root/tests/requirements.txt

install_packages() {
    say "Installing the Python packages of tests/requirements.txt in $servers."
    rm -rf "$folder.new"
    PIP_ROOT_USER_ACTION=ignore python -m pip install --quiet --only-binary :all: \
        --target "$folder.new" --requirement "$requirements" || die "cannot install them"
    mv "$folder.new" "$folder"
}

lock_servers
folder=$servers/python-$(cksum <<<"$(python --version) $(cat "$requirements")" | cut -d' ' -f1)
[[ -d $folder ]] || install_packages >&2
echo "$folder"
