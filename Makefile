TEMPL_VERSION := v0.3.1118
GOLANGCI_VERSION := v2.15.0

PREFIX ?= /usr/local
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
TOOLS ?= $(CURDIR)/bin/tools
BIN := bin
EXE :=

TEMPL := $(TOOLS)/$(TEMPL_VERSION)/templ
GOLANGCI := $(TOOLS)/$(GOLANGCI_VERSION)/golangci-lint
MODULES := node_modules/.package-lock.json
BUNDLE := web/static/bundle/codemirror.js
BUILD := CGO_ENABLED=0 go build -trimpath -ldflags "-s -w -X molinete/internal/version.release=$(VERSION)"

.PHONY: run test race bench lint format generate screenshots bundle build install dist clean

# Flags for the server go in ARGS, as in: make run ARGS="-addr :8080"
run:
	@$(MAKE) --no-print-directory bundle || echo "Going on with a plain text area and the system's fonts."
	go build -o bin/molinete-server ./cmd/server
	exec bin/molinete-server $(ARGS)

test: bundle
	go test -timeout 20m ./...

# Needs spin and gcc. Flags go in ARGS, as in: make bench ARGS="-only garden"
bench:
	$(BUILD) -o bin/molinete ./cmd/molinete
	go run ./bench/compare $(ARGS)

# The server's own packages. Those that only compute would take many minutes under the race detector.
race:
	go test -race ./cmd/server ./internal/api/... ./internal/store ./internal/classroom/... ./internal/jobs \
		./internal/jobs/remote ./internal/limits/quota ./internal/limits/turns
	go test -race ./internal/session -run 'Dormant|Idle|Host|LargeSessions|Watchers|Panic|PausesPlay'

lint: $(MODULES) $(GOLANGCI)
	"$(GOLANGCI)" run
	npm run --silent lint

format: $(MODULES) $(GOLANGCI) $(TEMPL)
	"$(GOLANGCI)" fmt
	"$(TEMPL)" fmt web/templates
	npx biome check --write .

generate: $(TEMPL)
	"$(TEMPL)" generate -path web/templates -include-version=false
	go run ./internal/session/tstypes > web/static/js/workbench/frame.d.ts

screenshots: $(BUNDLE)
	scripts/screenshots

ifeq ($(shell command -v npm),)
bundle:
	@echo "npm was not found, so pages will have a plain text area and the system's fonts."
else
bundle: $(BUNDLE)
endif

build: bundle
	$(BUILD) -o "$(BIN)/molinete$(EXE)" ./cmd/molinete
	$(BUILD) -o "$(BIN)/molinete-server$(EXE)" ./cmd/server

install: build
	install -d "$(DESTDIR)$(PREFIX)/bin"
	install -m 755 "$(BIN)/molinete" "$(BIN)/molinete-server" "$(DESTDIR)$(PREFIX)/bin"

dist: $(BUNDLE)
	scripts/dist "$(VERSION)"

clean:
	rm -rf bin dist node_modules web/static/bundle

$(BUNDLE): $(MODULES) $(wildcard web/bundle/*)
	npm run --silent bundle

$(MODULES): package-lock.json
	npm ci --ignore-scripts --no-audit --no-fund

$(TEMPL):
	GOBIN="$(@D)" go install github.com/a-h/templ/cmd/templ@$(TEMPL_VERSION)

$(GOLANGCI):
	GOBIN="$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)
