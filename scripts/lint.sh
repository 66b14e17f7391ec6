#!/usr/bin/env bash
# Checks formatting and lints, quickest first. Any warning fails.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
# shellcheck source=scripts/rust.sh
source "$root/scripts/rust.sh"
cd "$root"

cargo fmt --all --check
shellcheck --external-sources scripts/*.sh .ci/run cli/remctl/wallet-*
python -B scripts/check-imports.py src cli/src
python -m flake8 --max-line-length 100 examples scripts tests
packages=$(scripts/python-packages.sh)
PYTHONPATH=$packages python -B -m mypy --strict --cache-dir target/mypy --exclude examples/django examples scripts
# Django's type stubs load the project's settings.
(cd examples/django && DJANGO_SECRET_KEY=lint PYTHONPATH=$packages \
    python -B -m mypy --strict --cache-dir "$root/target/mypy-django" .)
# A package at a time, as they are built: together they would enable other features of their
# shared dependencies, and pgrx would be built again.
scripts/cargo.sh --cli clippy --all-targets -- --deny warnings
scripts/cargo.sh --client-tests clippy --all-targets -- --deny warnings
scripts/cargo.sh --benchmark clippy --all-targets -- --deny warnings
scripts/cargo.sh clippy --all-targets -- --deny warnings
scripts/cargo.sh clippy --features backend_tests -- --deny warnings
