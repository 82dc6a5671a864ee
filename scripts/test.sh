#!/usr/bin/env bash
# Lint, type-check and test. With arguments, run only pytest with them.
source "$(dirname "$0")/setup.sh"

need_packages git xvfb xauth
environment=$CACHE/tests
[ "$PREFIX" = /usr ] || environment=$PREFIX/tests
need_environment "$environment" "$ROOT/tests/requirements.txt" --system-site-packages
link_package
tools=$environment/bin
cd "$ROOT"

if [ $# = 0 ]; then
    "$tools/ruff" check --no-cache .
    "$tools/ruff" format --no-cache --check .
    (cd "$LINKS" && "$tools/mypy" --config-file "$ROOT/pyproject.toml" \
        --cache-dir "$CACHE/mypy" -p paretositing)
    shipped=(__init__.py plugin.py algorithms core layers ui)
    # Qt 6 and QGIS 4. QGS402 asks for QMetaType, which QGIS 3.22 does not take.
    "$tools/flake8" --select QGS1,QGS3,QGS4 --extend-ignore QGS105,QGS402 "${shipped[@]}"
    "$tools/vermin" -q --no-tips --violations -t=3.9- "${shipped[@]}"
    set -- tests
fi
"$tools/python" -m pytest -c tests/pytest.ini "$@"
