version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - gocheckcompilerdirectives
    - gocritic
    - intrange
    - makezero
    - misspell
    - modernize
    - nilerr
    - nolintlint
    - revive
    - rowserrcheck
    - sqlclosecheck
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
    - wastedassign
  settings:
    # Imports point down the layers of docs/architecture.md. The lowest layers list what they may import from the
    # module; each of the others is denied to all that lie below it. Tests may reach up for a fixture.
    depguard:
      rules:
        i18n:
          list-mode: lax
          files: ["**/internal/i18n/**", "**/internal/version/**", "!$test"]
          deny: &module [{ pkg: molinete/, desc: "imports point down the layers, never up" }]
        isa:
          list-mode: lax
          files: ["**/internal/isa/**", "!$test"]
          allow: [molinete/internal/i18n, molinete/internal/isa]
          deny: *module
        front-ends:
          list-mode: lax
          files: ["**/internal/lang/**", "**/internal/lang/litmus/**", "!$test"]
          allow: [molinete/internal/i18n, molinete/internal/isa, molinete/internal/lang, molinete/internal/lang/litmus, molinete/internal/limits/turns]
          deny: *module
        hw:
          list-mode: lax
          files: ["**/internal/hw/**", "!$test"]
          allow: [molinete/internal/i18n, molinete/internal/isa, molinete/internal/hw]
          deny: *module
        engine:
          files: ["**/internal/engine/**", "!$test"]
          deny: [{ pkg: molinete/internal/check, desc: &up "imports point down the layers, never up" }]
        check-and-below:
          files: ["**/internal/engine/**", "**/internal/check/**", "!$test"]
          deny: [{ pkg: molinete/internal/course/catalog, desc: *up }]
        catalog-and-below:
          files: ["**/internal/{engine,check,catalog}/**", "!$test"]
          deny: [{ pkg: molinete/internal/session, desc: *up }]
        session-and-below:
          files: ["**/internal/{engine,check,catalog,session}/**", "!$test"]
          deny: [{ pkg: molinete/internal/grade, desc: *up }]
        challenge-and-below:
          files: ["**/internal/{engine,check,catalog,session,challenge}/**", "!$test"]
          deny: [{ pkg: molinete/internal/store, desc: *up }]
        store-and-below:
          files: ["**/internal/{engine,check,catalog,session,challenge,store}/**", "!$test"]
          deny: [{ pkg: molinete/internal/classroom, desc: *up }]
        classroom-and-below:
          files: ["**/internal/{engine,check,catalog,session,challenge,store,classroom}/**", "!$test"]
          deny: [{ pkg: molinete/web, desc: *up }]
        web-and-below:
          files: ["**/internal/{engine,check,catalog,session,challenge,store,classroom}/**", "**/web/**", "!$test"]
          deny: [{ pkg: molinete/internal/api, desc: *up }]
    revive:
      rules:
        - name: context-as-argument
        - name: early-return
        - name: error-naming
        - name: error-return
        - name: exported
        - name: indent-error-flow
        - name: package-comments
        - name: range
        - name: receiver-naming
        - name: superfluous-else
        - name: unreachable-code
        - name: var-declaration
        - name: var-naming
  exclusions:
    presets: [std-error-handling]
    rules:
      # Tests quote Spanish and Portuguese.
      - path: _test\.go
        linters: [misspell]

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [molinete]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
