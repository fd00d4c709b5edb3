# The tools come from the project's own environment, so they are the versions that CI runs.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: ruff check --fix
        language: system
        types: [python]
      - id: ruff-format
        name: ruff format
        entry: ruff format
        language: system
        types: [python]
      - id: mypy
        name: mypy
        entry: mypy --strict
        language: system
        files: ^dhw_fmu/
        types: [python]
        pass_filenames: false
      - id: biome
        name: biome
        entry: bash .ci/lint_page --write
        language: system
        types_or: [javascript, css]
        pass_filenames: false
