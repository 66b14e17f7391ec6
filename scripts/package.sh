#!/usr/bin/env bash
# Packs the release build into a .deb for the server that PG_CONFIG names, and prints its path.
# DEBFULLNAME and DEBEMAIL name its maintainer.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
# shellcheck source=scripts/rust.sh
source "$root/scripts/rust.sh"
shopt -s nullglob
umask 022

major=$(pg_major)
version=$(extension_version)
architecture=$(dpkg --print-architecture)
name=postgresql-$major-wallet-ext
lib_dir=$(pg_config --pkglibdir)
[[ $lib_dir == /usr/lib/postgresql/$major/lib ]] ||
    die "the package is for Debian's layout, and this server is in $lib_dir: use make install"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tree=$work/debian/$name
docs=$tree/usr/share/doc/$name
mkdir -p "$tree/DEBIAN" "$docs"
binaries=("$tree$lib_dir/wallet_ext.so" "$tree/usr/bin/wallet")

# The name, version and licence of each crate that is linked in.
crates() {
    local list=(tree --edges 'normal,no-proc-macro' --prefix none --format '{p} {l}')
    { "$root/scripts/cargo.sh" "${list[@]}" && "$root/scripts/cargo.sh" --cli "${list[@]}"; } |
        sed -E '/^wallet_/d; s/ \(\*\)$//' | sort -u
}

notices() {
    local crate version file
    while read -r crate version _; do
        for file in "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*/"$crate-${version#v}"/{LICEN[CS]E,COPYING,NOTICE}*; do
            [[ ! -f $file ]] || printf '==> %s %s, %s\n\n%s\n\n' "$crate" "$version" "${file##*/}" "$(<"$file")"
        done
    done
}

add_files() {
    "$root/scripts/install-files.sh" release "$tree"
    PREFIX=/usr "$root/scripts/install-command.sh" release "$tree"
    mv "$tree"/usr/share/zsh/{site-functions,vendor-completions}
    strip --strip-unneeded --remove-section=.comment "${binaries[@]}"
    chmod 644 "$tree$lib_dir/wallet_ext.so"
    gzip -9n "$tree/usr/share/man/man1/wallet.1"
}

add_docs() {
    install -m 644 "$root/README.md" "$docs"
    (cd "$root" && find docs -name '*.md' -exec install -D -m 644 {} "$docs/{}" \;)
    crates >"$work/crates"
    notices <"$work/crates" | gzip -9n >"$docs/crate-licenses.gz"
    {
        cat "$root/LICENSE"
        printf '\nThe binaries include these Rust crates. Their notices are in crate-licenses.gz.\n\n'
        cat "$work/crates"
    } >"$docs/copyright"
}

add_control() {
    local libraries others
    # dpkg-shlibdeps wants a source package around it.
    : >"$work/debian/control"
    libraries=$(cd "$work" && dpkg-shlibdeps --warnings=0 -O "${binaries[@]}")
    # pg_upgrade needs two of these packages at once, and each has the command.
    others=$(sed -nE "/^pg$major /d; s/^pg([0-9]+) = .*/postgresql-\1-wallet-ext/p" "$root/Cargo.toml")
    (cd "$tree" && find usr -type f -print0 | sort -z | xargs -0 md5sum) >"$tree/DEBIAN/md5sums"
    cat >"$tree/DEBIAN/control" <<CONTROL
Package: $name
Version: $version
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-The wallet_ext authors} <${DEBEMAIL:-root@localhost}>
Installed-Size: $(du -sk --apparent-size "$tree/usr" | cut -f1)
Depends: postgresql-$major, ${libraries#shlibs:Depends=}
Suggests: krb5-user, libsasl2-modules-gssapi-mit, remctl-server
Replaces: ${others//$'\n'/, }
Section: database
Priority: optional
Description: secrets and access control inside PostgreSQL $major
 The wallet_ext extension keeps encrypted secrets behind ACLs, records every
 access, and protects an application's tables by users and scoped roles.
 .
 This package also has the wallet command, and a configuration with which
 remctld serves Wallet's clients.
CONTROL
}

add_files
add_docs
add_control
package=${CARGO_TARGET_DIR:-$root/target}/${name}_${version}_$architecture.deb
dpkg-deb --root-owner-group --build "$tree" "$package" >&2
echo "$package"
