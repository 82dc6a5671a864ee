"""Pareto Siting: how many centers, and where?"""

from __future__ import annotations

from typing import Any


def classFactory(iface: Any) -> Any:
    """QGIS's entry point. The import is here so that `core` can be used without QGIS."""
    from .plugin import ParetoSitingPlugin

    return ParetoSitingPlugin(iface)
