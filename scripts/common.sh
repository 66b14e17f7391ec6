# shellcheck shell=bash
# Sourced by the other scripts: the checkout, the server to build for, and who runs it.

set -euo pipefail

# shellcheck disable=SC2034 # The other scripts use it.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

say() { printf '%s\n' "$*" >&2; }

die() {
    say "error: $*"
    exit 1
}

# The system's own, which sees the distribution's packages.
python() { command "${PYTHON:-/usr/bin/python3}" "$@"; }

have() { command -v "$1" >/dev/null; }

pg_config() { command "${PG_CONFIG:-pg_config}" "$@"; }

pg_major() { pg_config --version | sed -E 's/^PostgreSQL ([0-9]+).*/\1/'; }

extension_version() {
    sed -nE "s/^default_version *= *'(.*)'.*/\1/p" "$root/wallet_ext.control" | grep . ||
        die "wallet_ext.control has no default_version"
}

as_root() {
    if ((EUID == 0)); then
        "$@"
    elif have sudo; then
        sudo "$@"
    else
        die "this needs root, and there is no sudo: $*"
    fi
}

# Runs apt-get as root, and waits for up to ten minutes while another program has one of its locks.
# DPkg::Lock::Timeout would wait for dpkg's lock, but not for those on the lists and the downloads.
apt_get() {
    local errors deadline=$((SECONDS + 600)) is_waiting=false
    until { errors=$(as_root env LC_ALL=C DEBIAN_FRONTEND=noninteractive apt-get "$@" 2>&1 >&3); } 3>&1; do
        if [[ $errors != *"Could not get lock"* ]] || ((SECONDS >= deadline)); then
            say "$errors"
            return 1
        fi
        $is_waiting || say "Waiting for apt: ${errors%%$'\n'*}"
        is_waiting=true
        sleep 3
    done
    [[ -z $errors ]] || say "$errors"
}

# Whether the folder could be written, or created, without root.
writable() {
    local dir=$1
    until [[ -e $dir ]]; do dir=$(dirname "$dir"); done
    [[ -w $dir ]]
}

# PostgreSQL refuses to run as root.
server_user() {
    if ((EUID != 0)); then
        id -un
    elif id postgres &>/dev/null; then
        echo postgres
    else
        echo nobody
    fi
}

as_server_user() {
    if ((EUID == 0)); then
        local user
        user=$(server_user)
        # That user may not be allowed into the current folder.
        (cd / && setpriv --reuid "$user" --regid "$(id -g "$user")" --clear-groups "$@")
    else
        "$@"
    fi
}

# Sets as_caller to the words with which root runs a command as this user, with what sudo would drop.
as_caller_again() {
    local name
    as_caller=(setpriv --reuid "$(id -u)" --regid "$(id -g)" --init-groups env)
    for name in PATH HOME PG_CONFIG LD_LIBRARY_PATH "${!CARGO_@}" "${!WALLET_@}"; do
        [[ ! -v $name || $name == *TOKEN* ]] || as_caller+=("$name=${!name}")
    done
}

# Where other servers are unpacked. Not in the checkout, which may be closed to the server's user.
servers=${WALLET_SERVERS:-/var/tmp/wallet_ext-servers.$EUID}

# Makes that folder, and keeps others from changing it until this script ends.
lock_servers() {
    local lock
    umask 022
    mkdir -p "$servers"
    [[ -O $servers && ! -L $servers ]] ||
        die "$servers is not your own folder; set WALLET_SERVERS to one"
    exec {lock}>"$servers/lock"
    flock "$lock"
}
