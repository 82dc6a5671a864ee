"""Values that stand for no data, in a raster that does not say so."""

from __future__ import annotations

import numpy as np

from ....core.errors import InputError
from ....core.messages import tr
from .band import Raster

#: A usual marker is taken for one if it is this many times as far from 0 as any other value.
_STANDS_APART = 2


class MarkerWatch:
    """Shown a raster a strip at a time."""

    def __init__(self, raster: Raster) -> None:
        self._raster = raster
        self._markers = raster.markers
        self._suspect = 0.0
        self._largest_other = 0.0

    def see(self, values: np.ndarray) -> None:
        """With 0 for no data."""
        ends = np.array([values.min(), values.max()])
        if len(found := ends[np.isin(ends, self._markers)]):
            self._suspect = max(self._suspect, *found, key=abs)
            ends = values[~np.isin(values, self._markers)]
        self._largest_other = np.abs(ends).max(initial=self._largest_other)

    def check(self) -> None:
        """A raster that declares another value for no data gets the benefit of the doubt."""
        if abs(self._suspect) <= _STANDS_APART * self._largest_other:
            return
        problem = tr(
            "{name} has the value {value:.10g}, far from all others, which usually stands for no "
            "data. If it does, make it the raster's no-data value."
        ).format(name=self._raster.source.role, value=self._suspect)
        if not self._raster.declares_no_data:
            raise InputError(problem + " " + tr("If it does not, declare any other value as that."))
        self._raster.log.warn(problem)
