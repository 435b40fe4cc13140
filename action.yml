name: flushcheck
description: Tests what an ORM's own build writes, against an earlier release or a baseline

inputs:
  orm:
    description: One on each line, as --orm takes it, such as typeorm@./ for the build in the workspace
  database:
    description: One on each line, as --db takes it. Give a password in PGPASSWORD or MYSQL_PWD, from a secret
  suite:
    description: One on each line. By default all but the catalogue
  baseline:
    description: The file of known findings. Without one, no finding fails the step
  since:
    description: Earlier releases, one on each line, such as typeorm@1.1.4. A finding that they have too passes
  compare-with:
    description: An earlier release, such as typeorm@latest. The step then compares it with the one orm, and fails on a regression or a change
  accept:
    description: With compare-with, the file of accepted changes
  config:
    description: A config file, which the other inputs override
  seed:
    description: Decides the cases. Without a config it is 1, so that a build does not fail by chance
  cases:
    description: Cases for each target
  time:
    description: In place of cases, such as 10m
  jobs:
    description: Workers side by side
  shard:
    description: I/N, to play one part of the run
  confirm:
    description: With true, each finding's exported test is run
    default: "false"
  out:
    description: The folder for the results, the JUnit file and the site
    default: flushcheck-out

outputs:
  results:
    description: The path of results.json, or with compare-with of comparison.json
    value: ${{ inputs.out }}/${{ inputs.compare-with && 'comparison' || 'results' }}.json
  summary:
    description: The path of the Markdown summary, fit for a comment on the pull request
    value: ${{ inputs.out }}/summary.md
  junit:
    description: The path of the JUnit XML file, which a comparison does not have
    value: ${{ inputs.out }}/junit.xml

runs:
  using: composite
  steps:
    # There is no setup-node here: it would change the Node of the caller's later steps.
    - name: Build flushcheck
      shell: bash
      run: cd "$GITHUB_ACTION_PATH" && node scripts/setup.mjs
    - name: Run flushcheck
      shell: bash
      env:
        INPUT_ORM: ${{ inputs.orm }}
        INPUT_DATABASE: ${{ inputs.database }}
        INPUT_SUITE: ${{ inputs.suite }}
        INPUT_BASELINE: ${{ inputs.baseline }}
        INPUT_SINCE: ${{ inputs.since }}
        INPUT_COMPARE_WITH: ${{ inputs.compare-with }}
        INPUT_ACCEPT: ${{ inputs.accept }}
        INPUT_CONFIG: ${{ inputs.config }}
        INPUT_SEED: ${{ inputs.seed }}
        INPUT_CASES: ${{ inputs.cases }}
        INPUT_TIME: ${{ inputs.time }}
        INPUT_JOBS: ${{ inputs.jobs }}
        INPUT_SHARD: ${{ inputs.shard }}
        INPUT_CONFIRM: ${{ inputs.confirm }}
        INPUT_OUT: ${{ inputs.out }}
      run: bash "$GITHUB_ACTION_PATH/.github/action/run.sh"
