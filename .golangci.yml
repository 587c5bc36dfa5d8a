version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - intrange
    - misspell
    - nilerr
    - unconvert
    - unparam
    - usetesting
    - wastedassign
formatters:
  enable:
    - gofmt
