# An erlang.mk plugin: `make fmt`, `fmt-check`, `platen-lint`, `platen-lint-fix`,
# `platen-upgrade` and `platen-xref`.

platen_in_root = $(shell command -v platen >/dev/null || { test -f platen && echo ./platen; })
PLATEN ?= $(firstword $(wildcard node_modules/.bin/platen) $(platen_in_root) platen)
PLATEN_FLAGS ?=
PLATEN_PATHS ?=

platen_targets = fmt fmt-check platen-lint platen-lint-fix platen-upgrade platen-xref
.PHONY: $(platen_targets)

# The values reach the shell through the environment, so it splits them into words and no more.
$(platen_targets): export PLATEN := $(PLATEN)
$(platen_targets): export platen_flags = $(PLATEN_FLAGS)
$(platen_targets): export platen_paths = $(PLATEN_PATHS)
$(platen_targets): export platen_deps = $(patsubst $(CURDIR)/%,%,$(or $(DEPS_DIR),deps))

# erlang.mk's own `make xref` takes a query in q, and otherwise XREF_CHECKS: analyses, or names of rules.
platen_comma := ,
platen_analyses = $(if $(findstring call$(platen_comma),$(XREF_CHECKS))$(findstring use$(platen_comma),$(XREF_CHECKS)),$(XREF_CHECKS))
platen-xref: export platen_query = $(or $(q),$(platen_analyses))
platen-xref: export platen_checks = $(or $(XREF_CHECKS),undefined_function_calls)
platen-xref: export platen_scope = $(or $(XREF_SCOPE),app)

define platen_run
command -v "$$PLATEN" >/dev/null || { \
	printf '%s\n' >&2 \
		"$$PLATEN: command not found. Put its executable on the PATH or in the project's root." \
		'Or, with Node.js 20 or later, in a checkout of Platen:' \
		'    npm ci && npm install --global "$$(npm pack --silent)"'; \
	exit 127; \
}; \
set -f; \
"$$PLATEN" $1 $$platen_flags -- $$platen_paths
endef

fmt:
	@$(call platen_run,fmt --exclude-files "$$platen_deps")

fmt-check:
	@$(call platen_run,fmt --check --exclude-files "$$platen_deps")

platen-lint:
	@$(call platen_run,lint)

platen-lint-fix:
	@$(call platen_run,lint --fix)

platen-upgrade:
	@$(call platen_run,upgrade)

platen-xref:
	@if [ -n "$$platen_query" ]; then \
		platen_paths=; $(call platen_run,xref query --scope "$$platen_scope" "$$platen_query"); \
	else \
		rules=$$(printf '%s' "$$platen_checks" | sed 's/{\([a-z_]*\),[^}]*}/\1/g; s/[][ ]//g'); \
		$(call platen_run,lint --select "$$rules"); \
	fi

help-plugins::
	@printf '%s\n' '' 'Platen targets:' \
		'  fmt               Format the Erlang files' \
		'  fmt-check         List the Erlang files that are not formatted' \
		'  platen-lint       Find dead code and broken references' \
		'  platen-lint-fix   Delete the dead code' \
		'  platen-upgrade    Mend what OTP 29 warns about' \
		'  platen-xref       As xref, with q, XREF_CHECKS and XREF_SCOPE, without compiling'
