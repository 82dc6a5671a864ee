#!/usr/bin/env bash
# Run a command, such as another script of this folder, in the environment of environment.yml.
set -euo pipefail

wanted=$(dirname "$0")/../environment.yml
prefix=${XDG_CACHE_HOME:-$HOME/.cache}/paretositing/newest
if ! command -v micromamba >/dev/null; then
    echo "This needs micromamba: https://mamba.readthedocs.io" >&2
    exit 1
fi
if ! cmp -s "$wanted" "$prefix/environment.yml"; then
    echo "Setting up QGIS in $prefix"
    rm -rf "$prefix"
    micromamba create --yes --quiet --prefix "$prefix" --file "$wanted"
    cp "$wanted" "$prefix/environment.yml"
fi
# The environment has PROJ download its grids, and then results would depend on the network.
exec micromamba run --prefix "$prefix" env PROJ_NETWORK=OFF "$@"
