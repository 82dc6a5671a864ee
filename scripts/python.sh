#!/usr/bin/env bash
# Run QGIS's Python with the checkout importable as `paretositing`.
source "$(dirname "$0")/setup.sh"
link_package
"$PYTHON" "$@"
