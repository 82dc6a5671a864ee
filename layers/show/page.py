"""The pieces of a self-contained HTML page. All text is escaped here, and only here."""

from __future__ import annotations

import base64
import io
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path

from matplotlib.figure import Figure

from ...core.messages import figure as number
from ...core.messages import tr

_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #222; background: #fff;
  max-width: 62em; margin: 2em auto; padding: 0 1.2em }
h1 { margin-bottom: .2em } h2 { margin-top: 1.8em; border-bottom: 1px solid #ddd }
h2, h3 { break-after: avoid } figure, tr { break-inside: avoid }
figure { margin: 1em 0; text-align: center } figcaption { color: #555; font-size: 90% }
img { max-width: 100%; max-height: 42em }
.row { display: flex; flex-wrap: wrap; gap: 0 1.5em } .row figure { flex: 1 1 24em }
.tiles { display: flex; flex-wrap: wrap; gap: .7em }
.tiles div { flex: 1 1 8em; padding: .6em .9em; background: #f1f5f9; border-radius: 6px }
.tiles b { display: block; font-size: 140% }
.scroll { overflow-x: auto; margin: 1em 0 } table { border-collapse: collapse; font-size: 92% }
th, td { padding: .25em .7em; border-bottom: 1px solid #e4e4e4; text-align: left }
th { vertical-align: bottom; border-color: #888 }
.number { text-align: right; font-variant-numeric: tabular-nums }
.picked { background: #fdeedd; font-weight: 600 }
i { display: inline-block; width: .8em; height: .8em; border-radius: 50%; margin-right: .5em }
pre { white-space: pre-wrap; overflow-wrap: anywhere; background: #f5f5f5; padding: .8em }
* { print-color-adjust: exact }
"""


def tag(name: str, text: object) -> str:
    return f"<{name}>{escape(str(text))}</{name}>" if text else ""


def tiles(figures: Iterable[tuple[str, str]]) -> str:
    """Headline figures, each given as (label, value)."""
    cells = "".join(f"<div>{escape(label)}{tag('b', value)}</div>" for label, value in figures)
    return f'<div class="tiles">{cells}</div>'


def table(
    header: Sequence[str],
    rows: Sequence[Sequence[object]],
    picked: int = -1,
    colors: Sequence[str] = (),
) -> str:
    """Numbers are formatted and set to the right. `colors` puts a dot before each row."""
    numeric = [all(not isinstance(cell, str) for cell in column) for column in zip(*rows)]
    kinds = [' class="number"' * each for each in numeric]
    lines = ["<tr>" + "".join(f"<th{k}>{escape(h)}</th>" for h, k in zip(header, kinds)) + "</tr>"]
    for index, row in enumerate(rows):
        cells = [escape(_text(cell)) for cell in row]
        if colors:
            cells[0] = f'<i style="background: {escape(colors[index])}"></i>{cells[0]}'
        opening = '<tr class="picked">' if index == picked else "<tr>"
        lines.append(opening + "".join(f"<td{k}>{c}</td>" for c, k in zip(cells, kinds)) + "</tr>")
    return '<div class="scroll"><table>\n' + "\n".join(lines) + "\n</table></div>"


def _text(cell: object) -> str:
    return number(cell) if cell is None or isinstance(cell, (int, float)) else str(cell)


def picture(figure: Figure, caption: str, kind: str = "svg") -> str:
    """A figure inside the page: a chart as SVG, or a map, which may be dense, as PNG."""
    data = io.BytesIO()
    stamps = {"Date": None, "Creator": None} if kind == "svg" else {"Software": None}
    figure.savefig(data, format=kind, dpi=160, bbox_inches="tight", metadata=stamps)
    source = f"data:image/{kind}{'+xml' * (kind == 'svg')};base64,"
    source += base64.b64encode(data.getvalue()).decode()
    return (
        f'<figure><img alt="{escape(caption)}" src="{source}">{tag("figcaption", caption)}</figure>'
    )


def side_by_side(*pictures: str) -> str:
    return f'<div class="row">{"".join(pictures)}</div>'


def write_page(path: Path, title: str, sections: Iterable[str]) -> None:
    head = (
        f'<!DOCTYPE html>\n<html lang="{tr("en")}"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"{tag('title', title)}<style>{_STYLE}</style></head><body>{tag('h1', title)}"
    )
    path.write_text("\n".join([head, *sections, "</body></html>\n"]), encoding="utf-8")
