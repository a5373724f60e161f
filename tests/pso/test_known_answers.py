"""`solve`, at its default budget, on problems whose answers are known."""

import numpy as np
import pytest

from pso import solve

CAN = "minimizar 2πr² + 2πrh\nsujeito a\n  πr²h ≥ 330\n  1 ≤ r ≤ 10;  1 ≤ h ≤ 20"
SPRING = """min f(d, D, N) = (N + 2) D d^2
s.t. g1(x) = 1 - D^3 N/(71785 d^4) <= 0
     g2: (4D^2 - d D)/(12566(D d^3 - d^4)) + 1/(5108 d^2) <= 1
     140.45 d/(D^2 N) >= 1
     d + D <= 1.5
d in [0.05, 2], D in [0.25, 1.3], N in [2, 15]"""
VESSEL = """minimizar 0,6224 Ts R L + 1,7781 Th R² + 3,1661 Ts² L + 19,84 Ts² R
onde Ts = 0,0625a
     Th = 0,0625b
     V = 1296000
Ts ≥ 0,0193R;  Th ≥ 0,00954R
πR²L + (4/3)πR³ ≥ V
1 ≤ a, b ≤ 99;  a, b inteiros
10 ≤ R, L ≤ 200"""
DISPATCH = """a = [561; 310; 78]
b = [7.92; 7.85; 7.97]
c = [0.001562; 0.00194; 0.00482]
e = [300; 200; 150]
f = [0.0315; 0.042; 0.063]
L = [100; 100; 50]
U = [600; 400; 200]
minimize sum(a_i + b_i P_i + c_i P_i^2 + |e_i sin(f_i (L_i - P_i))|)
subject to sum(P_i) = 850
L_i <= P_i <= U_i"""
KNAPSACK = """v = [55; 10; 47; 5; 4; 50; 8; 61; 85; 87]
p = [95; 4; 60; 32; 23; 72; 80; 62; 65; 46]
maximizar soma(v_i x_i)
soma(p_i x_i) ≤ 269
x_i ∈ {0, 1}"""
LISTED = "minimizar (t - 0,8)² + se(x < 1; 2 - x; x - 1)\nt ∈ {0,25; 0,5; 1; 2}\n0 ≤ x ≤ 3"
FAMILY = "minimize sum((x_i - i)^2)\n-10 <= x_i <= 10, i = 1..8"
ANGLES = np.random.default_rng(0).permutation(12) * np.pi / 6
CIRCLE = {"x": np.cos(ANGLES), "y": np.sin(ANGLES)}

# The statement, its data, the best value, half a unit of that value's last digit, and the best point.
ANSWERS = {
    "can": (CAN, None, 264.35681, 5e-6, {"r": 3.74494, "h": 7.48988}),
    "spring": (SPRING, None, 0.0126652, 5e-8, {}),
    "vessel": (VESSEL, None, 6059.714, 5e-4, {"a": 13, "b": 7, "R": 42.0984, "L": 176.637}),
    "dispatch": (DISPATCH, None, 8234.07, 5e-3, {"P": [300.27, 400, 149.73]}),
    "knapsack": (KNAPSACK, None, 295, 0, {"x": [0, 1, 1, 1, 0, 0, 0, 1, 1, 1]}),
    "listed": (LISTED, None, 0.04, 1e-8, {"t": 1, "x": 1}),
    "family": (FAMILY, None, 0, 1e-12, {"x": list(range(1, 9))}),
    "route": ("minimizar percurso(p; x; y)\np permutação", CIRCLE, 6.211657, 5e-7, {}),
}


@pytest.mark.parametrize("name", ANSWERS)
def test_the_known_answer_is_reached(name):
    statement, data, best, tolerance, point = ANSWERS[name]
    result = solve(statement, data, seed=1)
    assert result.success and result.fun == pytest.approx(best, abs=tolerance)
    for variable, value in point.items():
        assert result.variables[variable] == pytest.approx(value, rel=5e-5)
