#!/usr/bin/env bash
# Add clinics to a synthetic town, and site tourist centers, with qgis_process in a private profile.
# The layers, studies, reports and maps go to the folder given, or to demo-output.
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
town=$ROOT/resources/samples/town.gpkg
"$process" run paretositing:locatefacilities -- \
    INPUT="$town|layername=blocks" WEIGHT_FIELD=population EXISTING="$town|layername=clinics" \
    NETWORK="$town|layername=streets" TRAVEL_MODE=3 NETWORK_COST=1 NEW_CENTERS=6 RADIUS=15 \
    PICK_FILTER='"cover_pct" >= 95' STUDY="$out/clinics.gpkg" REPORT="$out/clinics.html"
"$process" run paretositing:planmap -- STUDY="$out/clinics.gpkg" TITLE="New clinics" \
    CREDITS="A synthetic town" OUTPUT="$out/clinics.pdf"
"$process" run paretositing:touristcenters -- \
    INPUT="$sample|layername=sites" BOUNDARY="$sample|layername=boundary" \
    RELEVANCE_FIELD=relevance PREFERENCE_FIELD=preference CATEGORY_FIELD=category \
    LAND_PRICE_FIELD=land_price ACTIVITY_COST_FIELD=activity_cost ACTIVITY_RATE=2 DECAY=0.5 \
    ARCHIVE=30 PLANS="$out/plans.gpkg" CENTERS="$out/centers.gpkg" \
    SERVICE_AREAS="$out/service_areas.gpkg" ALLOCATION="$out/allocation.gpkg" \
    LINES="$out/lines.gpkg" STUDY="$out/study.gpkg" REPORT="$out/report.html"
"$process" run paretositing:planmap -- STUDY="$out/study.gpkg" VIEW=0 PAGE=1 OUTPUT="$out/map.png"
echo "The samples are synthetic. Start with $out/clinics.html and $out/map.png"
