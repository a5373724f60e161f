"""What the methods find, beside pygmo's, on Rastrigin with n = 10, m = 30 and 9030 evaluations."""

import numpy as np
import pygmo

from pso import Scenario, experiment

N, M, K, RUNS = 10, 30, 300, 200

# Each takes a seed. A cycle of the bee colony costs 2m evaluations.
PEERS = {
    "de": lambda seed: pygmo.de(K, F=0.5, CR=0.9, variant=7, ftol=0, xtol=0, seed=seed),
    "abc": lambda seed: pygmo.bee_colony(K // 2, limit=100, seed=seed),
    "fips": lambda seed: pygmo.pso(K, 0.7298, 2.05, 2.05, 1, variant=6, neighb_type=2, neighb_param=2, seed=seed),
    "ga": lambda seed: pygmo.sga(K, cr=0.9, eta_c=15, m=1 / N, param_m=20, crossover="sbx", seed=seed),
    "classic": lambda seed: pygmo.pso(K, 0.7298, 1.49618, 1.49618, 1, variant=1, neighb_type=1, seed=seed),
}


def ours(method: str) -> np.ndarray:
    settings = {"function": "rastrigin", "dimensions": N, "particles": M, "iterations": K, "evaluations": M * (K + 1)}
    return experiment(Scenario.from_settings(settings | {"method": method}), RUNS, seed=1).groups[0].rows["fun"]


def theirs(method: str) -> list[float]:
    starts = (pygmo.population(pygmo.rastrigin(N), M, seed=seed) for seed in range(RUNS))
    return [pygmo.algorithm(PEERS[method](seed)).evolve(start).champion_f[0] for seed, start in enumerate(starts)]


def quartiles(values: object) -> str:
    return "".join(f"{each:9.3g}" for each in np.quantile(values, [0.25, 0.5, 0.75]))


def main() -> None:
    print(f"{f'quartiles of {RUNS} runs':24}{'Enxame':>27}{'pygmo':>27}")
    for method in (*PEERS, "bare-bones", "gcpso", "random"):
        print(f"{method:24}{quartiles(ours(method))}{quartiles(theirs(method)) if method in PEERS else ''}")


if __name__ == "__main__":
    main()
