"""Text for people: a translation hook that needs no Qt, and short lists of examples."""

from __future__ import annotations

from collections.abc import Callable, Iterable

_translate: Callable[[str], str] = str


def set_translator(translate: Callable[[str], str]) -> None:
    global _translate
    _translate = translate


def tr(text: str) -> str:
    """The text in the user's language. Pass a literal, so that it can be extracted."""
    return _translate(text)


def examples(items: Iterable[object], most: int = 5, separator: str = ", ") -> str:
    """The first few items, and how many more there are."""
    listed = list(items)
    shown = separator.join(str(item) for item in listed[:most])
    if len(listed) <= most:
        return shown
    return tr("{items} and {count} more").format(items=shown, count=len(listed) - most)


def figure(value: float | None) -> str:
    """A number as a reader wants it: grouped, with no more decimals than matter."""
    if value is None or not abs(value) < float("inf"):
        return "–"
    if value == round(value) or abs(value) >= 10_000:
        text = f"{value:,.0f}"
    else:
        text = f"{value:,.2f}" if abs(value) >= 1 else f"{value:.3g}"
    return with_local_marks(text)


def round_figure(value: float) -> str:
    """A limit that someone chose, such as 1.5, with no decimals added."""
    return with_local_marks(f"{value:,.6f}".rstrip("0").rstrip("."))


def with_local_marks(number: str) -> str:
    """A formatted number with the thousands and decimal marks of the user's language."""
    example = tr("1,234.5")
    return number.translate({ord(","): example[1], ord("."): example[5]})
