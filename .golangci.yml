version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - depguard
    - errorlint
    - gocritic
    - gosec
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
  settings:
    depguard:
      rules:
        library:
          files: ["!$test", "!**/peers/**", "!**/internal/testkit/**"]
          allow: [$gostd, github.com/urlclassifier/urlclassifier, golang.org/x/net/http/httpguts, golang.org/x/net/idna, golang.org/x/net/publicsuffix, golang.org/x/text]
          deny:
            - { pkg: unsafe, desc: speed comes from the design }
        testing:
          files: ["!$test", "!**/peers/**", "!**/urltest/**", "!**/internal/testkit/**"]
          deny:
            - { pkg: testing, desc: it would end up in the programs of users }
            - { pkg: github.com/urlclassifier/urlclassifier/urltest, desc: it imports testing }
            - { pkg: github.com/urlclassifier/urlclassifier/internal/testkit, desc: it imports testing }
        core:
          files: ["!$test", "!**/peers/**", "!**/guard/**", "!**/cmd/**", "!**/examples/**"]
          deny:
            - { pkg: net/http, desc: classification is pure }
    gosec:
      excludes:
        - G115 # offsets and ports are narrowed on purpose, within limits that the parsers enforce
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets:
      - std-error-handling
    rules:
      # Tests write to their own servers, and run their own files and tools.
      - path: _test\.go
        linters: [gosec]
      - path: _test\.go
        linters: [errcheck]
        source: (io\.WriteString|fmt\.Fprint|\.ReadFrom|\.Execute)\(
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
formatters:
  enable:
    - gofmt
