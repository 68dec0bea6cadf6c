# An erlang.mk plugin: `make fmt` and `make fmt-check`.

PLATEN ?= $(firstword $(wildcard node_modules/.bin/platen) platen)
PLATEN_FLAGS ?=
PLATEN_PATHS ?=

.PHONY: fmt fmt-check

# The values reach the shell through the environment, so it splits them into words and no more.
fmt fmt-check: export PLATEN := $(PLATEN)
fmt fmt-check: export platen_flags = $(PLATEN_FLAGS)
fmt fmt-check: export platen_paths = $(PLATEN_PATHS)
fmt fmt-check: export platen_deps = $(patsubst $(CURDIR)/%,%,$(or $(DEPS_DIR),deps))

define platen_fmt
command -v "$$PLATEN" >/dev/null || { \
	printf '%s\n' >&2 \
		"$$PLATEN: command not found. It needs Node.js 20 or later. In a checkout of Platen, run:" \
		'    npm ci && npm install --global "$$(npm pack --silent)"'; \
	exit 127; \
}; \
set -f; \
"$$PLATEN" fmt $1 --exclude-files "$$platen_deps" $$platen_flags -- $$platen_paths
endef

fmt:
	@$(call platen_fmt,)

fmt-check:
	@$(call platen_fmt,--check)

help-plugins::
	@printf '%s\n' '' 'Platen targets:' \
		'  fmt         Format the Erlang files' \
		'  fmt-check   List the Erlang files that are not formatted'
