"""Problems as assignments state them, each with the same problem written again in plain Python."""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import pi, sqrt

import numpy as np


@dataclass
class Stated:
    english: str
    portuguese: str
    names: str
    plain: Callable  # from the variables to the objective and then each residual: <= 0, or = 0, where it holds
    best: float
    at: dict = field(default_factory=dict)
    data: dict | None = None


def dispatch(*power):
    a, b, c = [561, 310, 78], [7.92, 7.85, 7.97], [0.001562, 0.00194, 0.00482]
    e, f, low = [300, 200, 150], [0.0315, 0.042, 0.063], [100, 100, 50]
    costs = [a[i] + b[i] * p + c[i] * p**2 + abs(e[i] * np.sin(f[i] * (low[i] - p))) for i, p in enumerate(power)]
    return [sum(costs), sum(power) - 850]


def vessel(a, b, radius, length):
    shell, head = 0.0625 * a, 0.0625 * b
    cost = 0.6224 * shell * radius * length + 1.7781 * head * radius**2 + 3.1661 * shell**2 * length
    volume = pi * radius**2 * length + 4 / 3 * pi * radius**3
    return [cost + 19.84 * shell**2 * radius, 0.0193 * radius - shell, 0.00954 * radius - head, 1296000 - volume]


def spring(wire, coil, turns):
    return [
        (turns + 2) * coil * wire**2,
        1 - coil**3 * turns / (71785 * wire**4),
        (4 * coil**2 - wire * coil) / (12566 * (coil * wire**3 - wire**4)) + 1 / (5108 * wire**2) - 1,
        1 - 140.45 * wire / (coil**2 * turns),
        wire + coil - 1.5,
    ]


def beam(h, b, weld, t):
    radius = sqrt(weld**2 / 4 + ((h + t) / 2) ** 2)
    direct = 6000 / (sqrt(2) * h * weld)
    twist = 6000 * (14 + weld / 2) * radius / (2 * sqrt(2) * h * weld * (weld**2 / 12 + ((h + t) / 2) ** 2))
    buckling = 4.013 * 30e6 * t * b**3 / 6 / 196 * (1 - t / 28 * sqrt(30 / 48))
    return [
        1.10471 * h**2 * weld + 0.04811 * t * b * (14 + weld),
        sqrt(direct**2 + direct * twist * weld / radius + twist**2) - 13600,
        504000 / (b * t**2) - 30000,
        h - b,
        4 * 6000 * 14**3 / (30e6 * t**3 * b) - 0.25,
        6000 - buckling,
    ]


def transport(*flat):
    sent = np.reshape(flat, (2, 3))
    return [(sent * [[4, 6, 9], [5, 3, 8]]).sum(), *(sent.sum(1) - [50, 60]), *([30, 40, 40] - sent.sum(0))]


def portfolio(*weights):
    w, risk = np.array(weights), np.diag([0.01, 0.04, 0.02]) + 0.002 * np.fliplr(np.diag([1, 0, 1]))
    return [w @ risk @ w, 0.15 - w @ [0.1, 0.2, 0.15], w.sum() - 1]


VALUES, WEIGHTS = [55, 10, 47, 5, 4, 50, 8, 61, 85, 87], [95, 4, 60, 32, 23, 72, 80, 62, 65, 46]
CITIES = np.exp(2j * pi * np.random.default_rng(0).permutation(12) / 12)
TIMES = np.arange(50.0, 800, 50)
GROWTH = 240 * (1 - np.exp(-0.0005 * TIMES))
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
SPRING = """min f(d, D, N) = (N + 2) D d^2
s.t. g1(x) = 1 - D^3 N/(71785 d^4) <= 0
     g2: (4D^2 - d D)/(12566(D d^3 - d^4)) + 1/(5108 d^2) <= 1
     140.45 d/(D^2 N) >= 1
     d + D <= 1.5
d in [0.05, 2], D in [0.25, 1.3], N in [2, 15]"""
VESSEL = """minimizar 0,6224 Ts R L + 1,7781 Th R² + 3,1661 Ts² L + 19,84 Ts² R
onde Ts = 0,0625a
     Th = 0,0625b
     V = 1296000        # polegadas cúbicas
Ts ≥ 0,0193R;  Th ≥ 0,00954R
πR²L + (4/3)πR³ ≥ V
1 ≤ a, b ≤ 99;  a, b inteiros
10 ≤ R, L ≤ 200"""
BEAM = """Minimize f(x) = 1.10471 h^2 l + 0.04811 t b (14.0 + l)
Subject to:
g1(x) = τ(x) - τmax ≤ 0
g2(x) = σ(x) - σmax ≤ 0
g3(x) = h - b ≤ 0
g4(x) = δ(x) - δmax ≤ 0
g5(x) = P - Pc(x) ≤ 0
where
τ(x) = √((τ')² + 2τ'τ''l/(2R) + (τ'')²)
τ' = P/(√2 h l), τ'' = MR/J, M = P(L + l/2)
R = √(l²/4 + ((h + t)/2)²)
J = 2{√2 h l [l²/12 + ((h + t)/2)²]}
σ(x) = 6PL/(b t²), δ(x) = 4PL³/(E t³ b)
Pc(x) = 4.013E√(t² b⁶/36)/L² · (1 - t/(2L) · √(E/(4G)))
P = 6000, L = 14, E = 30×10⁶, G = 12×10⁶
τmax = 13600, σmax = 30000, δmax = 0.25
0.1 ≤ h, b ≤ 2; 0.1 ≤ l, t ≤ 10"""
KNAPSACK = f"v = {VALUES}\np = {WEIGHTS}\n".replace(",", ";")


def translated(text, *words):
    for old, new in zip(words[::2], words[1::2], strict=True):
        text = text.replace(old, new)
    return text


def knapsack(*chosen):
    return [np.dot(VALUES, chosen), np.dot(WEIGHTS, chosen) - 269]


def tour(*keys):
    visited = CITIES[np.argsort(keys)]
    return [abs(visited - np.roll(visited, 1)).sum()]


def family(name, count):
    return " ".join(f"{name}{number}" for number in range(1, count + 1))


STATED = {
    "can": Stated(
        "minimize 2πr² + 2πrh\nsubject to\n  πr²h ≥ 330\n  1 ≤ r ≤ 10;  1 ≤ h ≤ 20",
        "minimizar 2πr² + 2πrh\nsujeito a\n  πr²h ≥ 330\n  1 ≤ r ≤ 10;  1 ≤ h ≤ 20",
        "r h",
        lambda r, h: [2 * pi * r * (r + h), 330 - pi * r * r * h],
        264.35681,
        {"r": 3.74494, "h": 7.48988},
    ),
    "spring": Stated(
        SPRING,
        translated(SPRING, "s.t.", "s.a.", ", ", "; ", "0.", "0,", "1.", "1,", " in ", " em "),
        "d D N",
        spring,
        0.0126652,
    ),
    "vessel": Stated(
        translated(VESSEL, "minimizar", "minimise", "onde", "where", "inteiros", "integer", ",", ".", ". ", ", "),
        VESSEL,
        "a b R L",
        vessel,
        6059.714,
        {"a": 13, "b": 7, "R": 42.0984, "L": 176.637},
    ),
    "dispatch": Stated(
        DISPATCH,
        translated(DISPATCH, ".", ",", "minimize", "minimizar", "sum", "soma", "sin", "sen", "subject to", "sujeito a"),
        family("P", 3),
        dispatch,
        8234.07,
        {"P": [300.27, 400, 149.73]},
    ),
    "knapsack": Stated(
        KNAPSACK + "maximize sum(v_i x_i)\nsum(p_i x_i) <= 269\nx_i binary",
        KNAPSACK + "maximizar soma(v_i x_i)\nsoma(p_i x_i) ≤ 269\nx_i ∈ {0, 1}",
        family("x", 10),
        knapsack,
        295,
        {"x": [0, 1, 1, 1, 0, 0, 0, 1, 1, 1]},
    ),
    "knapsack in a table": Stated(
        "maximize sum(v x)\nsum(p x) <= 269\nx binary",
        "maximizar soma(v_i x_i)\nsoma(p_i x_i) ≤ 269\nx_i ∈ {0, 1}",
        family("x", 10),
        knapsack,
        295,
        data={"item": list("abcdefghij"), "v": VALUES, "p": WEIGHTS},
    ),
    "choice": Stated(
        "minimize (t - 0.8)^2 + (2 - x if x < 1 else x - 1)\nt in {0.25, 0.5, 1, 2}\n0 <= x <= 3",
        "minimizar (t - 0,8)² + se(x < 1; 2 - x; x - 1)\nt ∈ {0,25; 0,5; 1; 2}\n0 ≤ x ≤ 3",
        "t x",
        lambda t, x: [(t - 0.8) ** 2 + (2 - x if x < 1 else x - 1)],
        0.04,
        {"t": 1, "x": 1},
    ),
    "family": Stated(
        "minimize sum((x_i - i)^2)\n-10 <= x_i <= 10, i = 1..8",
        "minimizar soma((x_i - i)²)\n-10 ≤ x_i ≤ 10, para i = 1, ..., 8",
        family("x", 8),
        lambda *x: [sum((value - i) ** 2 for i, value in enumerate(x, 1))],
        0,
        {"x": list(range(1, 9))},
    ),
    "fit": Stated(
        "fit y = a(1 - exp(-b x))\n0 <= a <= 1000;  0 <= b <= 0.01",
        "ajustar y = a(1 - exp(-b x))\n0 ≤ a ≤ 1000;  0 ≤ b ≤ 0,01",
        "a b",
        lambda a, b: [((GROWTH - a * (1 - np.exp(-b * TIMES))) ** 2).sum()],
        0,
        {"a": 240, "b": 0.0005},
        {"x": TIMES, "y": GROWTH},
    ),
    "absolute errors": Stated(
        "minimize sum(abs(y - a - b x))\n-9 <= a, b <= 9",
        "minimizar soma(|y_i - a - b x_i|)\n-9 ≤ a, b ≤ 9",
        "a b",
        lambda a, b: [sum(abs(y - a - b * x) for x, y in enumerate([1, 3, 15, 7, 9]))],
        10,
        data={"x": [0, 1, 2, 3, 4], "y": [1, 3, 15, 7, 9]},
    ),
    "route": Stated(
        "minimize tour(p, x, y)\np permutation",
        "minimizar percurso(p; x; y)\np permutação",
        family("p", 12),
        tour,
        6.211657,
        data={"x": CITIES.real, "y": CITIES.imag},
    ),
    "welded beam": Stated(
        BEAM, translated(BEAM, "Subject to", "Sujeito a", "where", "onde", ".", ","), "h b l t", beam, 1.724852
    ),
    "transport": Stated(
        "c = [4 6 9; 5 3 8]\ns = [50, 60]\nd = [30, 40, 40]\nmin sum_i sum_j c_ij x_ij\n"
        "sum_j x_ij <= s_i for all i\nsum_i x_ij >= d_j for all j\n0 <= x_ij <= 60",
        "Min Z = 4x11 + 6x12 + 9x13 + 5x21 + 3x22 + 8x23\nx11 + x12 + x13 ≤ 50 (fábrica A)\nx21 + x22 + x23 ≤ 60\n"
        "x11 + x21 ≥ 30\nx12 + x22 ≥ 40\nx13 + x23 ≥ 40\n0 ≤ xij ≤ 60",
        "x11 x12 x13 x21 x22 x23",
        transport,
        580,
    ),
    "diet": Stated(
        "Minimize the cost:\ncost = 2 leite + 1.5 peixe\n(a) 2 leite + 10 peixe >= 11\n(b) 50 leite + 10 peixe >= 70\n"
        "leite, peixe in [0, 10]",
        "minimizar custo = 2 leite + 1,5 peixe\n2 leite + 10 peixe ≥ 11   (vitamina A)\n"
        "50 leite + 10 peixe ≥ 70   (vitamina C)\n0 ≤ leite, peixe ≤ 10",
        "leite peixe",
        lambda milk, fish: [2 * milk + 1.5 * fish, 11 - 2 * milk - 10 * fish, 70 - 50 * milk - 10 * fish],
        179.5 / 48,
    ),
    "portfolio": Stated(
        "mu = [0.1, 0.2, 0.15]\nS = [[0.01, 0, 0.002], [0, 0.04, 0], [0.002, 0, 0.02]]\nminimize w' S w\n"
        "mu^T w >= 0.15\nsum(w) = 1\n0 <= w_i <= 1",
        "mu = [0,1; 0,2; 0,15]\nS = [0,01 0 0,002; 0 0,04 0; 0,002 0 0,02]\nminimizar ∑_i ∑_j w_i S_ij w_j\n"
        "∑ mu_i w_i ≥ 0,15\n∑ w_i = 1\n0 ≤ w_i ≤ 1",
        family("w", 3),
        portfolio,
        0.02 - 0.038**2 / 0.122,  # w = (t, t, 1 - 2t), where the risk is 0.122t² - 0.076t + 0.02
    ),
}
