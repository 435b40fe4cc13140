name: Nightly

on:
  schedule:
    - cron: "23 2 * * *"
  workflow_dispatch:
    inputs:
      seed:
        description: The seed of the night. By default the config's, or else the date
        type: string

permissions:
  contents: read

concurrency:
  group: nightly

env:
  CONFIG: matrices/nightly.yaml
  SHARDS: 2

defaults:
  run:
    shell: bash

jobs:
  plan:
    runs-on: ubuntu-24.04
    container: node:20-bookworm
    timeout-minutes: 10
    outputs:
      seed: ${{ steps.plan.outputs.seed }}
      jobs: ${{ steps.plan.outputs.jobs }}
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - name: Build
        run: node scripts/setup.mjs
      - name: Choose the seed and list the jobs
        id: plan
        env:
          SEED: ${{ inputs.seed }}
        run: node .github/nightly/plan.mjs >>"$GITHUB_OUTPUT"

  run:
    name: ${{ matrix.orm }} on ${{ matrix.database }}, shard ${{ matrix.shard }}
    needs: plan
    runs-on: ubuntu-24.04
    # Debian 12 has the JDK, the Python and the servers with which flushcheck is developed.
    container:
      image: node:20-bookworm
      options: --init
    timeout-minutes: 120
    strategy:
      fail-fast: false
      matrix:
        include: ${{ fromJSON(needs.plan.outputs.jobs) }}
    env:
      NAME: ${{ matrix.name }}
      ORM: ${{ matrix.orm }}
      DATABASE: ${{ matrix.database }}
      SHARD: ${{ matrix.shard }}
      SEED: ${{ needs.plan.outputs.seed }}
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - name: Install the runtime and the server
        run: |
          packages=()
          case $ORM in
            hibernate* | eclipselink* | openjpa*) packages+=(default-jdk-headless maven) ;;
            sqlalchemy*) packages+=(python3 python3-venv) ;;
          esac
          case $DATABASE in
            postgres) packages+=(postgresql) ;;
            mariadb) packages+=(mariadb-server) ;;
          esac
          if ((${#packages[@]})); then
            apt-get update -qq
            DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${packages[@]}"
          fi
      - name: Build
        run: node scripts/setup.mjs
      # The job's own limit would leave no results. This one interrupts the run, which then saves what it has.
      - name: Play the shard
        run: >-
          timeout --foreground --kill-after=5m 100m
          node dist/cli/main.js run --config "$CONFIG" --orm "$ORM" --db "$DATABASE"
          --seed "$SEED" --shard "$SHARD" --out "shards/$NAME"
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: shard-${{ matrix.name }}
          # The wildcard keeps the job's folder in the artifact.
          path: shards/*/results.json
          overwrite: true
          retention-days: 7

  merge:
    needs: [plan, run]
    if: ${{ !cancelled() && needs.plan.result == 'success' }}
    runs-on: ubuntu-24.04
    container: node:20-bookworm
    timeout-minutes: 20
    outputs:
      site: site-${{ github.run_attempt }}
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - name: Build
        run: node scripts/setup.mjs
      - uses: actions/download-artifact@v8
        with:
          pattern: shard-*
          path: shards
          merge-multiple: true
      # `merge` names a missing shard, but cannot know of a target that left none.
      - name: List the jobs that left no results
        env:
          JOBS: ${{ needs.plan.outputs.jobs }}
        run: node .github/nightly/missing.mjs shards | tee -a "$GITHUB_STEP_SUMMARY"
      - name: Merge
        run: node dist/cli/main.js merge shards/*/results.json --out public
      - uses: actions/cache/restore@v5
        with:
          path: history
          key: nightly-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: nightly-
      - name: Compare with the previous night
        run: |
          mkdir -p history
          # A second attempt must compare with the night before, and not with its own first attempt.
          if [ -f history/latest.json ] && [ "$(cat history/run)" != "$GITHUB_RUN_ID" ]; then
            mv history/latest.json history/previous.json
          fi
          # Results that can no longer be read must not stop every later night.
          if [ -f history/previous.json ] &&
            node dist/cli/main.js diff history/previous.json public --markdown >public/diff.md; then
            node dist/cli/main.js report public --previous history/previous.json --out public
          else
            echo 'There are no previous results to compare with.' >public/diff.md
          fi
          cp public/results.json history/latest.json
          echo "$GITHUB_RUN_ID" >history/run
      - name: Write the summary
        run: cat public/summary.md <(echo) public/diff.md >>"$GITHUB_STEP_SUMMARY"
      - uses: actions/cache/save@v5
        with:
          path: history
          key: nightly-${{ github.run_id }}-${{ github.run_attempt }}
      - uses: actions/upload-pages-artifact@v4
        with:
          # Pages refuses a run that has two artifacts of one name, as after a second attempt.
          name: site-${{ github.run_attempt }}
          path: public
          retention-days: 30

  pages:
    needs: merge
    # Without a condition of its own, a failed shard would skip this job too.
    if: ${{ !cancelled() && needs.merge.result == 'success' }}
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/deploy-pages@v5
        id: deploy
        with:
          artifact_name: ${{ needs.merge.outputs.site }}
