"""What a set of results adds up to, and whether two sets differ."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from pso.support.arrays import Array

SIGNIFICANCE = 0.05
_Z = 1.959963984540054  # the normal quantile of a two-sided 95 % interval
_ALL_PAIRS_UP_TO = 8  # groups


def wilson_interval(successes: int, trials: int) -> tuple[float, float]:
    """Unlike the textbook ± interval, it stays honest at 0 % and 100 %."""
    centre = successes + _Z**2 / 2
    margin = _Z * math.sqrt(successes * (trials - successes) / trials + _Z**2 / 4)
    low, high = ((centre + side * margin) / (trials + _Z**2) for side in (-1, 1))
    return (low if successes else 0.0), (high if successes < trials else 1.0)


def records(costs: Array) -> Array:
    """The indices that beat all before them. The first sets the first record."""
    return np.flatnonzero(costs < np.minimum.accumulate(np.concatenate([[np.inf], costs]))[:-1])


@dataclass(frozen=True)
class Summary:
    """Of the runs that ended with a usable value. The others count as failures in the success rate."""

    runs: int
    failed: int
    records: int
    best: float
    worst: float
    mean: float
    std: float  # the sample's (n − 1)
    q1: float
    median: float
    q3: float
    success_rate: float  # nan where no optimum is known
    success_low: float
    success_high: float

    @classmethod
    def of(cls, values: Array, failed: int, sign: float, good_enough: float | None) -> "Summary":
        trials, nan = len(values) + failed, math.nan
        spread, success = [nan] * 7, [nan] * 3
        if len(values):
            with np.errstate(all="ignore"):
                ends = (values.min(), values.max())[:: int(sign)]
                deviation = values.std(ddof=1) if len(values) > 1 else nan
                spread = [*ends, values.mean(), deviation, *np.quantile(values, [0.25, 0.5, 0.75])]
        if good_enough is not None and trials:
            successes = int((sign * values <= sign * good_enough).sum())
            success = [successes / trials, *wilson_interval(successes, trials)]
        return cls(trials, failed, len(records(sign * values)), *map(float, spread + success))


@dataclass(frozen=True)
class Comparison:
    """A two-sided Mann–Whitney U test between two groups."""

    better: int
    worse: int
    share: float  # of all pairings of their runs that `better` wins, a tie counting half
    p: float
    p_corrected: float

    @property
    def significant(self) -> bool:
        return self.p_corrected < SIGNIFICANCE


def rates_p(first: Summary, second: Summary) -> float:
    """Fisher's exact test, two-sided, of whether two success rates differ."""
    from scipy.stats import fisher_exact

    counts = np.rint([np.array([each.success_rate, 1 - each.success_rate]) * each.runs for each in (first, second)])
    return float(fisher_exact(counts).pvalue)


def holm(p_values: Sequence[float], family: int) -> Array:
    """Holm's step-down correction, as if the family's untested members had p = 1."""
    order = np.argsort(p_values)
    corrected = np.empty(len(order))
    corrected[order] = np.maximum.accumulate(np.take(p_values, order) * (family - np.arange(len(order))))
    return np.minimum(corrected, 1)


def leading(costs: Sequence[Array]) -> int:
    """The group with the best mean rank."""
    pooled = np.sort(np.concatenate(costs))
    ranks = [(pooled.searchsorted(own, "left") + pooled.searchsorted(own, "right")).mean() for own in costs]
    return int(np.argmin(ranks))


def compare(costs: Sequence[Array]) -> list[Comparison]:
    """Every pair of a few groups; the leader against the rest of many. Lower is better.

    The correction always counts every pair, since the leader was picked after seeing the data.
    """
    from scipy.stats import mannwhitneyu

    pairs, leader = list(combinations(range(len(costs)), 2)), leading(costs)
    tested = [pair for pair in pairs if len(costs) <= _ALL_PAIRS_UP_TO or leader in pair]
    found = []
    for a, b in tested:
        with np.errstate(all="ignore"):
            test = mannwhitneyu(costs[a], costs[b])
        b_wins = float(test.statistic) / (len(costs[a]) * len(costs[b]))
        p = float(np.nan_to_num(test.pvalue, nan=1))
        found.append((b, a, b_wins, p) if b_wins > 0.5 else (a, b, 1 - b_wins, p))
    corrected = holm([p for *_rest, p in found], len(pairs))
    return [Comparison(*test, float(p)) for test, p in zip(found, corrected, strict=True)]
