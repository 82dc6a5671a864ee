# Sourced by the other scripts. Installs what is missing and sets ROOT, CACHE and PYTHON.
set -euo pipefail

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# Outside the checkout, which may itself be a plugin folder that QGIS loads.
CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/paretositing
# QGIS is built for the system's Python; the first python3 on the PATH may be another.
PYTHON=/usr/bin/python3
export QT_QPA_PLATFORM=${QT_QPA_PLATFORM:-offscreen} PYTHONPYCACHEPREFIX=$CACHE/bytecode
export XDG_RUNTIME_DIR=${XDG_RUNTIME_DIR:-$CACHE/run}
mkdir -p "$CACHE"
[ -d "$XDG_RUNTIME_DIR" ] || mkdir -m 700 "$XDG_RUNTIME_DIR"

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

need_packages() {
    local name missing=()
    for name in "$@"; do
        [[ $(dpkg-query -W -f '${Status}' "$name" 2>/dev/null) == *"ok installed" ]] || missing+=("$name")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    echo "Installing ${missing[*]}"
    as_root apt-get update -qq || echo "Some package lists could not be refreshed."
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# need_environment NAME REQUIREMENTS [VENV OPTION]: a virtual environment at $CACHE/NAME.
need_environment() {
    local folder=$CACHE/$1 requirements=$2
    shift 2
    cmp -s "$requirements" "$folder/requirements.txt" && return 0
    need_packages python3-venv
    "$PYTHON" -m venv --clear "$@" "$folder"
    "$folder/bin/python" -m pip install --quiet -r "$requirements"
    cp "$requirements" "$folder/requirements.txt"
}

# Makes the checkout importable as `paretositing`, whatever its folder is called.
link_package() {
    LINKS=$(mktemp -d)
    trap 'rm -rf "$LINKS"' EXIT
    ln -s "$ROOT" "$LINKS/paretositing"
    export PYTHONPATH=$LINKS
}

need_packages qgis python3-qgis python3-numpy python3-scipy python3-shapely python3-matplotlib \
    fonts-dejavu-core
