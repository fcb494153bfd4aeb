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
    # Imports point down the layers of docs/architecture.md: each rule denies one layer to all that lie below it. Tests
    # may reach up for a fixture.
    depguard:
      rules:
        below-isa:
          files: ["**/internal/{limits,i18n,version}/**", "!$test"]
          deny: [{ pkg: molinete/internal/isa, desc: &up "imports point down the layers, never up" }]
        below-lang:
          files: ["**/internal/{limits,i18n,version,isa}/**", "!$test"]
          deny: [{ pkg: molinete/internal/lang, desc: *up }]
        below-hw:
          files: ["**/internal/{limits,i18n,version,isa,lang}/**", "!$test"]
          deny: [{ pkg: molinete/internal/hw, desc: *up }]
        below-engine:
          files: ["**/internal/{limits,i18n,version,isa,lang,hw}/**", "!$test"]
          deny: [{ pkg: molinete/internal/engine, desc: *up }]
        below-program:
          files: ["**/internal/{limits,i18n,version,isa,lang,hw,engine}/**", "!$test"]
          deny: [{ pkg: molinete/internal/program, desc: *up }]
        below-check:
          files: ["**/internal/{limits,i18n,version,isa,lang,hw,engine,program}/**", "!$test"]
          deny: [{ pkg: molinete/internal/check, desc: *up }]
        below-diagnose:
          files: ["**/internal/{limits,i18n,version,isa,lang,hw,engine,program,check}/**", "!$test"]
          deny: [{ pkg: molinete/internal/diagnose, desc: *up }]
        below-jobs:
          files: ["**/internal/{limits,i18n,version,isa,lang,hw,engine,program,check,diagnose}/**", "!$test"]
          deny: [{ pkg: molinete/internal/jobs, desc: *up }]
        below-session:
          files: ["**/internal/{limits,i18n,version,isa,lang,hw,engine,program,check,diagnose,jobs}/**", "!$test"]
          deny: [{ pkg: molinete/internal/session, desc: *up }]
        below-grade:
          files: ["**/internal/{limits,i18n,version,isa,lang,hw,engine,program,check,diagnose,jobs,session}/**", "!$test"]
          deny: [{ pkg: molinete/internal/grade, desc: *up }]
        below-course:
          files: ["**/internal/{limits,i18n,version,isa,lang,hw,engine,program,check,diagnose,jobs,session,grade}/**", "!$test"]
          deny: [{ pkg: molinete/internal/course, desc: *up }]
        below-store:
          files: ["**/internal/{limits,i18n,version,isa,lang,hw,engine,program,check,diagnose,jobs,session,grade,course}/**", "!$test"]
          deny: [{ pkg: molinete/internal/store, desc: *up }]
        below-classroom:
          files: ["**/internal/{limits,i18n,version,isa,lang,hw,engine,program,check,diagnose,jobs,session,grade,course,store}/**", "!$test"]
          deny: [{ pkg: molinete/internal/classroom, desc: *up }]
        below-web:
          files: ["**/internal/{limits,i18n,version,isa,lang,hw,engine,program,check,diagnose,jobs,session,grade,course,store,classroom}/**", "!$test"]
          deny: [{ pkg: molinete/web, desc: *up }]
        below-api:
          files: ["**/internal/{limits,i18n,version,isa,lang,hw,engine,program,check,diagnose,jobs,session,grade,course,store,classroom}/**", "**/web/**", "!$test"]
          deny: [{ pkg: molinete/internal/api, desc: *up }, { pkg: molinete/internal/cli, desc: *up }]
        handed-a-way-to-yield:
          files: ["**/internal/{isa,lang,hw,engine,program,check,diagnose}/**", "!$test"]
          deny: [{ pkg: molinete/internal/limits/turns, desc: "call the Yield that program.Host carries" }]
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
