"""How large a problem may be. Past a limit a run is refused at once, and told what would fit."""

from __future__ import annotations

from .errors import InputError
from .messages import figure, tr

#: In one layer, and so also the most cells of a grid.
MAX_FEATURES = 2_000_000
#: In a cost table, whether read or written.
MAX_TABLE_ROWS = 10_000_000
#: Candidates times places, where travel is a cost table.
MAX_TABLE_PAIRS = 25_000_000
#: New centers in one plan.
MAX_CENTERS = 1_000
#: Places times centers, and places times plans reported.
MAX_SERVICES = 200_000_000
#: In an OpenStreetMap file that is compressed; XML may be ten times as large.
MAX_OSM_BYTES = 500_000_000
#: Of a friction raster around the places: the pixels with data, and all pixels.
MAX_FRICTION_PIXELS = 2_000_000
MAX_FRICTION_WINDOW = 50_000_000
#: Its pixels with data, times the fewer of candidates and places.
MAX_FRICTION_WORK = 2_000_000_000
#: The pixels of a raster that are read for a grid.
MAX_RASTER_PIXELS = 4_000_000_000


def check_size(places: int, centers: int, plans: int) -> None:
    for name, count, most in (
        ("MAX_CENTERS", centers, min(MAX_CENTERS, MAX_SERVICES // places)),
        ("ARCHIVE", plans, MAX_SERVICES // places),
    ):
        if count > most:
            problem = tr("With {places} places, {name} can be at most {most}. Lower it.")
            raise InputError(problem.format(places=figure(places), name=name, most=figure(most)))
