#!/usr/bin/env bash
# Run the benchmarks named, or all of them. Each prints its figures beside a peer's.
source "$(dirname "$0")/../scripts/setup.sh"

link_package
cd "$ROOT/benchmarks"
if [ $# = 0 ]; then
    set -- $(basename -a -s .py in_qgis/[a-z]*.py with_peers/[a-z]*.py)
fi
export PARETOSITING_PEERS=$CACHE/peers/bin/python
status=0
for name in "$@"; do
    echo "== $name"
    if [ -f "with_peers/$name.py" ]; then
        # The peers bring their own numpy, which must not meet QGIS's. The core runs on it too.
        need_environment "$CACHE/peers" "$ROOT/benchmarks/requirements.txt"
        "$CACHE/peers/bin/python" -m "paretositing.benchmarks.with_peers.$name" || status=1
    else
        [ "$name" != roads ] || need_environment "$CACHE/peers" "$ROOT/benchmarks/requirements.txt"
        "$PYTHON" -m "paretositing.benchmarks.in_qgis.$name" || status=1
    fi
done
exit $status
