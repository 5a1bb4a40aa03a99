"""Writes tests/fixtures/solve-cases.json: systems with NumPy's and SciPy's answers, and iterates of dual L-BFGS.

Needs numpy and scipy. Run it from the repository's root.
"""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import optimize

Vec = NDArray[np.float64]
Case = dict[str, Any]
rng = np.random.default_rng(12)


def case(a: Vec, b: Vec, x: Vec, **facts: Any) -> Case:
    return {"a": a.tolist(), "b": b.tolist(), "x": x.tolist(), **facts}


def equations(rows: int, cols: int, rank: int, condition: float, consistent: bool) -> Case:
    """Whole factors keep a deficient rank exact. A full one is given this condition number."""
    if rank < min(rows, cols):
        a = (rng.integers(-4, 5, (rows, rank)) @ rng.integers(-4, 5, (rank, cols))).astype(float)
    else:
        left, _, right = np.linalg.svd(rng.normal(size=(rows, cols)), full_matrices=False)
        a = left * np.geomspace(1, 1 / condition, rank) @ right
    b = a @ rng.integers(-9, 10, cols) if consistent else np.round(rng.normal(size=rows), 3)
    x = np.linalg.lstsq(a, b, rcond=1e-12)[0]
    return case(a, b, x, consistent=consistent or rank == rows, unique=rank == cols, condition=condition)


def inequalities(rows: int, cols: int, consistent: bool) -> Case:
    """The shortest point of Ax <= b by Lawson and Hanson's reduction, or the least violation with slack variables."""
    a = np.round(rng.normal(size=(rows, cols)), 2)
    if consistent:
        b = np.round(a @ rng.normal(size=cols) + rng.uniform(0.1, 1, rows), 2)
        stacked, target = np.vstack([-a.T, -b]), np.eye(cols + 1)[-1]
        misfit = stacked @ optimize.nnls(stacked, target)[0] - target
        return case(a, b, -misfit[:-1] / misfit[-1], consistent=True)
    b = np.round(rng.normal(size=rows) - 1, 2)
    lower = np.r_[np.full(cols, -np.inf), np.zeros(rows)]
    found = optimize.lsq_linear(np.c_[a, np.eye(rows)], b, (lower, np.inf), "bvls", tol=1e-15)
    return case(a, b, found.x[:cols], consistent=False)


def basis_pursuit(rows: int, cols: int, nonzeros: int) -> Case:
    a, planted = np.round(rng.normal(size=(rows, cols)), 2), np.zeros(cols)
    planted[rng.choice(cols, nonzeros, replace=False)] = rng.normal(size=nonzeros)
    parts = optimize.linprog(np.ones(2 * cols), A_eq=np.c_[a, -a], b_eq=a @ planted).x
    return case(a, a @ planted, parts[:cols] - parts[cols:])


def least_l1(rows: int, cols: int, condition: float, at_most: bool) -> Case:
    """With no sparse solution planted. The programme is solved before the rows are mixed, which changes no solution."""
    a, b = np.round(rng.normal(size=(rows, cols)), 2), np.round(rng.normal(size=rows), 2)
    if at_most:
        b = np.round(a @ rng.normal(size=cols) + rng.uniform(0.1, 1, rows), 2)
    constraints = {"A_ub": np.c_[a, -a], "b_ub": b} if at_most else {"A_eq": np.c_[a, -a], "b_eq": b}
    parts = optimize.linprog(np.ones(2 * cols), **constraints).x
    left, _, right = np.linalg.svd(rng.normal(size=(rows, rows)))
    mixing = np.eye(rows) if at_most else left * np.geomspace(1, 1 / condition, rows) @ right
    return case(mixing @ a, mixing @ b, parts[:cols] - parts[cols:], at_most=at_most, condition=condition)


def dual_iterates(kernel: str, mirror: Callable[[Vec], Vec], start: float) -> Case:
    """With BFGS's inverse Hessian written out as a matrix, and rebuilt from the last five steps each time."""
    a = np.round(rng.normal(size=(12, 24)), 2)
    b = np.round(a @ rng.uniform(0.5, 1.5, 24), 2)
    lengths = np.linalg.norm(a, axis=1)

    def point(y: Vec) -> Vec:
        return mirror(start - (y / lengths) @ a)

    def gradient(y: Vec) -> Vec:
        return (b - a @ point(y)) / lengths

    path = [np.zeros(12)]
    for _ in range(9):
        moves, changes = np.diff(path[-6:], axis=0), np.diff([gradient(y) for y in path[-6:]], axis=0)
        inverse = np.eye(12) * (moves[-1] @ changes[-1] / np.sum(changes[-1] ** 2) if len(moves) else 1)
        for move, change in zip(moves, changes):
            shear = np.eye(12) - np.outer(move, change) / (move @ change)
            inverse = shear @ inverse @ shear.T + np.outer(move, move) / (move @ change)
        way = -inverse @ gradient(path[-1])
        t = optimize.brentq(lambda t: way @ gradient(path[-1] + t * way), 0, 50, xtol=1e-15, rtol=1e-15)
        path.append(path[-1] + t * way)
    return case(a, b, np.array([point(y) for y in path]), kernel=kernel)


shapes = [(16, 7), (7, 16), (9, 9)]
cases = {
    "equations": [
        equations(*shape, rank, condition, consistent)
        for shape in shapes
        for rank, condition in [(min(shape), 10), (min(shape), 1e3), (min(shape), 1e6), (3, 1)]
        for consistent in (True, False)
    ],
    "inequalities": [inequalities(*shape, True) for shape in [(30, 6), (6, 12), (12, 12)]]
    + [inequalities(*shape, False) for shape in [(30, 4), (40, 6)]],
    "basis_pursuit": [basis_pursuit(*sizes) for sizes in [(12, 30, 2), (12, 30, 3), (12, 30, 9), (5, 9, 5), (20, 10, 3)]],
    "dual_iterates": [
        dual_iterates("energy", lambda z: z, 0),
        dual_iterates("sparse", lambda z: z - np.clip(z, -1, 1), 0),
        dual_iterates("entropy", np.exp, -np.log(24)),
    ],
    "least_l1": [least_l1(10, 25, condition, False) for condition in (1, 1e3, 1e6)]
    + [least_l1(*shape, 1, True) for shape in [(30, 6), (8, 20)]],
}
Path("tests/fixtures/solve-cases.json").write_text(json.dumps(cases, separators=(",", ":")) + "\n")
