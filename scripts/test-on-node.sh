#!/usr/bin/env bash
# Runs the tests on another major version of Node, taken from npm: scripts/test-on-node.sh 24 [test/cli ...]
set -euo pipefail
cd "$(dirname "$0")/.."
version=${1:?Give a major version of Node, such as 24}
shift
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# Tests that run as another user must reach it too.
chmod a+rx "$work"

npm install --silent --prefix "$work" "node@$version"
export PATH="$work/node_modules/.bin:$PATH"
node --version | grep "^v$version\."
node scripts/setup.mjs
node node_modules/vitest/vitest.mjs run "$@"
