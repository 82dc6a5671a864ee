"""The pieces of a self-contained HTML page. All text is escaped here, and only here."""

from __future__ import annotations

import base64
import io
import unicodedata
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from ...core.messages import figure as number
from ...core.messages import tr
from .labels import Box, Label, placed
from .maps import Map

#: The size of the names on a map, in the pixels of its picture.
_FONT, _PIXELS_PER_INCH = 10, 96

_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #222; background: #fff;
  max-width: 62em; margin: 2em auto; padding: 0 1.2em }
h1 { margin: .2em 0 .5em; font-size: 165%; line-height: 1.25 }
h2 { margin-top: 1.6em; border-bottom: 1px solid #ddd; font-size: 130% }
h2, h3 { break-after: avoid } figure, tr, section { break-inside: avoid }
table:has(tr:last-child:nth-child(-n+15)) { break-inside: avoid }
thead { display: table-header-group }
header, small { color: #555 } small { display: block; margin: .4em 0 }
figure { margin: 1em 0; text-align: center } figcaption { color: #555; font-size: 90% }
img { max-width: 100%; max-height: 42em }
.row { display: flex; flex-wrap: wrap; gap: 0 1.5em } .row > * { flex: 1 1 20em; min-width: 0 }
svg { width: 100%; max-height: 38em }
text { fill: #222; stroke: #fff; stroke-width: 3px; stroke-linejoin: round; paint-order: stroke }
.legend { text-align: center; font-size: 90% } .legend span { margin: 0 .6em; white-space: nowrap }
.legend i { border: 1px solid #222 } i.square { border-radius: 0 }
.tiles { display: flex; flex-wrap: wrap; gap: .7em }
.tiles div { flex: 1 1 8em; padding: .6em .9em; background: #f1f5f9; border-radius: 6px }
.tiles b { display: block; font-size: 140% }
.scroll { overflow-x: auto; margin: 1em 0 } table { border-collapse: collapse; font-size: 92% }
th, td { padding: .25em .7em; border-bottom: 1px solid #e4e4e4; text-align: left }
th { vertical-align: bottom; border-color: #888 }
td:first-child:has(i) { white-space: nowrap }
.number { text-align: right; font-variant-numeric: tabular-nums }
.picked { background: #fdeedd; font-weight: 600 }
i { display: inline-block; width: .8em; height: .8em; border-radius: 50%; margin-right: .5em }
pre { white-space: pre-wrap; overflow-wrap: anywhere; background: #f5f5f5; padding: .8em }
* { print-color-adjust: exact; -webkit-print-color-adjust: exact }
@page { size: A4; margin: 15mm }
@media print {
  body { font-size: 9.5pt; margin: 0; padding: 0; max-width: none } .scroll { overflow: visible }
  .appendix { break-before: page } .appendix table { font-size: 80% } th, td { padding: .15em .5em }
  svg { max-height: 105mm }
}
"""


def tag(name: str, text: object) -> str:
    return f"<{name}>{escape(str(text))}</{name}>" if text else ""


def legend(title: str, entries: Iterable[tuple[str, str, bool]]) -> str:
    """Each entry is a label, a color, and whether its mark is square."""
    marks = (
        f'<span><i class="{"square" * square}" style="background: {escape(color)}"></i>'
        f"{escape(label)}</span>"
        for label, color, square in entries
    )
    return f'<div class="legend">{tag("b", title)} {" ".join(marks)}</div>'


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
    numeric = [all(type(cell) is not str for cell in column) for column in zip(*rows)]
    kinds = [' class="number"' * each for each in numeric]
    heads = "".join(f"<th{kind}>{escape(text)}</th>" for text, kind in zip(header, kinds))
    lines = [f"<thead><tr>{heads}</tr></thead>"]
    for index, row in enumerate(rows):
        cells = [_cell(cell) for cell in row]
        if colors:
            cells[0] = f'<i style="background: {escape(colors[index])}"></i>{cells[0]}'
        opening = '<tr class="picked">' if index == picked else "<tr>"
        lines.append(opening + "".join(f"<td{k}>{c}</td>" for c, k in zip(cells, kinds)) + "</tr>")
    return '<div class="scroll"><table>\n' + "\n".join(lines) + "\n</table></div>"


class Number(str):
    """One that is already formatted."""


def _cell(cell: object) -> str:
    """A name that runs from right to left must not turn its row around."""
    text = number(cell) if cell is None or isinstance(cell, (int, float)) else str(cell)
    return escape(text) if text.isascii() else tag("bdi", text)


def picture(figure: Figure, caption: str) -> str:
    source = _embedded(figure, "svg", bbox_inches="tight", metadata={"Date": None, "Creator": None})
    return (
        f'<figure><img alt="{escape(caption)}" src="{source}">{tag("figcaption", caption)}</figure>'
    )


def map_picture(drawn: Map, caption: str) -> str:
    """A map, which may be dense, as PNG, under its names as text."""
    width, height = drawn.figure.get_size_inches() * _PIXELS_PER_INCH
    to_share = drawn.axes.transLimits.transform
    labels = [
        each._replace(x=x * width, y=(1 - y) * height)
        for each in drawn.labels
        for x, y in [to_share([each.x, each.y])]
    ]
    texts = (
        f'<text x="{box.left + box.width / 2:.1f}" y="{box.top + _FONT:.1f}" '
        f'font-weight="{600 if label.bold else 400}">{escape(label.text)}</text>'
        for label, box in placed(labels, Box(0, 0, width, height), _width_of, 1.3 * _FONT)
    )
    source = _embedded(drawn.figure, "png", dpi=220, metadata={"Software": None})
    return (
        f'<figure><svg style="max-width: {1.3 * width:.0f}px" '
        f'viewBox="0 0 {width:.0f} {height:.0f}" font-size="{_FONT}" role="img" '
        f'text-anchor="middle" aria-label="{escape(caption)}">'
        f'<image width="{width:.0f}" height="{height:.0f}" href="{source}"/>{"".join(texts)}</svg>'
        f"{tag('figcaption', caption)}</figure>"
    )


def _width_of(label: Label) -> float:
    """A guess, since the reader's font is not known. East Asian letters are square."""
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in label.text)
    return _FONT * ((0.62 if label.bold else 0.56) * (len(label.text) - wide) + wide)


def _embedded(figure: Figure, kind: str, **options: Any) -> str:
    data = io.BytesIO()
    figure.savefig(data, format=kind, **options)
    media_type = "image/svg+xml" if kind == "svg" else f"image/{kind}"
    return f"data:{media_type};base64,{base64.b64encode(data.getvalue()).decode()}"


def side_by_side(*pictures: str) -> str:
    return f'<div class="row">{"".join(pictures)}</div>'


def write_page(path: Path, title: str, sections: Iterable[str], lead: str = "") -> None:
    """With a `lead`, that is the heading, and the title stands small above it."""
    head = (
        f'<!DOCTYPE html>\n<html lang="{tr("en")}"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"{tag('title', title)}<style>{_STYLE}</style></head><body>"
        f"{tag('header', lead and title)}{tag('h1', lead or title)}"
    )
    path.write_text("\n".join([head, *sections, "</body></html>\n"]), encoding="utf-8")
