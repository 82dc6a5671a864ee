#!/usr/bin/env bash
# Run the tests and the demo on the newest QGIS that Debian offers, with numpy 2 and shapely 2.
# It lives in a Debian 13 folder outside the checkout, made once. With arguments, only pytest runs.
source "$(dirname "$0")/setup.sh"

system=$CACHE/debian13
inside() { as_root chroot "$system" /usr/bin/env -u PYTHONPATH -u XDG_CACHE_HOME -u XDG_RUNTIME_DIR \
    HOME=/root PATH=/usr/sbin:/usr/bin LC_ALL=C.UTF-8 TMPDIR=/tmp DEBIAN_FRONTEND=noninteractive "$@"; }

if [ ! -e "$system/.ready" ]; then
    need_packages debootstrap debian-archive-keyring
    echo "Setting up Debian 13 in $system"
    if [ ! -e "$system/.based" ]; then
        as_root debootstrap --variant=minbase trixie "$system" ${DEBIAN_MIRROR:-} >/dev/null
        as_root touch "$system/.based"
    fi
    as_root cp -L /etc/hosts /etc/resolv.conf "$system/etc/"
    apt-config dump | { grep -i '^Acquire::https\?::Proxy' || true; } |
        as_root tee "$system/etc/apt/apt.conf.d/90proxy" >/dev/null
    backports=$system/etc/apt/sources.list.d/backports.list
    sed 's/ trixie / trixie-backports /' "$system/etc/apt/sources.list" | as_root tee "$backports" >/dev/null
    install=(apt-get install -y -qq --no-install-recommends -o Dpkg::Options::=--force-unsafe-io)
    if ! { inside apt-get update -qq && inside "${install[@]}" -t trixie-backports qgis python3-qgis >/dev/null; }; then
        echo "Backports cannot be had; taking Debian 13's own QGIS."
        as_root rm "$backports"
        inside apt-get update -qq
    fi
    inside "${install[@]}" qgis python3-qgis python3-{numpy,scipy,shapely,matplotlib} \
        fonts-dejavu-core git xvfb xauth >/dev/null
    inside apt-get clean
    as_root touch "$system/.ready"
fi

# The test tools are fetched out here, where pip is set up to reach an index. Dask is left out: it
# needs /proc, and has nothing to do with QGIS's version.
wanted=$(grep -E '^(pytest|bandit)' "$ROOT/tests/requirements.txt")
if [ "$wanted" != "$(cat "$system/tools/wanted" 2>/dev/null)" ]; then
    need_environment tests "$ROOT/tests/requirements.txt" --system-site-packages
    as_root rm -rf "$system/tools"
    as_root "$CACHE/tests/bin/python" -m pip install --quiet --target "$system/tools" \
        --python-version 3.13 --only-binary :all: $wanted
    echo "$wanted" | as_root tee "$system/tools/wanted" >/dev/null
fi

# Copies rather than mounts, which a container may not allow.
as_root rm -rf "$system/src"
as_root mkdir -p "$system/src/shared" "$system/src/path"
as_root cp -a "$ROOT" "$system/src/checkout"
as_root ln -s /src/checkout "$system/src/path/paretositing"
[ ! -d "$ROOT/../shared/data" ] || as_root cp -rL "$ROOT/../shared/data" "$system/src/shared/"

inside dpkg-query -W qgis python3-{numpy,scipy,shapely}
inside env -C /src/checkout QGIS_PREFIX_PATH=/usr \
    PYTHONPATH=/src/path:/tools:/usr/share/qgis/python/plugins python3 -m pytest -c tests/pytest.ini "${@:-tests}"
[ $# != 0 ] || inside /src/checkout/scripts/demo.sh /tmp/demo-output
