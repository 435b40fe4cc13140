#!/usr/bin/env bash
# Turns the inputs of action.yml into one run or comparison, and its report into the job summary.
# It prints no input, since a database URL may hold a password.
set -euo pipefail

refuse() {
  echo "error: $1" >&2
  exit 2
}

# The default ORMs would pass for a test of the caller's build.
[ -n "$INPUT_ORM$INPUT_CONFIG" ] || refuse 'give the input orm or config'
[ -n "$INPUT_OUT" ] || refuse 'the input out cannot be empty'
[ -n "$INPUT_SEED$INPUT_CONFIG" ] || INPUT_SEED=1

flags=("--out=$INPUT_OUT")
add() {
  local line
  while IFS=$' \t\r' read -r line; do
    [ -z "$line" ] || flags+=("$1=$line")
  done <<<"$2"
}
add --db "$INPUT_DATABASE"
add --suite "$INPUT_SUITE"
add --baseline "$INPUT_BASELINE"
add --since "$INPUT_SINCE"
add --config "$INPUT_CONFIG"
add --seed "$INPUT_SEED"
add --cases "$INPUT_CASES"
add --time "$INPUT_TIME"
add --jobs "$INPUT_JOBS"
add --shard "$INPUT_SHARD"
case ${INPUT_CONFIRM:-false} in
  true) flags+=(--confirm) ;;
  false) ;;
  *) refuse 'the input confirm is true or false' ;;
esac

if [ -n "${INPUT_COMPARE_WITH:-}" ]; then
  [ -z "$INPUT_BASELINE$INPUT_SINCE$INPUT_CONFIG" ] || refuse 'compare-with takes no baseline, since or config'
  add --accept "${INPUT_ACCEPT:-}"
  sides=()
  while IFS=$' \t\r' read -r line; do
    [ -z "$line" ] || sides+=("$line")
  done <<<"$INPUT_COMPARE_WITH"$'\n'"$INPUT_ORM"
  [ "${#sides[@]}" = 2 ] || refuse 'give one line each in compare-with and in orm'
  command=(compare "${flags[@]}" -- "${sides[@]}")
else
  [ -z "${INPUT_ACCEPT:-}" ] || refuse 'the input accept needs compare-with'
  add --orm "$INPUT_ORM"
  command=(run "${flags[@]}")
fi

# A run that stops early must not be reported with the files of an earlier one.
summary=$INPUT_OUT/summary.md
# Files that are not flushcheck's stay, and the run refuses them.
! grep -qs '^## flushcheck' -- "$summary" || rm -- "$summary"
! grep -qs '^<testsuites name="flushcheck"' -- "$INPUT_OUT/junit.xml" || rm -- "$INPUT_OUT/junit.xml"

status=0
node "$GITHUB_ACTION_PATH/dist/cli/main.js" "${command[@]}" || status=$?
! grep -qs '^## flushcheck' -- "$summary" || cat -- "$summary" >>"$GITHUB_STEP_SUMMARY"
exit "$status"
