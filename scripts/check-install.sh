#!/usr/bin/env bash
# Tries every way in on the last commit: a fresh clone, its tarball with no network, and a git URL.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

try() {
  local data=$1/node_modules/relais/training_data
  "$1/node_modules/.bin/relais" demo | grep -i precision
  "$1/node_modules/.bin/relais" link "$data/census_a.txt" "$data/census_b.txt" \
    --project "$1/linked" --truth IDENTIFIER | grep -i precision
  test -s "$1/linked/output/Match.txt"
  test -s "$1/node_modules/relais/dist/types/index.d.ts"
}

echo "A fresh clone"
git clone -q "$repository" clone
(cd clone && npm run --silent demo | grep -i precision)

echo "The tarball"
(cd clone && npm pack --silent --pack-destination "$work")
npm install --silent --offline --cache "$work/empty-cache" --prefix from-tarball ./relais-*.tgz
try from-tarball

echo "A git URL"
npm install --silent --prefix from-git "git+file://$work/clone"
try from-git
