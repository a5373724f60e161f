"""The charts of an experiment. Each fills a figure."""

import textwrap
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pso.experiments.results import MOST_CURVES, GroupResults, Results
from pso.figures.landscape import Levels, extent, heights
from pso.figures.style import TEXT_SIZE, style_chart, use_log, wants_log
from pso.figures.theme import Theme
from pso.scenario import SETTINGS
from pso.settings.kinds import Choice
from pso.support import text
from pso.support.arrays import Array
from pso.support.i18n import N_, _

_MOST_SERIES = 7  # as many as there are colours; further groups are in the tables and the heat map
_MOST_BOXES = 24
_MOST_BARS = 120
_MOST_DOTS = 2000  # beside a box


class Dots(NamedTuple):
    """Points that each stand for a run."""

    axes: Axes
    xy: Array
    group: GroupResults
    runs: Array


class Chart:
    def __init__(self, figure: Figure, results: Results, name: str, theme: Theme) -> None:
        self.figure, self.results, self.theme = figure, results, theme
        self.groups = [group for group in results.groups if len(group.usable)]
        self.dots: list[Dots] = []
        self._legend: list[tuple[Artist, str]] = []
        self._title = f"{_(CHARTS[name][0])} · {results.experiment.name}"
        figure.clear()
        figure.set(facecolor=theme.background, layout_engine="constrained")
        if self.groups:
            CHARTS[name][1](self)
        figure.suptitle(
            textwrap.fill(self._title[:200], 80), color=theme.ink, fontsize=10.5, weight="bold", parse_math=False
        )
        if self._legend:
            self._add_legend()

    def _add_legend(self) -> None:
        handles, labels = zip(*self._legend, strict=True)
        wrapped = [textwrap.fill(label[:160], 60) for label in labels]
        columns = max(1, int(self.figure.get_figwidth() * 13 // (min(max(map(len, labels)), 60) + 7)))
        style = {"frameon": False, "fontsize": TEXT_SIZE, "labelcolor": self.theme.ink}
        for label in self.figure.legend(
            handles, wrapped, loc="outside lower center", ncols=columns, **style
        ).get_texts():
            label.set_parse_math(False)

    def explain(self, artist: Artist, label: str) -> None:
        if label not in [known for _artist, known in self._legend]:
            self._legend.append((artist, label))

    def first(self, most: int) -> list[GroupResults]:
        if len(self.groups) > most and not self._title.endswith("]"):
            self._title += " [" + _("the first {count} of {total}").format(count=most, total=len(self.groups)) + "]"
        return self.groups[:most]

    def scale(self, axes: Axes, values: Any, side: str = "y") -> bool:
        logarithmic = wants_log(np.concatenate([np.ravel(part) for part in values]))
        if logarithmic:
            use_log(axes, side)
        return logarithmic

    def run_at(self, x: float, y: float, reach: float) -> tuple[GroupResults, int] | None:
        """The run whose dot is nearest to a place on the canvas."""
        found = None
        for dots in self.dots:
            distances = np.nan_to_num(np.hypot(*(dots.axes.transData.transform(dots.xy) - (x, y)).T), nan=np.inf)
            if distances.min() < reach:
                reach, found = distances.min(), (dots.group, int(dots.runs[distances.argmin()]))
        return found


def _runs(chart: Chart) -> None:
    axes, theme = chart.figure.add_subplot(), chart.theme
    style_chart(axes, theme, _("Run"), _("Best value"), counts=True)
    groups = chart.first(_MOST_SERIES)
    for index, group in enumerate(groups):
        colour, count = theme.series_colour(index), len(group.usable)
        xy = np.column_stack([group.usable + 1, heights(group.values)])
        size = float(np.clip(7 - 1.4 * np.log10(count), 1, 5))
        (dots,) = axes.plot(*xy.T, "o", color=colour, markersize=size, mew=0, alpha=0.7, rasterized=count > 5000)
        chart.dots.append(Dots(axes, xy, group, group.usable))
        chart.explain(dots, group.label if len(groups) > 1 else _("One run"))
    for index, group in enumerate(groups):
        colour = theme.series_colour(index if len(groups) > 1 else 1)
        runs, values = group.records + 1, heights(group.rows["fun"][group.records])
        axes.step([*runs, group.usable[-1] + 1], [*values, values[-1]], where="post", color=colour, linewidth=1)
        (rings,) = axes.plot(
            runs, values, "o", markersize=8, mfc="none", mec=colour if len(groups) == 1 else theme.ink, mew=1.1
        )
        chart.explain(rings, _("New record") + (f" ({len(runs)})" if len(groups) == 1 else ""))
    chart.scale(axes, [group.values for group in groups])


def _distribution(chart: Chart) -> None:
    theme, groups = chart.theme, chart.first(_MOST_BOXES)
    ratios = (3, min(0.5 + 0.45 * len(groups), 7))
    above, below = chart.figure.subplots(2, 1, sharex=True, height_ratios=ratios)
    style_chart(above, theme, "", _("Runs"))
    style_chart(below, theme, _("Best value"))
    pooled = heights(np.concatenate([group.values for group in groups]))
    bins = min(int(np.clip(2 * np.sqrt(len(pooled) / len(groups)), 8, 40)), _MOST_BARS // len(groups))
    count = bins * len(groups) + 1  # the groups' bars stand side by side in each bin
    if chart.scale(below, [pooled], "x"):  # an exact 0 is counted in the lowest bin
        edges = np.geomspace(pooled[pooled > 0].min(), pooled.max(), count)
    else:
        low, high = extent(pooled)
        edges = np.linspace(low, max(high, low + abs(low) * 1e-11), count)
    above.yaxis.get_major_locator().set_params(integer=True)
    for index, group in enumerate(groups):
        colour, values = theme.series_colour(index), heights(group.values).clip(edges[0], edges[-1])
        own, counts = slice(index, None, len(groups)), np.histogram(values, edges[:: len(groups)])[0]
        above.bar(edges[:-1][own], counts, np.diff(edges)[own], align="edge", color=colour, ec=theme.background, lw=0.4)
        line = {"color": colour, "linewidth": 1.2}
        parts: dict[str, Any] = {
            "boxprops": line,
            "whiskerprops": line,
            "capprops": line,
            "medianprops": {"color": theme.ink, "linewidth": 1.6},
        }
        below.boxplot(
            values,
            positions=[index],
            orientation="horizontal",
            widths=0.6,
            showfliers=False,
            manage_ticks=False,
            **parts,
        )
        # Spread by the golden ratio: even, and the same in every export.
        xy = np.column_stack([values, index + 0.44 * (np.arange(len(values)) * 0.618 % 1 - 0.5)])[:_MOST_DOTS]
        below.plot(*xy.T, "o", color=colour, markersize=2.6, mew=0, alpha=0.45, zorder=1)
        chart.dots.append(Dots(below, xy, group, group.usable))
    labels = [textwrap.fill(group.label[:80], 40) if len(groups) > 1 else "" for group in groups]
    below.set_yticks(range(len(groups)), labels, parse_math=False, color=theme.ink)
    below.set_ylim(len(groups) - 0.45, -0.55)
    below.grid(False, axis="y")


def _convergence(chart: Chart) -> None:
    axes, theme = chart.figure.add_subplot(), chart.theme
    style_chart(axes, theme, _("Iteration"), _("Best value"), counts=True)
    groups = chart.first(_MOST_SERIES)
    curves = [heights(group.quartile_curves()) for group in groups]
    for index, (group, (low, median, high)) in enumerate(zip(groups, curves, strict=True)):
        colour = theme.series_colour(index)
        band = axes.fill_between(group.checkpoints, low, high, color=colour, alpha=0.2, linewidth=0)
        (line,) = axes.plot(group.checkpoints, median, color=colour, linewidth=1.7)
        chart.explain(line, group.label if len(groups) > 1 else _("Median"))
    sampled = " " + _("(first {count} runs)").format(count=MOST_CURVES) if len(groups[0].rows) > MOST_CURVES else ""
    chart.explain(band, _("Middle half of the runs") + sampled)
    axes.margins(x=0)
    chart.scale(axes, curves)


def _sweep(chart: Chart) -> None:
    theme = chart.theme
    *outer, (key, values) = chart.results.experiment.sweep
    declared = SETTINGS[key]
    categorical = isinstance(declared.kind, Choice)
    left, right = chart.figure.subplots(1, 2, width_ratios=(3, 2))
    style_chart(left, theme, _(declared.label), _("Best value"))
    style_chart(right, theme, _(declared.label), _("Mean of the final swarm"))
    for index, choice in enumerate(outer[0][1] if outer else [None]):
        groups = [group for group in chart.groups if not outer or group.swept[0] == choice]
        groups.sort(key=lambda group: values.index(group.swept[-1]) if categorical else group.swept[-1])
        x = [values.index(group.swept[-1]) if categorical else group.swept[-1] for group in groups]
        prefix = f"{_(SETTINGS[outer[0][0]].label)} = {SETTINGS[outer[0][0]].describe(choice)}: " if outer else ""
        style: dict[str, Any] = {"color": theme.series_colour(index), "markersize": 4.5, "linewidth": 1.5}
        (mean,) = left.plot(x, [group.summary.mean for group in groups], "o-", **style)
        (best,) = left.plot(x, [group.summary.best for group in groups], "s--", **style)
        with np.errstate(all="ignore"):
            right.plot(x, [group.rows["swarm_mean"][group.usable].mean() for group in groups], "o-", **style)
        if index < _MOST_SERIES:
            chart.explain(mean, prefix + _("mean of the runs"))
            chart.explain(best, prefix + _("best run"))
    for axes in (left, right):
        if categorical or len(values) <= 6:
            axes.set_xticks(range(len(values)) if categorical else values, list(map(declared.describe, values)))
        chart.scale(axes, [line.get_ydata() for line in axes.lines])


def _heat_map(chart: Chart) -> None:
    axes, theme = chart.figure.add_subplot(), chart.theme
    (row_key, rows), (column_key, columns) = chart.results.experiment.sweep
    style_chart(axes, theme, _(SETTINGS[column_key].label), _(SETTINGS[row_key].label))
    medians = np.array([group.summary.median for group in chart.results.groups]).reshape(len(rows), len(columns))
    badness = Levels(heights(medians), chart.groups[0].sign, crowding=1).badness(heights(medians))
    colours = theme.terrain_map.with_extremes(bad=theme.undefined)
    axes.pcolormesh(badness, cmap=colours, vmin=0, vmax=1, edgecolors=theme.background, linewidth=1)
    size = min(TEXT_SIZE, 68 / len(columns), 160 / len(rows))
    for (row, column), median in np.ndenumerate(medians):
        ink = theme.personal_best if badness[row, column] < 0.5 else theme.rim
        axes.text(column + 0.5, row + 0.5, text.pretty(median, 3), ha="center", va="center", color=ink, fontsize=size)
    axes.set_xticks(np.arange(len(columns)) + 0.5, list(map(SETTINGS[column_key].describe, columns)))
    axes.set_yticks(np.arange(len(rows)) + 0.5, list(map(SETTINGS[row_key].describe, rows)))
    axes.set_title(_("Median best value; darker is better"), color=theme.muted, fontsize=TEXT_SIZE)
    axes.grid(False)


CHARTS: dict[str, tuple[str, Callable[[Chart], None]]] = {
    "runs": (N_("Run by run"), _runs),
    "distribution": (N_("Distribution"), _distribution),
    "convergence": (N_("Convergence"), _convergence),
    "sweep": (N_("Sweep"), _sweep),
    "heat-map": (N_("Heat map"), _heat_map),
}


def charts_for(results: Results) -> list[str]:
    """The charts that apply, the most telling first."""
    swept = ["sweep", "heat-map"][: len(results.experiment.sweep)]
    return (
        swept + (["runs", "distribution"] if len(results.groups) == 1 else ["distribution", "runs"]) + ["convergence"]
    )
