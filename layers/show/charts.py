"""The front as charts, on a matplotlib figure that the dock or the report supplies."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.cm import ScalarMappable, viridis
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ...core.messages import tr, with_local_marks
from ...core.objectives import Objective
from ..study.study import Study, StudyPlan
from .palette import BLUE, GRAY, INK, ORANGE, RED

#: Latin, Greek and Cyrillic come before this code point.
_FIRST_UNDRAWN = 0x530


@dataclass(frozen=True)
class Theme:
    ink: str = INK
    paper: str = "#ffffff"
    dark: bool = False
    font_size: float = 9


@dataclass(frozen=True, eq=False)
class Chart:
    axes: Any
    #: For each plan drawn, by id: its point (1, 2) or line (n, 2), in the units of the axes.
    traces: dict[int, np.ndarray]
    #: The same for any plan, such as one that is being edited. It may be infinite.
    trace_of: Callable[[StudyPlan], np.ndarray]

    def pixels(self, plan: StudyPlan) -> np.ndarray:
        """(n, 2); none for a plan that has no place in the chart."""
        trace = self.trace_of(plan)
        return self.axes.transData.transform(trace) if np.isfinite(trace).all() else trace[:0]

    def nearest(self, x: float, y: float, among: Collection[int]) -> tuple[int, float] | None:
        """The plan drawn nearest to a pixel, and how far away it is."""
        ids = [plan_id for plan_id in self.traces if plan_id in among]
        if not ids:
            return None
        traces = np.array([self.traces[plan_id] for plan_id in ids])
        points = self.axes.transData.transform(traces.reshape(-1, 2)) @ [1, 1j] - complex(x, y)
        start = points.reshape(len(ids), -1)
        step = np.diff(start, axis=1, append=start[:, -1:])
        along = (-(start * step.conjugate()).real / np.maximum(abs(step) ** 2, 1e-9)).clip(0, 1)
        apart = abs(start + along * step).min(axis=1)
        return ids[int(apart.argmin())], float(apart.min())

    def mark(self, plan: StudyPlan) -> None:
        if plan.id in self.traces:
            x, y = self.traces[plan.id].T
            size = 13 if len(x) == 1 else 6
            self.axes.plot(x, y, "o-", color=RED, mfc="none", mew=2, ms=size, lw=2.5, zorder=9)


def short(value: float, digits: int = 4) -> str:
    """A number for an axis: 1.25M rather than 1,250,000."""
    for limit, factor, suffix in ((1e9, 1e9, "G"), (1e6, 1e6, "M"), (1e4, 1e3, "k")):
        if abs(value) >= limit:
            return with_local_marks(f"{value / factor:.{digits}g}{suffix}")
    return with_local_marks(f"{value:.{digits}g}")


def literal(text: object) -> str:
    """Text that matplotlib will not read as a formula."""
    return str(text).replace("$", r"\$")


def _name_of(plan: StudyPlan) -> str:
    """Its number, if the name has a script that matplotlib would draw as boxes, or backward."""
    return plan.name if all(ord(each) < _FIRST_UNDRAWN for each in plan.name) else str(plan.id)


def scatter(
    figure: Figure, study: Study, x: Objective, y: Objective, shown: Collection[int], theme: Theme
) -> Chart:
    """Two objectives against each other. Plans that are not `shown` fade to gray."""
    axes, colors = _axes(figure, theme), _colors(study, theme)

    def trace_of(plan: StudyPlan) -> np.ndarray:
        return np.array([[plan.value(x), plan.value(y)]])

    _earlier_front(axes, [trace_of(plan) for plan in study.earlier], theme)
    traces = {plan.id: trace_of(plan) for plan in study.plans}
    traces = {key: trace for key, trace in traces.items() if np.isfinite(trace).all()}
    for plans, faded in _groups(study, shown, traces):
        points = np.vstack([traces[plan.id] for plan in plans]).T
        fills = GRAY if faded else colors.to_rgba([len(plan.centers) for plan in plans])
        axes.scatter(*points, s=38, c=fills, alpha=0.25 if faded else 1, ec=theme.paper, lw=0.5)
    marked = [(tr("Today"), study.baseline, "s")] if study.baseline else []
    marked += [(_name_of(plan), plan, "D") for plan in study.references]
    for name, plan, shape in marked:
        spot = plan.value(x), plan.value(y)
        if np.isfinite(spot).all():
            fill = ORANGE if shape == "D" else "none"
            axes.plot(*spot, shape, mfc=fill, mec=theme.ink, ms=7 if shape == "D" else 10)
            _note(axes, textwrap.shorten(name, 24, placeholder="…"), spot, theme)
    for axis, objective in ((axes.xaxis, x), (axes.yaxis, y)):
        axis.set_label_text(literal(objective.label), color=theme.ink, size=theme.font_size)
        axis.set_major_locator(MaxNLocator(5, integer=objective.name == "n_centers"))
        axis.set_major_formatter(FuncFormatter(lambda value, _: short(value, 6)))
    axes.grid(color=GRAY, alpha=0.25, lw=0.5)
    axes.margins(0.08)
    if "n_centers" not in (x.name, y.name):
        _legend(figure, axes, colors, theme)
    return Chart(axes, traces, trace_of)


def _earlier_front(axes: Any, traces: Sequence[np.ndarray], theme: Theme) -> None:
    """Hollow, beneath the present one, so that the price of a decision shows."""
    if traces:
        look = {"mfc": "none", "mec": GRAY, "ms": 7, "zorder": 0.9}
        axes.plot(*np.vstack(traces).T, "o", label=tr("The search before"), **look)
        legend = axes.legend(fontsize=theme.font_size - 1, frameon=False, handletextpad=0)
        legend.get_texts()[0].set_color(theme.ink)


def parallel(figure: Figure, study: Study, shown: Collection[int], theme: Theme) -> Chart:
    """Every objective as an upright axis with its best value on top, and a line for each plan."""
    axes, colors, measures = _axes(figure, theme), _colors(study, theme), study.measures
    plans = [*study.plans, *filter(None, [study.baseline])]
    costs = np.array([[each.sign * plan.value(each) for each in measures] for plan in plans])
    finite = np.isfinite(costs)
    best = np.where(finite, costs, np.inf).min(axis=0)
    worst = np.where(finite, costs, -np.inf).max(axis=0)
    best, worst = (np.where(finite.any(axis=0), each, 0) for each in (best, worst))
    across = np.arange(len(measures))

    def trace_of(plan: StudyPlan) -> np.ndarray:
        own = np.array([each.sign * plan.value(each) for each in measures])
        height = np.where(
            worst > best, (worst - own) / np.where(worst > best, worst - best, 1), 0.5
        )
        return np.column_stack(
            [across, np.where(np.isfinite(own), height.clip(-0.14, 1.12), -0.04)]
        )

    lines = list(map(trace_of, plans))
    traces = {plan.id: line for plan, line in zip(study.plans, lines)}
    for group, faded in _groups(study, shown, traces):
        strokes = GRAY if faded else colors.to_rgba([len(plan.centers) for plan in group])
        bundle = [traces[plan.id] for plan in group]
        axes.add_collection(
            LineCollection(bundle, colors=strokes, lw=1, alpha=0.15 if faded else 0.7)
        )
    for plan, line in list(zip(plans, lines))[len(study.front) :]:
        style = {"color": ORANGE, "marker": "D"} if plan.id else {"color": theme.ink, "marker": "s"}
        axes.plot(*line.T, ls="--", lw=1.3, ms=5, **style)
    text = {"color": theme.ink, "size": theme.font_size - 1, "ha": "center"}
    for column, each in enumerate(measures):
        axes.plot([column] * 2, [0, 1], color=theme.ink, lw=0.8)
        if finite[:, column].any():
            axes.text(column, 1.04, short(each.sign * best[column] + 0), va="bottom", **text)
            axes.text(column, -0.06, short(each.sign * worst[column] + 0), va="top", **text)
    crowded = figure.get_figwidth() / len(measures) < 0.8
    axes.set_xticks(across)
    axes.set_xticklabels(
        [literal(textwrap.fill(each.label, 14, break_long_words=False)) for each in measures],
        **({"rotation": 40, "ha": "right", "rotation_mode": "anchor"} if crowded else {}),
    )
    axes.set(xlim=(-0.4, len(measures) - 0.6), ylim=(-0.16, 1.14), yticks=[])
    axes.set_ylabel(tr("better →"), color=theme.ink, size=theme.font_size)
    axes.tick_params(length=0)
    for spine in axes.spines.values():
        spine.set_visible(False)
    return Chart(axes, traces, trace_of)


def profile(figure: Figure, study: Study, objective: Objective, theme: Theme) -> None:
    """The best value of one objective for each number of centers."""
    axes = _axes(figure, theme)
    axes.plot(*np.transpose(study.metadata.profile), "o-", color=BLUE)
    for plan in study.references:
        spot = len(plan.centers), plan.value(objective)
        axes.plot(*spot, "D", mfc=ORANGE, mec=theme.ink)
        _note(axes, _name_of(plan), spot, theme)
    axes.set_xlabel(tr("Centers"), size=theme.font_size)
    axes.set_ylabel(literal(objective.label), size=theme.font_size)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: short(value)))
    axes.grid(color=GRAY, alpha=0.25, lw=0.5)


def _groups(
    study: Study, shown: Collection[int], drawn: Collection[int]
) -> list[tuple[Sequence[StudyPlan], bool]]:
    """The front's plans that fade, and then those that do not."""
    front = [plan for plan in study.front if plan.id in drawn]
    groups = [
        ([p for p in front if (p.id not in shown) == faded], faded) for faded in (True, False)
    ]
    return [(plans, faded) for plans, faded in groups if plans]


def _axes(figure: Figure, theme: Theme) -> Any:
    figure.clear()
    figure.set_facecolor(theme.paper)
    axes = figure.add_subplot(facecolor=theme.paper, axisbelow=True)
    axes.tick_params(colors=theme.ink, labelsize=theme.font_size - 1)
    for side, spine in axes.spines.items():
        spine.set(color=GRAY, visible=side in ("left", "bottom"))
    return axes


def _colors(study: Study, theme: Theme) -> ScalarMappable:
    """One color for each number of centers, without the end of the ramp that the paper hides."""
    counts = [len(plan.centers) for plan in study.front]
    steps = np.linspace(*((0.3, 1) if theme.dark else (0, 0.9)), max(counts) - min(counts) + 1)
    return ScalarMappable(
        Normalize(min(counts) - 0.5, max(counts) + 0.5), ListedColormap(viridis(steps))
    )


def _legend(figure: Figure, axes: Any, colors: ScalarMappable, theme: Theme) -> None:
    ticks = MaxNLocator(7, integer=True, min_n_ticks=1)
    bar = figure.colorbar(colors, ax=axes, ticks=ticks, aspect=30, pad=0.02)
    bar.set_label(tr("Centers"), color=theme.ink, size=theme.font_size)
    bar.ax.tick_params(colors=theme.ink, labelsize=theme.font_size - 1, length=0)
    bar.outline.set_visible(False)


def _note(axes: Any, text: str, spot: tuple[float, float], theme: Theme) -> None:
    """A label on the side of a point that has room."""
    low, high = axes.dataLim.intervalx
    left = spot[0] > (low + high) / 2
    axes.annotate(
        literal(text),
        spot,
        xytext=(-9 if left else 9, 0),
        textcoords="offset points",
        ha="right" if left else "left",
        va="center",
        color=theme.ink,
        size=theme.font_size - 1,
    ).set_in_layout(False)
