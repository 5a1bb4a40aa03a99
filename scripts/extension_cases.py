"""Writes tests/fixtures/extension-cases.json: iterates of the extensions, computed from their textbook formulas.

Needs numpy, scipy and kaczmarz-algorithms. Run it from the repository's root.
"""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import kaczmarz
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

Array = NDArray[np.float64]
Fields = dict[str, Any]

M, N, STEPS = 12, 5, 25
rng = np.random.default_rng(7)
# Rows of very different lengths, and a b that no x fits, tell the weightings apart.
A = np.round(rng.normal(size=(M, N)) * np.geomspace(0.3, 6, M)[:, None], 3)
B = np.round(A @ rng.normal(size=N) + rng.normal(size=M), 3)
LENGTHS = np.linalg.norm(A, axis=1)
UNIT_A, UNIT_B = A / LENGTHS[:, None], B / LENGTHS
cases: list[Fields] = []


def add(name: str, method: Fields, x: Array, steps: int = STEPS, limit: int = 0, **problem: Any) -> None:
    """A case that ends at `x` after `steps` steps. A `preset` among the method's fields is looked up by the test."""
    cases.append(dict(name=name, problem=problem, method=method, limit=limit or steps, steps=steps, x=x.tolist()))


def iterate(step: Callable[[Array, int], Array], start: float = 0.0) -> Array:
    x = np.full(N, start)
    for k in range(STEPS):
        x = step(x, k)
    return x


def shrink(z: Array) -> Array:
    return np.sign(z) * np.maximum(np.abs(z) - 1, 0)


def cyclic(k: int, size: int, sets: int = M) -> NDArray[np.int64]:
    return (k * size + np.arange(size)) % sets


def landweber(x: Array, a: Array = A, b: Array = B) -> Array:
    return x + 1.9 / np.linalg.norm(a, 2) ** 2 * a.T @ (b - a @ x)


def cimmino(x: Array) -> Array:
    weighted = A.T / (M * LENGTHS**2)
    return x + 1.9 / np.linalg.norm(weighted @ A, 2) * weighted @ (B - A @ x)


def simultaneous_methods() -> None:
    add("Cimmino", {"preset": "Cimmino"}, iterate(lambda x, _: cimmino(x)))
    add("Landweber", {"preset": "Landweber"}, iterate(lambda x, _: landweber(x)))
    boxed = iterate(lambda x, _: np.clip(landweber(x), -0.8, 0.3))
    add("projected Landweber", {"preset": "Landweber", "lower": -0.8, "upper": 0.3}, boxed)
    x = before = np.zeros(N)
    for _ in range(STEPS):
        x, before = landweber(x) + 0.6 * (x - before), x
    add("heavy ball", {"preset": "Landweber", "momentum": 0.6}, x)


def row_rules() -> None:
    def art(x: Array, k: int) -> Array:
        return np.maximum(x + 1.5 * (B[k % M] - A[k % M] @ x) / LENGTHS[k % M] ** 2 * A[k % M], 0)

    def by_rank(ranks: slice, a: Array, b: Array, t: float) -> Array:
        def step(x: Array, _: int) -> Array:
            rows = np.argsort(np.abs(a @ x - b))[ranks]
            return x - t * a[rows].T @ (a @ x - b)[rows] / len(rows)

        return iterate(step)

    add("relaxed nonnegative ART", {"preset": "Kaczmarz", "relaxation": 1.5, "lower": 0}, iterate(art))
    add("Motzkin", {"preset": "Motzkin"}, kaczmarz.MaxDistance.solve(A, B, maxiter=STEPS, tol=None))
    fixed = {"kernel": "energy", "step": "constant", "sample": "all"}
    greedy = fixed | {"sampling": "greedy", "block": 3}
    add("greedy block", greedy, by_rank(slice(-3, None), UNIT_A, UNIT_B, 1))
    add("largest residuals", greedy | {"scaling": "given", "t": 0.005}, by_rank(slice(-3, None), A, B, 0.005))
    quantile = fixed | {"sampling": "quantile", "quantile": 0.75, "block": M}
    add("quantile block", quantile, by_rank(slice(9), UNIT_A, UNIT_B, 1))


def saga(gradient: Callable[[Array, int], Array], a: Array, sets: int, block: int) -> Array:
    most = max(np.linalg.norm(rows, 2) ** 2 for rows in np.split(a, sets))
    t = 1 / (np.linalg.norm(a, 2) ** 2 / sets + most / block)
    z, table = np.zeros(N), np.zeros((sets, N))
    for k in range(STEPS):
        drawn = cyclic(k, block, sets)
        fresh = np.array([gradient(shrink(z), i) for i in drawn])
        z = z - t * ((fresh - table[drawn]).mean(axis=0) + table.mean(axis=0))
        table[drawn] = fresh
    return shrink(z)


def stepsizes() -> None:
    def outside_ball(x: Array, i: int) -> Array:
        rows = slice(3 * i, 3 * i + 3)
        excess = A[rows] @ x - B[rows]
        return A[rows].T @ excess * max(0, 1 - 0.5 / np.linalg.norm(excess))

    method = {"step": "saga", "sampling": "cyclic", "block": 5}
    x = saga(lambda x, i: max(UNIT_A[i] @ x - UNIT_B[i], 0) * UNIT_A[i], UNIT_A, M, 5)
    add("SAGA, inequalities", method, x, relation="<=")
    add("SAGA, rows as given", method | {"scaling": "given"}, saga(lambda x, i: (A[i] @ x - B[i]) * A[i], A, M, 5))
    add("SAGA, split", method | {"block": 3}, saga(outside_ball, A, 4, 3), sets={"rows_per_set": 3, "radius": 0.5})

    z, t, losses = np.zeros(N), np.inf, []
    for k in range(STEPS):
        residuals = (UNIT_A @ shrink(z) - UNIT_B)[cyclic(k, 5)]
        gradient = UNIT_A[cyclic(k, 5)].T @ residuals / 5
        losses.append(residuals @ residuals / 10)
        t = min(t, losses[-1] / (0.5 / np.sqrt(losses[0]) * (gradient @ gradient) * np.sqrt(sum(losses))))
        z = z - t * gradient
    add("AdaSPS", method | {"step": "adasps", "c_p": 0.5}, shrink(z))


def block_variants() -> None:
    """Algorithm 1 of the SBBP paper with unequal weights, and with the deviations of its Example 1c."""

    def adaptive(gradients: Callable[[Array, int], Array], weigh: Callable[[Array, int], Array]) -> Array:
        z = np.zeros(N)
        for k in range(STEPS):
            each = gradients(shrink(z), k)
            weights = weigh(each, k) / weigh(each, k).sum()
            alpha = weights @ each
            z = z - weights @ (each * each).sum(axis=1) / (alpha @ alpha) * alpha
        return shrink(z)

    def of_rows(x: Array, k: int) -> Array:
        return (UNIT_A * (UNIT_A @ x - UNIT_B)[:, None])[cyclic(k, 5)]

    def of_sketches(size: int) -> Callable[[Array, int], Array]:
        def gradient(x: Array, rows: NDArray[np.int64]) -> Array:
            s = np.eye(M)[:, rows]
            return A.T @ s @ np.linalg.pinv(s.T @ A @ A.T @ s) @ s.T @ (A @ x - B)

        return lambda x, k: np.array([gradient(x, rows) for rows in np.split(cyclic(k, 4), 4 // size)])

    def equal(each: Array, _: int) -> Array:
        return np.ones(len(each))

    def by_violation(each: Array, _: int) -> Array:
        return np.linalg.norm(each, axis=1)

    method = {"step": "adaptive", "sampling": "cyclic", "block": 5}
    add("weights by violation", method | {"weights": "violation"}, adaptive(of_rows, by_violation))
    by_norm = adaptive(of_rows, lambda _, k: LENGTHS[cyclic(k, 5)] ** 2)
    add("weights by row norm", method | {"weights": "row_norm"}, by_norm)
    method |= {"block": 4, "sketch": True}
    add("one sketch", method, adaptive(of_sketches(4), equal))
    add("two sketches", method | {"sketch_size": 2}, adaptive(of_sketches(2), equal))
    weighted = method | {"sketch_size": 2, "weights": "violation"}
    add("two weighted sketches", weighted, adaptive(of_sketches(2), by_violation))
    # A square Gaussian factor of S cancels in H, whatever is drawn.
    add("full Gaussian sketch", method | {"sketch_matrix": "gaussian"}, adaptive(of_sketches(4), equal))


def last_cut() -> None:
    """With all rows, projecting onto the last cut too finds the point of the Krylov space nearest the solution."""
    solution = np.arange(1.0, N + 1)
    gram = UNIT_A.T @ UNIT_A
    basis, _ = np.linalg.qr(np.array([np.linalg.matrix_power(gram, k) @ solution for k in (1, 2, 3, 4)]).T)
    method = {"kernel": "energy", "step": "exact", "sampling": "all", "memory": 1}
    add("last cut", method, basis @ basis.T @ solution, steps=4, b=(A @ solution).tolist())


def capped_simplex() -> None:
    def step(x: Array, _: int) -> Array:
        moved = x * np.exp(-0.5 * UNIT_A.T @ (UNIT_A @ x - UNIT_B) / M)
        factor = brentq(lambda c: np.clip(c * moved, 0.1, 0.3).sum() - 1, 1e-3, 1e3, xtol=1e-15)
        return np.clip(factor * moved, 0.1, 0.3)

    method = {"kernel": "simplex", "step": "constant", "t": 0.5, "sampling": "all", "lower": 0.1, "upper": 0.3}
    add("box on the simplex", method, iterate(step, 1 / N))


def discrepancy() -> None:
    grid = np.arange(10.0)
    blur = np.round(np.exp(-((grid[:, None] - grid) ** 2) / 6), 4)
    truth, noise = np.round(np.sin(grid), 2), np.round(0.03 * rng.normal(size=10), 3)
    b = blur @ truth + noise
    for delta, level in (("known", np.linalg.norm(noise)), (0.3, 0.3)):
        x, steps = np.zeros(10), 0
        while np.linalg.norm(blur @ x - b) > 1.1 * level:
            x, steps = landweber(x, blur, b), steps + 1
        method = {"preset": "Landweber", "stop": "discrepancy", "delta": delta, "safety": 1.1}
        add(f"discrepancy, {delta}", method, x, steps, 10_000, a=blur.tolist(), b=b.tolist(), truth=truth.tolist())


if __name__ == "__main__":
    for group in (simultaneous_methods, row_rules, stepsizes, last_cut, capped_simplex, discrepancy, block_variants):
        group()
    document = {"problem": {"kind": "data", "a": A.tolist(), "b": B.tolist()}, "cases": cases}
    Path("tests/fixtures/extension-cases.json").write_text(json.dumps(document, separators=(",", ":")))
