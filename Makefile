# Playing, tests and benchmarks all use the release profile, so they share one build.

GAME ?=
MOONLET := target/release/moonlet
export PATH := $(PATH):$(HOME)/.cargo/bin:$(CURDIR)/target/tools/bin

.PHONY: run test soak bench lint reference build

run: build
	@if [ -n "$$DISPLAY$$WAYLAND_DISPLAY" ] || [ "$$(uname)" != Linux ]; then \
		$(MOONLET) $(if $(GAME),run $(GAME)); \
	else \
		echo "There is no display, so ten seconds of $(or $(GAME),dodge) are played headless."; \
		$(MOONLET) run $(or $(GAME),dodge) --headless --frames 600 --screenshot screenshot.png && \
		echo "Its last frame is in screenshot.png."; \
	fi

test:
	@.ci/setup test
	cargo test --release --locked
	$(MOONLET) test tests/lua scripts

soak:
	@.ci/setup test
	SOAK_MINUTES=60 cargo test --release --locked --bin moonlet soak -- --nocapture
	DAMAGE_ROUNDS=300 cargo test --release --locked --test e2e damage

bench:
	@.ci/setup bench
	cargo bench --locked --bench bench -- $(PARTS)

lint: build
	@.ci/setup lint
	cargo fmt --check
	cargo clippy --release --locked --all-targets -- --deny warnings
	luacheck --quiet scripts tests
	.ci/types

reference:
	@.ci/setup build
	WRITE_REFERENCE=1 cargo test --release --locked --test reference

build:
	@.ci/setup build
	cargo build --release --locked
