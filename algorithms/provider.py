"""The Processing provider."""

from __future__ import annotations

import importlib
import pkgutil
from collections.abc import Iterator
from pathlib import Path

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .base import Algorithm, plugin_icon


def algorithms() -> Iterator[Algorithm]:
    """Every file here that has a class of its own name, in any case, is an algorithm."""
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        for name, value in vars(importlib.import_module(f".{module.name}", __package__)).items():
            if name.lower() == module.name and Algorithm in getattr(value, "__mro__", ()):
                yield value()


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "paretositing"

    def name(self) -> str:
        return "Pareto Siting"

    def icon(self) -> QIcon:
        return plugin_icon()

    def loadAlgorithms(self) -> None:
        for algorithm in algorithms():
            self.addAlgorithm(algorithm)
