"""Short builders for Processing parameters."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDateTime,
    QgsProcessingParameterEnum,
    QgsProcessingParameterExpression,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
)
from qgis.core import QgsProcessingParameterDefinition as Parameter

from ...core.messages import tr
from . import names as n

POINTS = QgsProcessing.SourceType.TypeVectorPoint
LINES = QgsProcessing.SourceType.TypeVectorLine
POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon
ANY = QgsProcessing.SourceType.TypeVector


def advanced(*parameters: Parameter) -> list[Parameter]:
    for each in parameters:
        each.setFlags(each.flags() | Parameter.Flag.FlagAdvanced)
    return list(parameters)


def omittable(parameter: Parameter) -> Parameter:
    """One that has a default, and that older models may lack."""
    parameter.setFlags(parameter.flags() | Parameter.Flag.FlagOptional)
    return parameter


def explained(parameter: Parameter, text: str) -> Parameter:
    parameter.setHelp(text)
    return parameter


def source(name: str, label: str, kind: int = ANY, optional: bool = True) -> Parameter:
    return QgsProcessingParameterFeatureSource(name, label, [kind], optional=optional)


def field(
    name: str, label: str, parent: str = n.INPUT, several: bool = False, optional: bool = True
) -> Parameter:
    """A field of any type: numbers often come as text."""
    return QgsProcessingParameterField(
        name, label, parentLayerParameterName=parent, allowMultiple=several, optional=optional
    )


def expression(name: str, label: str) -> Parameter:
    return QgsProcessingParameterExpression(name, label, None, n.INPUT, optional=True)


def of_layer(layer: str, parameter: Parameter) -> Parameter:
    """Mark a field or expression as one of an optional layer, or of INPUT in its absence."""
    parameter.setMetadata({"of_layer": layer})
    return parameter


def of_candidates(parameter: Parameter) -> Parameter:
    return of_layer(n.CANDIDATES, parameter)


def number(
    name: str, label: str, default: float | None, low: float = 0, high: float = 1e15
) -> Parameter:
    """A real number; optional if it has no default."""
    kind = QgsProcessingParameterNumber.Type.Double
    return QgsProcessingParameterNumber(name, label, kind, default, default is None, low, high)


def integer(
    name: str, label: str, default: int | None, low: int = 1, high: int = 2**31 - 1
) -> Parameter:
    kind = QgsProcessingParameterNumber.Type.Integer
    return QgsProcessingParameterNumber(name, label, kind, default, default is None, low, high)


def choice(
    name: str, label: str, options: Sequence[str], default: int | None = 0, optional: bool = False
) -> Parameter:
    optional = optional or default is None
    return QgsProcessingParameterEnum(name, label, list(options), False, default, optional)


def switch(name: str, label: str, optional: bool = False) -> Parameter:
    return QgsProcessingParameterBoolean(name, label, False, optional)


def text(name: str, label: str, default: str | None = None) -> Parameter:
    return QgsProcessingParameterString(name, label, default, optional=default is None)


def date(name: str, label: str) -> Parameter:
    kind = QgsProcessingParameterDateTime.Type.Date
    return QgsProcessingParameterDateTime(name, label, kind, optional=True)


def numbers(name: str, label: str, default: str | None = None) -> Parameter:
    """A text that a request holds as a tuple of numbers."""
    result = text(name, label, default)
    result.setMetadata({"numbers": True})
    return result


def ids(name: str, label: str) -> Parameter:
    """A text with semicolons, which a request holds as a tuple of texts."""
    result = text(name, label)
    result.setMetadata({"ids": True})
    return result


def sink(
    name: str, label: str, kind: int = ANY, optional: bool = True, by_default: bool = True
) -> Parameter:
    return QgsProcessingParameterFeatureSink(name, label, kind, None, optional, by_default)


def report(optional: bool = True) -> Parameter:
    return QgsProcessingParameterFileDestination(
        n.REPORT, tr("Report"), "HTML (*.html)", None, optional, not optional
    )


def number_format(optional: bool = False) -> Parameter:
    options = [tr("Detect"), tr("Decimal point (1,234.5)"), tr("Decimal comma (1.234,5)")]
    return advanced(
        choice(n.NUMBER_FORMAT, tr("Format of numbers stored as text"), options, 0, optional)
    )[0]


def seed_and_time_limit() -> list[Parameter]:
    return advanced(
        explained(
            integer(n.SEED, tr("Random seed"), 1, 0),
            tr(
                "The same seed gives the same result on one installation of QGIS, unless the time "
                "limit cuts in."
            ),
        ),
        explained(
            number(n.TIME_LIMIT, tr("Time limit (seconds)"), None),
            tr("When it is reached, the best result so far is written. Empty or 0 is no limit."),
        ),
    )
