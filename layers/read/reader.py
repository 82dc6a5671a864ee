"""The layers of one run, each read with the same rules and within the limits."""

from __future__ import annotations

from dataclasses import dataclass, field

from qgis.core import QgsCoordinateTransformContext

from ...core.errors import InputError
from ...core.limits import MAX_FEATURES
from ...core.messages import figure, tr
from ...core.stop import Progress, silent
from ..geo.plane import Plane
from ..log import Log
from .cells.values import NumberFormat
from .features import read_table
from .placing import choose_plane
from .source import Source
from .strays import Neighborhood, check_near, neighborhood_of, without_strays
from .table import Reading, Table


@dataclass(eq=False)
class LayerReader:
    number_format: NumberFormat = NumberFormat.DETECT
    log: Log = field(default_factory=Log)
    progress: Progress = silent
    #: The project's datum transformations.
    transforms: QgsCoordinateTransformContext = field(default_factory=QgsCoordinateTransformContext)
    #: By each source's role: how it was read, and the feature ids that it had.
    readings: dict[str, Reading] = field(default_factory=dict)
    fids: dict[str, list[int]] = field(default_factory=dict)
    _home: Neighborhood | None = field(default=None, init=False)

    def table(
        self,
        source: Source,
        id_field: str = "",
        *,
        located: bool = True,
        may_be_empty: bool = False,
        placed: bool = True,
        by_id: bool = False,
        may_be_far: bool = False,
        most: int = MAX_FEATURES,
    ) -> Table:
        """If the table must be `located`, features with no geometry are skipped.

        The first layer with geometry says where the run is; another must be near, unless it
        `may_be_far`. One with no geometry at all is taken if it can be matched `by_id`.
        None of that concerns a table that is not `placed`, whose geometry is of no use.
        """
        if source.count > most:
            problem = tr(
                "{name} has {count} features, and at most {most} fit. Use a part of the layer, or "
                "gather its places in a grid of larger cells."
            )
            count = figure(source.count)
            raise InputError(problem.format(name=source.role, count=count, most=figure(most)))
        table = read_table(source, self.reading_of(source), located, by_id).with_ids(id_field)
        if placed:
            table = self._in_place(table, located, may_be_far)
        self.fids[source.role] = table.fids
        if not len(table) and not may_be_empty:
            problem = tr(
                "Layer “{layer}” has no features to use. Check its filter and selection, "
                "or choose another layer."
            )
            raise InputError(problem.format(layer=table.name))
        return table

    def reading_of(self, source: Source) -> Reading:
        self.readings[source.role] = Reading(self.number_format, self.log, self.progress)
        return self.readings[source.role]

    def _in_place(self, table: Table, located: bool, may_be_far: bool) -> Table:
        if not any(table.geometries):
            return table
        is_first = self._home is None
        self._home = self._home or neighborhood_of(table)
        if self._home is not None:
            table = without_strays(table, self._home, located)
            if not is_first:
                check_near(table, self._home, may_be_far)
        return table

    def optional_table(
        self, source: Source | None, *, located: bool = True, by_id: bool = False
    ) -> Table | None:
        """A layer that adds to a run. One that is empty adds nothing, with a warning."""
        if source is None:
            return None
        table = self.table(source, located=located, by_id=by_id, may_be_empty=True)
        if not len(table):
            note = tr("{name} is ignored: layer “{layer}” has no features.")
            self.log.warn(note.format(name=source.role, layer=table.name))
        return table if len(table) else None

    def plane_for(self, *tables: Table | None) -> Plane:
        """The first table that has geometry gives the outputs their CRS."""
        distinct = [each for each in dict.fromkeys(tables) if each is not None]
        return choose_plane(distinct, self.transforms)

    def digests(self) -> dict[str, str]:
        """Of what has been read from each source, wherever its file was."""
        return {role: each.digest.hexdigest() for role, each in self.readings.items()}
