#!/usr/bin/env python3
"""Build the ZIP for QGIS's "Install from ZIP", in the folder given or in dist."""

from __future__ import annotations

import configparser
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FILES = "metadata.txt", "__init__.py", "plugin.py", "README.md", "LICENSE"
FOLDERS = "algorithms", "core", "layers", "ui", "resources", "docs"
SUFFIXES = {".py", ".svg", ".png", ".gpkg", ".csv", ".model3", ".qm", ".md"}


def build(folder: Path) -> Path:
    metadata = configparser.ConfigParser()
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    folder.mkdir(parents=True, exist_ok=True)
    target = folder / f"paretositing.{metadata['general']['version']}.zip"
    paths = [ROOT / name for name in FILES]
    for name in FOLDERS:
        paths += sorted(path for path in (ROOT / name).rglob("*") if path.suffix in SUFFIXES)
    with zipfile.ZipFile(target, "w") as archive:
        for path in paths:
            # A fixed date and mode: the same source gives the same bytes.
            entry = zipfile.ZipInfo(f"paretositing/{path.relative_to(ROOT).as_posix()}")
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED)
    return target


if __name__ == "__main__":
    print(build(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "dist"))
