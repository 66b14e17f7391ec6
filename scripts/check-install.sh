#!/usr/bin/env bash
# Installs the .deb, what `cargo pgrx package` builds, and a git clone of HEAD with make install, each
# into a private copy of the server, and keeps a secret with each from outside the checkout. It needs
# the release build.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
# shellcheck source=scripts/rust.sh
source "$root/scripts/rust.sh"
# shellcheck source=scripts/cluster.sh
source "$root/scripts/cluster.sh"

export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}
cd "$scratch"

expect() { [[ $2 == *"$1"* ]] || die "expected '$1', but got: $2"; }

# Usage: run_main_job STAGE PREFIX
run_main_job() {
    local stage=$1 prefix=$1$2 bin_dir file refusal
    bin_dir=$stage$(pg_config --bindir)
    for file in 'share/man/man1/wallet.1*' share/bash-completion/completions/wallet \
        'share/zsh/*/_wallet' share/fish/vendor_completions.d/wallet.fish; do
        compgen -G "$prefix/$file" >/dev/null || die "$file was not installed"
    done
    grep -o '/[^ ]*/wallet-backend[^ ]*' "$prefix/share/wallet_ext/remctl.conf" | while read -r file; do
        [[ -x $stage$file ]] || die "remctl.conf names $file, which was not installed"
        expect "exec $2/bin/wallet " "$(<"$stage$file")"
    done

    start_cluster "$bin_dir" "${stage##*/}-cluster"
    wallet() { PGUSER=$1 "$prefix/bin/wallet" "${@:2}"; }
    "$bin_dir/psql" --no-psqlrc --quiet --username=postgres \
        --command 'CREATE USER admin; CREATE USER alice; CREATE USER bob'
    wallet postgres init admin
    wallet admin acl create web
    wallet admin acl add web krb5 alice
    wallet admin create file db
    wallet admin owner file db web
    head -c 4096 /dev/urandom >secret
    wallet alice store file db -f secret
    wallet alice get file db | cmp - secret
    ! refusal=$(wallet bob get file db 2>&1) || die "bob got the secret"
    expect 'bob not authorized to get file:db' "$refusal"
    expect 'get' "$(wallet admin history file db | grep -B1 'by alice')"
    expect "$stage/" "$("$bin_dir/psql" -XAt --username=postgres --command "LOAD 'wallet_ext'" \
        --command "SELECT pg_read_file('/proc/self/maps')" | grep wallet_ext.so)"
    as_server_user "$bin_dir/pg_ctl" stop --silent
}

say "== The package"
package=$("$root/scripts/package.sh")
! dpkg-deb --contents "$package" | grep -v '^.....-..-. root/root ' ||
    die "those files are not root's alone"
apt-get install --simulate --quiet "$package" >/dev/null || die "apt cannot meet its dependencies"
"$root/scripts/stage.sh" --bare package >/dev/null
dpkg-deb --extract "$package" package
run_main_job "$scratch/package" /usr

say "== cargo pgrx"
# It links with flags of its own, so its build is kept apart from the others.
CARGO_TARGET_DIR=$CARGO_TARGET_DIR/pgrx "$root/scripts/cargo-pgrx.sh" package --debug \
    --pg-config "$(pg_config --bindir)/pg_config" --out-dir "$scratch/pgrx-files"
"$root/scripts/compare-pgrx.sh" pgrx-files
"$root/scripts/stage.sh" --bare pgrx >/dev/null
cp -R pgrx-files/. pgrx
chmod -R a+rX pgrx
PREFIX=/usr/local "$root/scripts/install-command.sh" release "$scratch/pgrx"
run_main_job "$scratch/pgrx" /usr/local

say "== A clone"
git clone --quiet "file://$root" checkout
"$root/scripts/stage.sh" --bare clone >/dev/null
# The clone shares the built dependencies. Cargo must not later take its build for the checkout's.
status=0
make -C checkout install PREFIX=/usr/local DESTDIR="$scratch/clone" || status=$?
(cd "$root" && cargo clean --quiet --release --package wallet_ext --package wallet_cli)
((status == 0)) || die "make install failed in the clone"
rm -rf checkout
run_main_job "$scratch/clone" /usr/local

say "All three installations work."
