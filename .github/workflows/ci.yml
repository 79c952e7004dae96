name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          # The upgrade test runs the last release from history.
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          # The oldest supported Node; the project brings its own Node 24.
          node-version: 20
          cache: npm
      - run: .ci/run
