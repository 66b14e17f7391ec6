#!/usr/bin/env bash
# Runs a command as the caller, in namespaces where OpenAFS's ptserver can start: its port and its
# state folder are fixed. The only network is a private loopback. Needs root, or sudo.
# Usage: afs-namespace.sh COMMAND [ARGUMENT...]

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
shopt -s nullglob

if [[ ${1:-} != --inside ]]; then
    as_root unshare --net --mount --uts true ||
        die "cannot make namespaces for ptserver; a container needs to be privileged"
    as_caller_again
    as_root unshare --net --mount --uts "$root/scripts/afs-namespace.sh" --inside "${as_caller[@]}" "$@"
    exit
fi
shift

[[ $(readlink /proc/self/ns/mnt) != "$(readlink "/proc/$PPID/ns/mnt")" ]] ||
    die "--inside is only for this script's own use"
PATH=$PATH:/usr/sbin:/sbin
ip link set lo up
# ptserver looks up its own name, and refuses 127.0.0.1.
hostname 127.1.1.1

# Lays a /var/lib over the real one, with the same folders but for openafs.
(
    cd /var/lib
    mount -t tmpfs -o mode=755 tmpfs /var/lib
    for folder in */; do
        [[ $folder != openafs/ ]] || continue
        mkdir "/var/lib/$folder"
        mount --no-canonicalize --rbind "$folder" "/var/lib/$folder"
    done
    umask 022
    mkdir -p /var/lib/openafs/local
    echo "f 127.1.1.1" >/var/lib/openafs/local/NetInfo
)
exec "$@"
