#!/usr/bin/env bash
# Run the tests and the demo on the QGIS of environment.yml. With arguments, only pytest runs.
set -euo pipefail
scripts=$(dirname "$0")
"$scripts/newest.sh" "$scripts/test.sh" "${@:-tests}"
if [ $# = 0 ]; then
    out=$(mktemp -d)
    trap 'rm -rf "$out"' EXIT
    "$scripts/newest.sh" "$scripts/demo.sh" "$out"
fi
