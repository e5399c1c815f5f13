version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - errorlint
    - gocognit
    - gocritic
    - intrange
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
  settings:
    gocognit:
      min-complexity: 25
    staticcheck:
      # Assembly generators read best with avo's instructions unqualified.
      dot-import-whitelist:
        - github.com/mmcloughlin/avo/build
        - github.com/mmcloughlin/avo/operand
  exclusions:
    presets:
      - std-error-handling
    rules:
      - linters: [revive]
        text: dot-imports
        source: mmcloughlin/avo
formatters:
  enable:
    - gofmt
