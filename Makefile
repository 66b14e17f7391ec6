# PG_CONFIG=/path/to/pg_config chooses the server. Only `install` writes to its folders.

STAGE ?= target/stage

.PHONY: build demo test soak test-16 test-17 test-18 snapshot release bench lint
.PHONY: optimized install package test-install stage setup clean help
.NOTPARALLEL:

build: setup ## Build the development library and the wallet command
	scripts/cargo.sh build
	scripts/cargo.sh --cli build

demo: build ## Take a tour on a throwaway cluster, then stay in psql
	@scripts/demo.sh

test: build ## Run the unit, client and backend tests; TEST=name picks some
	@scripts/setup.sh test
	@scripts/servers.sh >/dev/null
	scripts/cargo.sh test $(TEST)
	scripts/cargo.sh --cli test $(TEST)
	scripts/cargo.sh --client-tests test $(TEST)
	scripts/backend-tests.sh $(TEST)

soak: build ## Work a server while killing it; SOAK_SECONDS=600 and SOAK_SEED (random) shape the run
	SOAK_SECONDS=$(or $(SOAK_SECONDS),600) SOAK_SEED=$(or $(SOAK_SEED),$$$$) \
		scripts/cargo.sh --client-tests test soak:: -- --nocapture

test-16 test-17 test-18: build ## Run the core tests on that PostgreSQL, and pg_upgrade to it; TEST=name picks some
	@scripts/setup.sh test
	scripts/test-version.sh $(@:test-%=%) $(TEST)

snapshot: build ## Record this version's SQL surface and sample dump in tests/releases
	scripts/snapshot.sh

release: build ## Record them for the last time: later changes need a new version
	scripts/snapshot.sh --release

bench: setup ## Measure a release build beside its peers; BENCH=name picks groups
	@scripts/bench.sh $(BENCH)

lint: ## Run rustfmt, shellcheck, flake8, mypy, clippy and the check of imports
	@scripts/setup.sh build lint
	scripts/lint.sh

optimized: setup
	scripts/cargo.sh build --release
	scripts/cargo.sh --cli build --release

install: optimized ## Install a release build into the server and the command into PREFIX, below DESTDIR
	scripts/install-files.sh release "$(DESTDIR)"
	scripts/install-command.sh release "$(DESTDIR)"

package: optimized ## Build a .deb of the extension and the command, in target/
	@scripts/setup.sh package
	@scripts/package.sh

test-install: optimized ## Keep a secret with the .deb, with cargo pgrx package, and with make install from a clone of HEAD
	@scripts/setup.sh package
	scripts/check-install.sh

stage: build ## Copy the server, with the development build added, to STAGE
	scripts/stage.sh "$(STAGE)"

setup: ## Install what the build needs (on Debian and Ubuntu), or name it
	@scripts/setup.sh build

clean: ## Remove what was built
	cargo clean

help: ## List these targets
	@sed -nE 's/^([a-z0-9 -]+):.*## (.*)/\1\t\2/p' Makefile
