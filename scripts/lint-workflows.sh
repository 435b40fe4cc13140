#!/usr/bin/env bash
# Lints the workflows and the action's script. The first run builds a pinned actionlint, with Go 1.21 or later.
set -euo pipefail
cd "$(dirname "$0")/.."

version=v1.7.12
tools=${FLUSHCHECK_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/flushcheck}/actionlint-$version
if [ ! -x "$tools/actionlint" ]; then
  # It reads two small files, so optimising it would only slow the build.
  CGO_ENABLED=0 GOTOOLCHAIN=auto GOBIN=$(realpath -m "$tools") go install -gcflags='all=-N -l' -ldflags='-s -w' \
    "github.com/rhysd/actionlint/cmd/actionlint@$version"
fi

# This comes first because actionlint skips the workflows' scripts, silently, where shellcheck is missing.
shellcheck .github/action/run.sh
"$tools/actionlint" .github/workflows/*.yml
