name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: true

jobs:
  ci:
    runs-on: ubuntu-24.04
    # .ci/run is written for Debian. Without an init, the servers and workers that tests kill would stay as zombies.
    container:
      image: node:20-bookworm
      options: --init
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      # Debian's own Go is too old to build actionlint.
      - uses: actions/setup-go@v6
        with:
          go-version: stable
          cache: false
      - run: .ci/run
