#!/usr/bin/env bash
# Unpacks the servers that the tests run, and prints the folder of each. Installing their packages
# would start system services. Without apt, the folder is / and they must be installed.
# Usage: servers.sh [NAME...]

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

# Each has a folder of its own, so their files may clash.
declare -A packages=(
    [heimdal]="heimdal-kdc heimdal-clients"
    [mariadb]="mariadb-server mariadb-server-core mariadb-client-core"
    [mit]="krb5-kdc krb5-admin-server"
    [openafs]="openafs-dbserver openafs-client"
    [pgbouncer]="pgbouncer"
    [remctl]="remctl-server"
    [samba]="samba samba-ad-provision samba-common samba-common-bin samba-dsdb-modules samba-libs \
        samba-vfs-modules python3-dnspython python3-ldb python3-samba python3-talloc python3-tdb"
    [slapd]="slapd"
)

# Fetches the packages, and the libraries that they need and this machine lacks.
download() {
    local plan libraries
    plan=$(apt-get install --simulate --no-install-recommends "$@") || return
    mapfile -t libraries < <(sed -nE 's/^Inst (lib[^ ]+) \(.*/\1/p' <<<"$plan")
    apt-get download -qq -o APT::Sandbox::User="$(id -un)" "$@" "${libraries[@]}"
}

unpack() (
    local folder=$1 file
    shift
    say "Unpacking $* in $servers."
    rm -rf "$folder.new"
    mkdir "$folder.new"
    cd "$folder.new"
    download "$@" || { apt_get update -qq && download "$@"; } || die "cannot download $*"
    for file in *.deb; do dpkg -x "$file" .; done
    rm ./*.deb
    chmod -R a+rX .
    mv "$folder.new" "$folder"
)

if ! have apt-get; then
    echo /
    exit
fi

lock_servers

(($# > 0)) || set -- "${!packages[@]}"
for name in "$@"; do
    read -ra wanted <<<"${packages[$name]:?no such server}"
    folder=$servers/$name-$(cksum <<<"${wanted[*]} $(cat /etc/os-release)" | cut -d' ' -f1)
    [[ -d $folder ]] || unpack "$folder" "${wanted[@]}" >&2
    echo "$folder"
done
