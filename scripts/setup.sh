#!/usr/bin/env bash
# Says what the named jobs need that this machine lacks, and on Debian or Ubuntu installs it.
# Usage: setup.sh build|test|package|lint...

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
# shellcheck source=scripts/rust.sh
source "$root/scripts/rust.sh"

# Each line is: need DEBIAN-PACKAGE COMMAND-THAT-SUCCEEDS-IF-PRESENT...
# NN stands for PostgreSQL's major version.
needs_of_build() {
    need build-essential have cc
    need make have make
    need pkg-config have pkg-config
    need libclang-dev have_libclang
    need libkrb5-dev pkg-config --exists krb5-gssapi
    need libpq-dev pkg-config --exists libpq
    need libsqlite3-dev pkg-config --exists sqlite3
    need libssl-dev pkg-config --exists openssl
    need ca-certificates have_certificates
    need postgresql-NN server_has --bindir initdb
    need postgresql-server-dev-NN server_has --includedir-server postgres.h
    rust_is_recent || have rustup || need curl have curl
    components+=(rustfmt) # pgrx formats its generated bindings.
}

needs_of_test() {
    need util-linux have setpriv
    need mount have mount
    need hostname have hostname
    need iproute2 have ip
    need krb5-user have kadmin
    need ldap-utils have ldapadd
    need libsasl2-modules-gssapi-mit have_library sasl2/libgssapiv2.so
    need openssl have openssl
    need remctl-client have remctl
    need sqlite3 have sqlite3
    need postgresql-NN-cron server_has --pkglibdir pg_cron.so
    need postgresql-NN-pgaudit server_has --pkglibdir pgaudit.so
    need postgresql-NN-repack server_has --pkglibdir pg_repack.so
    need python3-gssapi have_module gssapi
    need python3-psycopg have_module psycopg
    needs_of_frameworks
}

needs_of_frameworks() {
    need python3-pip have_module pip
    wants_python_packages=true
}

needs_of_package() {
    need dpkg-dev have dpkg-shlibdeps
    need git have git
}

needs_of_lint() {
    need shellcheck have shellcheck
    need python3-flake8 have_module flake8
    need python3-mypy have_module mypy
    need python3-psycopg have_module psycopg
    needs_of_frameworks
    components+=(rustfmt clippy)
}

need() { "${@:2}" &>/dev/null || missing+=("$1"); }

is_debian() { have apt-get && have dpkg-query; }

server_has() { [[ -e $(pg_config "$1")/$2 ]]; }

have_library() { compgen -G "/usr/lib*/$1" || compgen -G "/usr/lib/*/$1"; }

have_module() { python -c "import $1"; }

have_certificates() { ! is_debian || [[ -s /etc/ssl/certs/ca-certificates.crt ]]; }

# Debian's libclang can be there without the compiler's own headers, which bindgen also needs.
have_libclang() {
    if [[ -n ${LIBCLANG_PATH:-} ]]; then
        true
    elif is_debian; then
        compgen -G '/usr/lib/llvm-*/lib/libclang.so'
    else
        have clang || compgen -G '/usr/lib*/libclang.so*'
    fi
}

# The version that pg_config names, else the newest installed, else the distribution's own.
server_version() {
    pg_major 2>/dev/null ||
        compgen -G '/usr/lib/postgresql/*/bin/initdb' | cut -d/ -f5 | sort -n | tail -1 ||
        apt-cache depends postgresql | sed -nE 's/.*Depends: postgresql-([0-9]+)$/\1/p'
}

require_supported() {
    grep -q "^pg$1 = " "$root/Cargo.toml" || die "wallet_ext does not support PostgreSQL $1.
Install version 15 to 18, and name it: make PG_CONFIG=/usr/lib/postgresql/17/bin/pg_config
On Debian and Ubuntu, postgresql-common's /usr/share/postgresql-common/pgdg/apt.postgresql.org.sh
adds the PostgreSQL project's packages."
}

install_packages() {
    say "Missing: ${missing[*]}"
    is_debian || die "install those packages (these are Debian's names, and NN is 15 to 18)"
    say "Installing them with apt-get."
    apt_get update -qq || say "Going on with the package lists that are here."

    if [[ ${missing[*]} == *-NN* ]]; then
        local version
        version=$(server_version)
        require_supported "$version"
        missing=("${missing[@]/-NN/-$version}")

        # The server's package would otherwise create a cluster and start it.
        local settings=/etc/postgresql-common/createcluster.d/wallet_ext_setup.conf
        # shellcheck disable=SC2064 # The variable is gone by then.
        trap "as_root rm -f $settings" EXIT
        as_root mkdir -p "${settings%/*}"
        echo 'create_main_cluster = false' | as_root tee "$settings" >/dev/null
    fi
    apt_get install -y -qq --no-install-recommends "${missing[@]}"
}

install_rust() {
    say "Missing: Rust $rust_version or later"
    if have rustup; then
        rustup toolchain install "$rust_version" --profile minimal --no-self-update
    elif is_debian; then
        say "Installing it with rustup, in ${CARGO_HOME:-$HOME/.cargo}."
        curl --proto '=https' --tlsv1.2 -fsS https://sh.rustup.rs |
            sh -s -- -y --no-modify-path --profile minimal --default-toolchain "$rust_version"
    else
        die "install it with rustup or from your distribution"
    fi
    hash -r
    rust_is_recent || die "Rust $rust_version is still missing"
}

install_component() {
    cargo "${1#rust}" --version &>/dev/null && return
    say "Missing: $1"
    have rustup || die "install Rust's $1"
    rustup component add "$1"
}

[[ -z ${PG_CONFIG:-} ]] || have "$PG_CONFIG" || die "PG_CONFIG names $PG_CONFIG, which is not a program"
if version=$(pg_major 2>/dev/null); then require_supported "$version"; fi

missing=()
components=()
wants_python_packages=false
for job in "$@"; do "needs_of_$job"; done

((${#missing[@]} == 0)) || install_packages
rust_is_recent || install_rust
for component in "${components[@]}"; do install_component "$component"; done
if $wants_python_packages; then "$root/scripts/python-packages.sh" >/dev/null; fi
