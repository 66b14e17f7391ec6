#!/usr/bin/env bash
# Runs a command as the caller, beside a new Active Directory domain: EXAMPLE.COM, whose controller
# is Samba at dc.example.com. Its ports are fixed, so both run in namespaces whose only network is a
# private loopback, and which end with the command. There samba-tool manages the domain, for any
# user. Needs root, or sudo.
# Usage: samba-namespace.sh COMMAND [ARGUMENT...]

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

if [[ ${1:-} != --inside ]]; then
    samba=$("$root/scripts/servers.sh" samba)
    unshare=(unshare --net --mount --uts --pid --mount-proc --kill-child)
    as_root "${unshare[@]}" true ||
        die "cannot make namespaces for Samba; a container needs to be privileged"
    as_caller_again
    as_root "${unshare[@]}" "$root/scripts/samba-namespace.sh" --inside "$samba" "${as_caller[@]}" "$@"
    exit
fi
samba=$2
shift 2

(($$ == 1)) || die "--inside is only for this script's own use"
PATH=$PATH:/usr/sbin:/sbin
umask 022
ip link set lo up
hostname dc

# Samba finds its modules and templates only where its packages would have put them.
[[ $samba == / ]] || mount -t overlay -o "lowerdir=$samba/usr:/usr" overlay /usr

# Nothing outside sees this /run, so the domain can be open to all, and leaves nothing behind.
mount -t tmpfs -o mode=755 tmpfs /run
domain=/run/samba
mkdir "$domain"
echo "127.0.0.1 localhost
127.0.0.1 dc.example.com dc" >"$domain/hosts"
mount --bind "$domain/hosts" /etc/hosts
cat >"$domain/krb5.conf" <<END
[libdefaults]
default_realm = EXAMPLE.COM
dns_lookup_kdc = false
dns_canonicalize_hostname = false
rdns = false
[realms]
EXAMPLE.COM = {
    kdc = 127.0.0.1
}
END
export KRB5_CONFIG=$domain/krb5.conf

samba-tool domain provision --targetdir="$domain" --realm=EXAMPLE.COM --domain=EXAMPLE \
    --server-role=dc --dns-backend=NONE --host-name=dc --host-ip=127.0.0.1 \
    --option='server services = ldap kdc' --option='vfs objects = dfs_samba4 acl_xattr xattr_tdb' \
    --option='interfaces = 127.0.0.1' --option='bind interfaces only = yes' \
    --option="log file = $domain/log" \
    &>"$domain/provision.log" || die "cannot provision the domain: $(tail "$domain/provision.log")"
export SMB_CONF_PATH=$domain/etc/smb.conf
samba-tool spn add ldap/dc.example.com 'DC$'
chmod -R a+rwX "$domain/private"

samba --interactive --model=single --configfile="$SMB_CONF_PATH" --option='tls enabled = no' \
    </dev/null &>"$domain/samba.log" &
until (: </dev/tcp/127.0.0.1/389 && : </dev/tcp/127.0.0.1/88) 2>/dev/null; do
    kill -0 $! 2>/dev/null || die "Samba ended: $(tail "$domain/samba.log")"
    sleep 0.1
done
"$@"
