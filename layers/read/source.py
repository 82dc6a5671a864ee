"""A layer as it stood when a run began, which another thread can read even if it is removed."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import (
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
)

from ...core.messages import tr
from ..storage import Origin, origins_of

#: The most feature ids that a recorded command lists.
_MOST_LISTED = 2_000


@dataclass(frozen=True)
class Subset:
    """Which features of a layer a run takes, besides the layer's own filter."""

    selected_only: bool = False
    expression: str = ""
    limit: int | None = None


@dataclass(frozen=True, eq=False)
class Source:
    #: The parameter that it was given as.
    role: str
    name: str
    #: The layer's own first, then those of the layers that it draws on.
    origins: tuple[Origin, ...]
    #: The file, where the layer is all of it and nothing more.
    file: Path | None
    #: None for a text table that QGIS could not open.
    snapshot: QgsVectorLayerFeatureSource | None = None
    fields: QgsFields = field(default_factory=QgsFields)
    crs: Crs = field(default_factory=Crs)
    has_geometry: bool = False
    #: At most this many features; negative if that is not known.
    count: int = -1
    #: The layer's encoding, if the user has set one.
    encoding: str = ""
    #: For filters: the run's variables and the layer's, as QGIS's own tools give them.
    variables: QgsExpressionContext = field(default_factory=QgsExpressionContext)
    subset: Subset = field(default_factory=Subset)
    selected: frozenset[int] = frozenset()
    #: By field: what a row that is not yet saved shows until the provider fills it in.
    placeholders: dict[int, str] = field(default_factory=dict)
    #: What to type for this layer, and whether that gives all that QGIS shows of it.
    address: str = ""
    addressable: bool = True

    def features(self) -> Iterator[QgsFeature]:
        if self.snapshot is None:
            return iter(())
        request = QgsFeatureRequest()
        if self.subset.expression:
            request.setFilterExpression(self.subset.expression)
            request.setExpressionContext(self.variables)
        elif self.subset.selected_only:
            request.setFilterFids(list(self.selected))
        found: Iterable[QgsFeature] = self.snapshot.getFeatures(request)
        if self.subset.selected_only:  # sorted, since a selection's order changes with the session
            found = sorted((f for f in found if f.id() in self.selected), key=QgsFeature.id)
        return islice(found, self.subset.limit)

    def recorded(self, fids: list[int]) -> str:
        """What reads the same features again; where nothing does, words that no command takes."""
        whole = self.subset == Subset()
        listable = self.origins[0].provider == "ogr" and len(fids) <= _MOST_LISTED
        if self.addressable and whole:
            return self.address
        if self.addressable and listable and (key := self.origins[0].key):
            layer = self.address.partition("|subset=")[0]
            return f"{layer}|subset={key} IN ({','.join(map(str, fids)) or -1})"
        text = tr("{layer} (as it stood in the project: export it to a file to repeat the run)")
        return text.format(layer=self.address)


def source_of_file(role: str, file: Path) -> Source:
    return Source(role, file.stem, (Origin("ogr", str(file), file),), file, address=str(file))


def source_of(
    role: str, layer: QgsVectorLayer, subset: Subset, variables: QgsExpressionContext
) -> Source:
    """Call this in the layer's own thread."""
    origins, provider = origins_of(layer), layer.dataProvider()
    own = origins[0]
    variables = QgsExpressionContext(variables)
    variables.appendScope(QgsExpressionContextUtils.layerScope(layer))
    selected = frozenset(layer.selectedFeatureIds() if subset.selected_only else ())
    count = len(selected) if subset.selected_only else layer.featureCount()
    # Joined and virtual fields, and unsaved edits, are in no file.
    as_saved = not layer.isModified() and len(layer.fields()) == len(provider.fields())
    whole = as_saved and subset == Subset() and not layer.subsetString()
    chosen_encoding = provider.encoding() not in ("", "System", "UTF-8")
    reinterpreted = layer.crs() != provider.crs() or (chosen_encoding and not layer.isSpatial())
    return Source(
        role=role,
        # A layer opened by its path is named after the file, though it may be one table of many.
        name=(own.path and layer.name() == own.path.stem and own.table) or layer.name(),
        origins=origins,
        file=own.path if whole and own.provider == "ogr" else None,
        snapshot=QgsVectorLayerFeatureSource(layer),
        fields=layer.fields(),
        crs=layer.crs(),
        has_geometry=layer.isSpatial(),
        count=-1 if subset.expression else min(count, subset.limit or count),
        encoding=provider.encoding() if chosen_encoding else "",
        variables=variables,
        subset=subset,
        selected=selected,
        placeholders={i: provider.defaultValueClause(i) for i in range(len(provider.fields()))},
        address=layer.name() if own.provider == "memory" else _without_password(layer),
        addressable=as_saved and own.provider != "memory" and not reinterpreted,
    )


def _without_password(layer: QgsVectorLayer) -> str:
    secrets = r"(?i)(password=|pwd=)('[^']*'|[^\s&;,]*)|(?<=://)[^/@\s]*@"
    address = re.sub(secrets, "", layer.publicSource())
    return address if layer.providerType() == "ogr" else f"{layer.providerType()}://{address}"
