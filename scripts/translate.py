#!/usr/bin/env python3
"""Bring each resources/i18n/*.ts up to date with the source, and compile it with Qt's lrelease.

Qt's own extractor files a text under the class that it is in, which a plain `tr` cannot know.
"""

from __future__ import annotations

import ast
import subprocess
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[1]
FOLDER = ROOT / "resources" / "i18n"


def texts() -> list[str]:
    """Every text that the source passes to `tr`, in order."""
    paths = [ROOT / "plugin.py"]
    for folder in ("algorithms", "core", "layers", "ui"):
        paths += sorted((ROOT / folder).rglob("*.py"))
    found = []
    for path in paths:
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        calls = [n for n in nodes if isinstance(n, ast.Call) and getattr(n.func, "id", "") == "tr"]
        # Anything but a literal fails here, as it should: it could not be translated.
        found += [ast.literal_eval(call.args[0]) for call in sorted(calls, key=lambda n: n.lineno)]
    return list(dict.fromkeys(found))


def translations(path: Path) -> dict[str, str]:
    messages = ElementTree.parse(path).iter("message")
    return {each.findtext("source", ""): each.findtext("translation", "") for each in messages}


def update(path: Path, known: dict[str, str]) -> None:
    root = ElementTree.Element("TS", version="2.1", language=path.stem)
    context = ElementTree.SubElement(root, "context")
    ElementTree.SubElement(context, "name").text = "ParetoSiting"
    for text in texts():
        message = ElementTree.SubElement(context, "message")
        ElementTree.SubElement(message, "source").text = text
        state = {} if known.get(text) else {"type": "unfinished"}
        ElementTree.SubElement(message, "translation", state).text = known.get(text)
    ElementTree.indent(root, "")
    ElementTree.ElementTree(root).write(path, "utf-8", xml_declaration=True)
    subprocess.run(["lrelease", path], check=True)


if __name__ == "__main__":
    for file in FOLDER.glob("*.ts"):
        update(file, translations(file))
