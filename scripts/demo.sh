#!/usr/bin/env bash
# Site tourist centers on the bundled sample with qgis_process, in a private profile.
# The layers, the study, a report and a map go to the folder given, or to demo-output.
source "$(dirname "$0")/setup.sh"

out=$(realpath -m "${1:-$ROOT/demo-output}")
sample=$ROOT/resources/samples/alto_parana.gpkg
link_package
export QGIS_CUSTOM_CONFIG_PATH=$LINKS/config
mkdir -p "$out" "$QGIS_CUSTOM_CONFIG_PATH/profiles/default/python/plugins"
ln -s "$ROOT" "$QGIS_CUSTOM_CONFIG_PATH/profiles/default/python/plugins/paretositing"

# Debian 12's wrapper script is broken; the program behind it works.
process=$PREFIX/bin/qgis_process
[ ! -x "$process.bin" ] || process=$process.bin
"$process" plugins enable paretositing >/dev/null 2>&1
"$process" run paretositing:touristcenters -- \
    INPUT="$sample|layername=sites" BOUNDARY="$sample|layername=boundary" \
    RELEVANCE_FIELD=relevance PREFERENCE_FIELD=preference CATEGORY_FIELD=category \
    LAND_PRICE_FIELD=land_price ACTIVITY_COST_FIELD=activity_cost ACTIVITY_RATE=2 DECAY=0.5 \
    ARCHIVE=30 PLANS="$out/plans.gpkg" CENTERS="$out/centers.gpkg" \
    SERVICE_AREAS="$out/service_areas.gpkg" ALLOCATION="$out/allocation.gpkg" \
    LINES="$out/lines.gpkg" STUDY="$out/study.gpkg" REPORT="$out/report.html"
"$PYTHON" "$ROOT/scripts/draw_map.py" "$out/study.gpkg" "$out/map.png"
echo "The sample's sites are synthetic. The map is $out/map.png"
