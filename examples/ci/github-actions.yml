# Save as .github/workflows/docs.yml. kblint is among the project's devDependencies.
name: Docs
on:
  pull_request:
  push:
    branches: [main]
permissions:
  contents: read
jobs:
  kblint:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          # --changed needs the commit where the branch began.
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci
      - if: github.event_name == 'pull_request'
        run: npx --no -- kblint --changed="origin/$GITHUB_BASE_REF" --format github
      - if: github.event_name == 'push'
        run: npx --no -- kblint --format github
