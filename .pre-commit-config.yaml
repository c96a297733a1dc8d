# For work on alnlint itself; `make test` installs the tools. Users want .pre-commit-hooks.yaml.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: .venv/bin/ruff check --fix
        language: system
        types: [python]
      - id: ruff-format
        name: ruff format
        entry: .venv/bin/ruff format
        language: system
        types: [python]
      - id: mypy
        name: mypy
        entry: .venv/bin/mypy --strict
        language: system
        files: ^(linter|rules)/.*\.py$
        pass_filenames: false
