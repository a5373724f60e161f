"""Iteration 0."""

import numpy as np

from pso.engine.draws import Dice
from pso.engine.repair import repair
from pso.engine.rules import Rules
from pso.engine.scores import score
from pso.engine.state import State
from pso.problems.problem import Problem
from pso.support.arrays import Array


def scatter(problem: Problem, shares: Array) -> Array:
    """Points at the given shares of the domain. Each whole value of an integer variable is equally likely."""
    margin = problem.is_integer / 2
    lower, upper = problem.lower - margin, problem.upper + margin
    return (lower + shares * (upper - lower)).clip(problem.lower, problem.upper)


def _positions(rules: Rules, draws: Array, keys: Array) -> Array:
    if rules.swarm.positions:
        return np.broadcast_to(rules.swarm.positions, draws.shape).copy()
    if rules.swarm.initial_positions == "latin-hypercube":
        draws = (keys.argsort(axis=1, kind="stable") + draws) / rules.m
    return scatter(rules.problem, draws)


def _velocities(rules: Rules, draws: Array) -> Array:
    swarm = rules.swarm
    if swarm.velocities or swarm.initial_velocity == "zero":
        return np.broadcast_to(swarm.velocities or 0.0, draws.shape)
    from_domain = swarm.initial_velocity == "domain" or rules.limit is None
    low, high = rules.limit if rules.limit and not from_domain else (rules.lower / swarm.dt, rules.upper / swarm.dt)
    shares = draws[:, :1] if swarm.initial_velocity == "shared" else draws
    return np.broadcast_to(low + shares * (high - low), draws.shape)


def start(rules: Rules, dice: Dice) -> State:
    draws = dice.roll(3, rules.m, rules.n)
    x = _positions(rules, draws[:, 0], draws[:, 2])
    repair(rules.problem, x)
    return State.at(x, _velocities(rules, draws[:, 1]), score(rules.problem, x))
