# Save as .pre-commit-config.yaml, with the URL of your clone of kblint. `pre-commit autoupdate` sets `rev`.
repos:
  - repo: KBLINT_GIT_URL
    rev: COMMIT
    hooks:
      - id: kblint
