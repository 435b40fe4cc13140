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

  npm:
    name: npm ${{ matrix.npm }}
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    strategy:
      fail-fast: false
      matrix:
        include:
          - { npm: 10, node: 20 }
          - { npm: 11, node: 22 }
          - { npm: 12, node: 24 }
    env:
      NPM: ${{ matrix.npm }}
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
          # npm clones this folder, and git cannot always serve a shallow one.
          fetch-depth: 0
      - uses: actions/setup-node@v6
        with:
          node-version: ${{ matrix.node }}
          check-latest: true
          package-manager-cache: false
      - run: npm install --global "npm@$NPM"
      - run: npm start
      - name: Run an exported test as its README says
        run: |
          node dist/cli/main.js repro examples/edit-owner-with-unloaded-links.json --orm typeorm --out "$RUNNER_TEMP/test"
          cd "$RUNNER_TEMP/test"
          npm install
          npm test
      - name: Install from git as docs/library.md says
        run: |
          mkdir "$RUNNER_TEMP/project"
          cd "$RUNNER_TEMP/project"
          npm init --yes
          echo allow-git=root >>.npmrc
          npm install --save-dev "git+file://$GITHUB_WORKSPACE#$GITHUB_SHA"
          npx --no-install flushcheck run --orm typeorm@latest --cases 20

  # The tests themselves need a POSIX shell and Debian's packages, so these jobs use the product as a user does.
  system:
    name: ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        os: [macos-15, macos-15-intel, windows-2025]
    defaults:
      run:
        shell: bash
    env:
      FLUSHCHECK_POSTGRES: embedded
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          package-manager-cache: false
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 17
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: npm start
      - name: Run each runtime and its exported tests
        run: >-
          node dist/cli/main.js run --orm typeorm --orm hibernate --orm sqlalchemy --db sqlite --db postgres
          --seed 1 --cases 100 --confirm
      - name: Run SQLAlchemy on MySQL, whose driver must install without a compiler
        if: matrix.os == 'macos-15-intel'
        run: node dist/cli/main.js doctor --orm sqlalchemy --db mysql

  docker:
    name: docker:${{ matrix.image }}
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        image: ["postgres:18", "mysql:8.4"]
    env:
      FLUSHCHECK_TEST_DOCKER_IMAGE: ${{ matrix.image }}
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          package-manager-cache: false
      - run: npm test -- adapters/databases/docker.test.ts
      - name: Check every ORM
        run: >-
          node dist/cli/main.js doctor --db "docker:$FLUSHCHECK_TEST_DOCKER_IMAGE"
          --orm mikro-orm --orm typeorm --orm hibernate --orm eclipselink --orm openjpa --orm sqlalchemy
      - name: Check from a container that has the engine's socket
        run: >-
          docker run --rm --init --volume /var/run/docker.sock:/var/run/docker.sock
          --volume "$PWD:/flushcheck:ro" node:24-bookworm
          node /flushcheck/dist/cli/main.js doctor --orm typeorm --db "docker:$FLUSHCHECK_TEST_DOCKER_IMAGE"
