"""Each further method against a plain, one-number-at-a-time version written from docs/methods.md."""

import math

import numpy as np
import pytest

from pso import Enxame, Scenario

LOW, HIGH = (-3.0, -1.0, 0.0), (2.0, 4.0, 5.0)
M, N, K = 7, 3, 14
SEEDS = range(4)


def cost(x):
    return (x[0] - 1) ** 2 + 2 * (x[1] - 0.5) ** 2 + 3 * math.sin(2 * x[0]) + x[2] * x[0]


def bit_cost(x):
    return (3 * x[0] - 2 * x[1] + x[2] - 1.4) ** 2


def positions(seed, bits=False, **settings):
    problem = {"formula": "(x - 1)^2 + 2(y - 0.5)^2 + 3sin(2x) + z x", "bounds": list(zip(LOW, HIGH, strict=True))}
    if bits:
        problem = {"formula": "(3x - 2y + z - 1.4)^2", "bounds": (0, 1), "integers": (1, 2, 3)}
    swarm = Enxame.from_scenario(Scenario.from_settings(problem | {"particles": M, "iterations": K} | settings), seed)
    swarm.run()
    return swarm.history.positions


def start(seed, bits=False):
    random = np.random.Generator(np.random.SFC64(seed)).random
    shares = random((3, M, N))[0]
    return random, [[float(share > 0.5) for share in row] if bits else fresh(row) for row in shares]


def fresh(shares):
    return [low + share * (high - low) for share, low, high in zip(shares, LOW, HIGH, strict=True)]


def inside(x):
    return [min(max(value, low), high) for value, low, high in zip(x, LOW, HIGH, strict=True)]


def fly(seed, order, draw, move, bits=False, after=lambda improved: None):
    """`move(i, x, v, p, g, draws)` gives one particle's new x and v."""
    (random, x), f = start(seed, bits), bit_cost if bits else cost
    v, p, history = [[0.0] * N for _particle in x], list(x), [list(x)]
    g = min(p, key=f)
    for _t in range(K):
        draws, known, leader, before = draw(random, p), list(p), g, f(g)
        for i in range(M):
            aimed, speed = move(i, x[i], v[i], *((p, g) if order == "sequential" else (known, leader)), draws)
            x[i] = aimed if bits else inside(aimed)
            v[i] = [each if landed == wanted else 0 for each, landed, wanted in zip(speed, x[i], aimed, strict=True)]
            p[i], g = min(p[i], x[i], key=f), min(g, x[i], key=f)
        after(f(g) < before)
        history.append(list(x))
    return history


def classic(w, c, x, v, p, g, r1, r2):
    return [w * v[j] + c * r1[j] * (p[j] - x[j]) + c * r2[j] * (g[j] - x[j]) for j in range(N)]


def moved(x, v):
    return [a + b for a, b in zip(x, v, strict=True)], v


swarms = pytest.mark.parametrize(("seed", "order"), [(s, o) for s in SEEDS for o in ("sequential", "synchronous")])


@swarms
@pytest.mark.parametrize("neighbourhood", ["ring", "global"])
def test_fips(seed, order, neighbourhood):
    offsets = [-1, 1] if neighbourhood == "ring" else range(1, M)

    def move(i, x, v, p, g, r):
        pulls = [sum(r[i, j, k] * (p[(i + at) % M][j] - x[j]) for k, at in enumerate(offsets)) for j in range(N)]
        return moved(x, [0.7298437881283576 * (v[j] + 4.1 / len(offsets) * pulls[j]) for j in range(N)])

    expected = fly(seed, order, lambda random, p: random((M, N, len(offsets))), move)
    np.testing.assert_allclose(positions(seed, method="fips", order=order, neighbourhood=neighbourhood), expected)


@swarms
def test_bare_bones(seed, order):
    def move(i, x, v, p, g, r):
        z = [math.sqrt(-2 * math.log(1 - r[0, i, j])) * math.cos(2 * math.pi * r[1, i, j]) for j in range(N)]
        return [(p[i][j] + g[j]) / 2 + abs(p[i][j] - g[j]) * z[j] for j in range(N)], v

    expected = fly(seed, order, lambda random, p: random((2, M, N)), move)
    np.testing.assert_allclose(positions(seed, method="bare-bones", order=order), expected)


@swarms
def test_gcpso(seed, order):
    search = {"rho": 1.0, "successes": 0, "failures": 0}

    def move(i, x, v, p, g, draws):
        (r1, r2), owner = draws
        if i == owner and p[i] == g:
            return moved(x, [g[j] - x[j] + 0.7 * v[j] + search["rho"] * (1 - 2 * r1[i, j]) for j in range(N)])
        return moved(x, classic(0.7, 1.5, x, v, p[i], g, r1[i], r2[i]))

    def adapt(improved):
        search["successes"] = search["successes"] + 1 if improved else 0
        search["failures"] = 0 if improved else search["failures"] + 1
        search["rho"] *= 2 if search["successes"] > 2 else 0.5 if search["failures"] > 1 else 1

    expected = fly(seed, order, lambda random, p: (random((2, M, N)), p.index(min(p, key=cost))), move, after=adapt)
    settings = {"w": 0.7, "c1": 1.5, "c2": 1.5, "successes": 2, "failures": 1}
    np.testing.assert_allclose(positions(seed, method="gcpso", order=order, **settings), expected, atol=1e-9)


@swarms
def test_binary(seed, order):
    def move(i, x, v, p, g, r):
        v = [min(max(each, -4), 4) for each in classic(1, 2, x, v, p[i], g, r[0, i], r[1, i])]
        return [float(r[2, i, j] < 1 / (1 + math.exp(-v[j]))) for j in range(N)], v

    expected = fly(seed, order, lambda random, p: random((3, M, N)), move, bits=True)
    np.testing.assert_array_equal(positions(seed, bits=True, method="binary", order=order), expected)


@swarms
def test_random_inertia(seed, order):
    def move(i, x, v, p, g, draws):
        (r1, r2), r = draws
        return moved(x, classic(0.5 + r / 2, 1.5, x, v, p[i], g, r1[i], r2[i]))

    expected = fly(seed, order, lambda random, p: (random((2, M, N)), random()), move)
    np.testing.assert_allclose(positions(seed, random_inertia=True, c1=1.5, c2=1.5, order=order), expected)


@pytest.mark.parametrize("seed", SEEDS)
def test_differential_evolution(seed):
    random, x = start(seed)
    history = [x]
    for _t in range(K):
        others, certain, crossover, following = random((M, 3)), random(M), random((M, N)), []
        for i in range(M):
            free = [k for k in range(M) if k != i]
            a, b, c = (x[free.pop(int(draw * len(free)))] for draw in others[i])
            crosses = [crossover[i, j] < 0.6 or j == int(certain[i] * N) for j in range(N)]
            trial = inside([a[j] + 0.5 * (b[j] - c[j]) if crosses[j] else x[i][j] for j in range(N)])
            following.append(trial if cost(trial) <= cost(x[i]) else x[i])
        history.append(x := following)
    np.testing.assert_allclose(positions(seed, method="de", cr=0.6), history)


def child_gene(bits, own, other, j, crosses, gene, u, mutates, size):
    if bits:
        value = other if crosses and gene < 0.5 else own
        return 1 - value if mutates else value
    if crosses and gene < 0.5:
        beta = (2 * u) ** (1 / 16) if u <= 0.5 else (1 / (2 * (1 - u))) ** (1 / 16)
        beta *= -1 if gene < 0.25 else 1
        own = ((1 + beta) * own + (1 - beta) * other) / 2
    step = (2 * size) ** (1 / 21) - 1 if size < 0.5 else 1 - (2 * (1 - size)) ** (1 / 21)
    return own + mutates * step * (HIGH[j] - LOW[j])


@pytest.mark.parametrize("bits", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_genetic_algorithm(seed, bits):
    (random, x), f, pairs = start(seed, bits), bit_cost if bits else cost, (M + 1) // 2
    history = [x]
    for _t in range(6):
        parents = [min((x[int(draw * M)] for draw in pair), key=f) for pair in random((2 * pairs, 2))]
        crosses, (genes, spread) = random(pairs) < 0.9, random((2, pairs, N))
        mutates, size = random((2 + bits, M, N))[:2]
        children = [
            [
                child_gene(bits, own, other, j, crosses[i // 2], genes[i // 2, j], spread[i // 2, j], flip, size[i, j])
                for j, (own, other, flip) in enumerate(zip(parents[i], parents[i ^ 1], mutates[i] < 1 / N, strict=True))
            ]
            for i in range(M)
        ]
        everyone = x + (children if bits else [inside(child) for child in children])
        alive = sorted(sorted(range(2 * M), key=lambda at, everyone=everyone: f(everyone[at]))[:M])
        born = iter(at for at in alive if at >= M)
        history.append(x := [everyone[i if i in alive else next(born)] for i in range(M)])
    np.testing.assert_allclose(positions(seed, bits, method="ga")[:7], history)


@pytest.mark.parametrize("seed", SEEDS)
def test_bee_colony(seed):
    random, x = start(seed)
    failures, history, scouts = [0] * M, [list(x)], 0

    def visit(i, bee, partners):
        j, k = int(bee[0] * N), (i + 1 + int(bee[1] * (M - 1))) % M
        trial = inside([own + (2 * bee[2] - 1) * (own - partners[k][j]) * (at == j) for at, own in enumerate(x[i])])
        x[i], failures[i] = (trial, 0) if cost(trial) < cost(x[i]) else (x[i], failures[i] + 1)

    for _t in range(K):
        bees, roulette, scout = random((2 * M, 3)), random(M), random(N)
        abandoned, partners = failures.index(max(failures)) if max(failures) >= 5 else None, list(x)
        for i in range(M):
            if i == abandoned:
                x[i], failures[i], scouts = fresh(scout), 0, scouts + 1
            else:
                visit(i, bees[i], partners)
        fitness, partners = [1 / (1 + f) if f >= 0 else 1 - f for f in map(cost, x)], list(x)
        for spin, bee in zip(roulette, bees[M:], strict=True):
            visit(next(i for i in range(M) if sum(fitness[: i + 1]) > spin * sum(fitness)), bee, partners)
        history.append(list(x))
    assert scouts
    np.testing.assert_allclose(positions(seed, method="abc", abandon=5), history)


def test_random_search():
    random, x = start(1)
    expected = [x] + [[fresh(row) for row in random((M, N))] for _t in range(K)]
    np.testing.assert_allclose(positions(1, method="random"), expected)
