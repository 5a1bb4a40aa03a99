"""Writes tests/fixtures/cut-project-optima.json: minimisers of λ‖x‖₁ + ½‖x‖² subject to Ax ∈ Q.

They come from the interior-point solver Clarabel, through CVXPY, for each kind of Q. The file also
holds the first iterates of the linearized Bregman method and of the dual method with backtracking,
computed with NumPy and SciPy.

    pip install cvxpy
    python scripts/cut_project_optima.py
"""

import json
from pathlib import Path

import clarabel
import cvxpy as cp
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

Array = NDArray[np.float64]

ROWS, COLS, NONZEROS, LAMBDA, STEPS = 20, 50, 4, 2.0, 12
ORDERS = {"point": 2, "l2": 2, "linf": np.inf, "l1": 1}
TARGET = Path(__file__).parent.parent / "tests/fixtures/cut-project-optima.json"


def optimum(a: Array, b: Array, ball: str, radius: float) -> tuple[float, Array]:
    x = cp.Variable(COLS)
    inside = a @ x == b if ball == "point" else cp.norm(a @ x - b, ORDERS[ball]) <= radius
    problem = cp.Problem(cp.Minimize(LAMBDA * cp.norm1(x) + 0.5 * cp.sum_squares(x)), [inside])
    problem.solve(solver=cp.CLARABEL, tol_gap_abs=1e-10, tol_gap_rel=1e-10, tol_feas=1e-10)
    assert problem.status == cp.OPTIMAL, problem.status
    return float(problem.value), x.value


def shrink(z: Array, threshold: float) -> Array:
    return np.sign(z) * np.maximum(np.abs(z) - threshold, 0)


def excess(d: Array, ball: str, radius: float) -> Array:
    """What is left of d outside the ball."""
    if np.linalg.norm(d, ORDERS[ball]) <= radius:
        return 0 * d
    if ball == "linf":
        return shrink(d, radius)
    if ball == "l1":
        threshold = brentq(lambda t: np.abs(shrink(d, t)).sum() - radius, 0, np.abs(d).max(), xtol=1e-15)
        return d - shrink(d, threshold)
    return (1 - radius / np.linalg.norm(d)) * d


def exact_step(z: Array, gradient: Array, depth: float) -> float:
    return brentq(lambda t: gradient @ (shrink(z, LAMBDA) - shrink(z - t * gradient, LAMBDA)) - depth, 0, 1e6, xtol=1e-16)


def iterate(a: Array, b: Array, ball: str, radius: float, rule: str) -> Array:
    lipschitz, z = np.linalg.norm(a, 2) ** 2, np.zeros(COLS)
    for _ in range(STEPS):
        c = excess(a @ shrink(z, LAMBDA) - b, ball, radius)
        gradient = a.T @ c
        size = gradient @ gradient
        steps = {"constant": 1 / lipschitz, "dynamic": c @ c / size, "exact": exact_step(z, gradient, size / lipschitz)}
        z = z - steps[rule] * gradient
    return shrink(z, LAMBDA)


def backtracking(a: Array, b: Array, ball: str, radius: float) -> Array:
    """The fast dual proximal gradient method, with the usual test on two values of the dual's smooth part."""

    def smooth(y: Array) -> float:
        return float(0.5 * np.sum(shrink(a.T @ y, LAMBDA) ** 2))

    y, w, momentum, curvature = np.zeros(ROWS), np.zeros(ROWS), 1.0, 1.0
    for _ in range(STEPS):
        image = a @ shrink(a.T @ w, LAMBDA)
        while True:
            v = image - curvature * w
            step = (v - excess(v - b, ball, radius) - image) / curvature
            if smooth(w + step) <= smooth(w) + image @ step + 0.5 * curvature * step @ step:
                break
            curvature *= 2
        following = (1 + np.sqrt(1 + 4 * momentum**2)) / 2
        y, w, momentum = w + step, w + step + (momentum - 1) / following * (w + step - y), following
    return shrink(a.T @ w, LAMBDA)


def main() -> None:
    random = np.random.default_rng(1)
    a = random.normal(size=(ROWS, COLS)).round(2)
    truth = np.zeros(COLS)
    truth[random.choice(COLS, NONZEROS, replace=False)] = random.normal(scale=2, size=NONZEROS)
    errors = {
        "point": np.zeros(ROWS),
        "l2": 0.3 * random.normal(size=ROWS),
        "linf": random.uniform(-0.5, 0.5, ROWS),
        "l1": 2.0 * (np.arange(ROWS) < 2),
    }
    cases = []
    for ball, error in errors.items():
        b, radius = a @ truth + error, float(np.linalg.norm(error, ORDERS[ball]))
        psi, x = optimum(a, b, ball, radius)
        iterates = {rule: iterate(a, b, ball, radius, rule).tolist() for rule in ["constant", "dynamic", "exact"]}
        iterates["backtracking"] = backtracking(a, b, ball, radius).tolist()
        cases.append({"ball": ball, "radius": radius, "b": b.tolist(), "psi": psi, "x": x.tolist(), **iterates})
    solver = f"CVXPY {cp.__version__}, Clarabel {clarabel.__version__}"
    document = {"solver": solver, "lambda": LAMBDA, "steps": STEPS, "a": a.ravel().tolist(), "cases": cases}
    TARGET.write_text(json.dumps(document, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
