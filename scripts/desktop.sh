#!/usr/bin/env bash
# Run a Python script in the real QGIS desktop, on a virtual screen and in a private profile.
# The script finds its arguments in PARETOSITING_ARGUMENTS, and must quit QGIS itself.
source "$(dirname "$0")/setup.sh"

need_packages xvfb xauth
link_package
profile=$LINKS/profiles/default
mkdir -p "$profile/python/plugins" "$profile/QGIS"
ln -s "$ROOT" "$profile/python/plugins/paretositing"
printf '%s\n' '[PythonPlugins]' paretositing=true processing=true \
    '[core]' 'NewsFeed\httpsfeedqgisorg\disabled=true' \
    '[app]' 'news-feed\items\httpsfeedqgisorg\disabled=true' \
    '[locale]' overrideFlag=true "userLocale=${QGIS_LOCALE:-en_US}" >"$profile/QGIS/QGIS3.ini"
script=$(realpath "$1")
shift
QT_QPA_PLATFORM=xcb PARETOSITING_ARGUMENTS="$*" \
    xvfb-run -a -s "-screen 0 1440x900x24" \
    timeout "${SECONDS_ALLOWED:-300}" qgis --nologo --noversioncheck --profiles-path "$LINKS" --code "$script"
