# Sourced by the other scripts. Installs what is missing and sets ROOT, CACHE, PREFIX and PYTHON.
set -euo pipefail

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# Outside the checkout, which may itself be a plugin folder that QGIS loads.
CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/paretositing
# The QGIS of the active conda environment if it has one, or else the system's.
PREFIX=/usr
[ ! -x "${CONDA_PREFIX:-}/bin/qgis" ] || PREFIX=${CONDA_PREFIX:-/usr}
# QGIS is built for one Python, yet embeds whichever comes first on the PATH.
PYTHON=$PREFIX/bin/python3
export PATH=$PREFIX/bin:$PATH
export QT_QPA_PLATFORM=${QT_QPA_PLATFORM:-offscreen} PYTHONPYCACHEPREFIX=$CACHE/bytecode
export XDG_RUNTIME_DIR=${XDG_RUNTIME_DIR:-$CACHE/run}
mkdir -p "$CACHE"
[ -d "$XDG_RUNTIME_DIR" ] || mkdir -m 700 "$XDG_RUNTIME_DIR"

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

need_packages() {
    local name missing=()
    command -v dpkg-query >/dev/null || return 0  # on other systems, install them yourself
    for name in "$@"; do
        [[ $(dpkg-query -W -f '${Status}' "$name" 2>/dev/null) == *"ok installed" ]] || missing+=("$name")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    echo "Installing ${missing[*]}"
    as_root apt-get update -qq || echo "Some package lists could not be refreshed."
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# need_environment FOLDER REQUIREMENTS [VENV OPTION]: a virtual environment.
need_environment() {
    local folder=$1 requirements=$2
    shift 2
    cmp -s "$requirements" "$folder/requirements.txt" && return 0
    [ "$PREFIX" != /usr ] || need_packages python3-venv
    "$PYTHON" -m venv --clear "$@" "$folder"
    "$folder/bin/python" -m pip install --quiet -r "$requirements"
    cp "$requirements" "$folder/requirements.txt"
}

# Makes the checkout importable as `paretositing`, whatever its folder is called.
link_package() {
    LINKS=$(mktemp -d)
    trap 'rm -rf "$LINKS"' EXIT
    ln -s "$ROOT" "$LINKS/paretositing"
    export PYTHONPATH=$LINKS${CONDA_PREFIX:+:${PYTHONPATH:-}}
}

[ "$PREFIX" != /usr ] || need_packages qgis python3-qgis fonts-dejavu-core \
    python3-{numpy,scipy,shapely,pyproj,matplotlib}
