"""An experiment's statistics, in plain sentences."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from pso.experiments.statistics import SIGNIFICANCE, Comparison, leading, rates_p
from pso.support import text
from pso.support.i18n import _

if TYPE_CHECKING:
    from pso.experiments.results import GroupResults


def _p(value: float) -> str:
    return text.plain(max(value, 1e-300), 2)


def of_one(group: "GroupResults") -> str:
    summary = group.summary
    sentence = _("Best value {best} at {point}; median {median}. Records set: {records}.").format(
        best=text.plain(summary.best),
        point=text.point(group.rows["x"][group.records[-1]], 4, typeset=False),
        median=text.plain(summary.median),
        records=summary.records,
    )
    if group.good_enough is None:
        return sentence
    rate, low, high = map(text.percent, (summary.success_rate, summary.success_low, summary.success_high))
    success = _("Success rate {rate} (95% confidence: {low} to {high}).")
    return f"{sentence} {success.format(rate=rate, low=low, high=high)}"


def of_two(groups: Sequence["GroupResults"], test: Comparison, tolerance: float) -> str:
    """A rank test is as sure of a lead in the tenth digit as of one in the first, so the sizes are given too."""
    better, worse = groups[test.better], groups[test.worse]
    ranks = _("These runs show no clear difference between “{better}” and “{worse}” (Mann–Whitney U test, p = {p}).")
    if test.significant:
        ranks = _(
            "“{better}” tends to end with better values than “{worse}”: it wins {share} of the pairings "
            "of their runs (Mann–Whitney U test, p = {p})."
        )
    sentences = [ranks.format(better=better.label, worse=worse.label, share=text.percent(test.share), p=_p(test.p))]
    if test.significant and len(better.usable) and len(worse.usable):
        gap = abs(better.summary.median - worse.summary.median)
        size = _("Their medians differ by {gap}.")
        if gap < tolerance:
            size = _("But the lead is slight: their medians differ by {gap}, less than the tolerance.")
        sentences.append(size.format(gap=text.plain(gap, 2)))
    if better.good_enough is not None and worse.good_enough is not None:
        p = rates_p(better.summary, worse.summary)
        rates = _("Their success rates, {first} and {second}, show no clear difference (Fisher's test, p = {p}).")
        if p < SIGNIFICANCE:
            rates = _("Their success rates, {first} and {second}, clearly differ (Fisher's test, p = {p}).")
        first, second = (text.percent(group.summary.success_rate) for group in (better, worse))
        sentences.append(rates.format(first=first, second=second, p=_p(p)))
    return " ".join(sentences)


def of_many(groups: Sequence["GroupResults"], tests: Sequence[Comparison]) -> str:
    leader = leading([group.costs for group in groups])
    beaten = sum(test.significant and test.better == leader for test in tests)
    sentence = _(
        "“{leader}” ranks first, but is not clearly better than any of the other {others} "
        "(Mann–Whitney U tests with Holm's correction, at the 5% level)."
    )
    if beaten:
        sentence = _(
            "“{leader}” ranks first, and is clearly better than {beaten} of the other {others} "
            "(Mann–Whitney U tests with Holm's correction, at the 5% level)."
        )
    return sentence.format(leader=groups[leader].label, beaten=beaten, others=len(groups) - 1)
