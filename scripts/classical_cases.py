"""Write tests/fixtures/classical.json: transport plans by POT, and by SciPy the points that kernels select.

Usage: python scripts/classical_cases.py     (needs numpy, scipy, pot)
"""

from __future__ import annotations

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import ot
from scipy.optimize import minimize
from scipy.spatial import ConvexHull

Case = dict[str, Any]
Slack = Callable[[np.ndarray], np.ndarray]

KERNELS = ["energy", "sparse", "entropy", "burg"]


def selected(kernel: str, start: np.ndarray, inside: np.ndarray, slack: Slack, equal: Slack | None = None) -> list[float]:
    """The point with slack >= 0 and equal == 0 at the least divergence from `start`. `inside` is a feasible one."""
    n = start.size
    is_split = kernel == "sparse"

    # l1+l2 is smooth in the positive and the negative part of x.
    def point(v: np.ndarray) -> np.ndarray:
        return v[:n] - v[n:] if is_split else v

    def divergence(v: np.ndarray) -> tuple[float, np.ndarray]:
        x = point(v)
        if kernel == "entropy":
            return float(np.sum(x * np.log(x / start) - x)), np.log(x / start)
        if kernel == "burg":
            return float(np.sum(x / start - np.log(x))), 1 / start - 1 / x
        slope = x - start - is_split * np.sign(start)
        value = 0.5 * x @ x - (x - slope) @ x + is_split * v.sum()
        return float(value), np.concatenate([1 + slope, 1 - slope]) if is_split else slope

    first = np.concatenate([np.maximum(inside, 0), np.maximum(-inside, 0)]) if is_split else inside
    least = {"energy": None, "sparse": 0.0}.get(kernel, 1e-12)
    constraints = [{"type": "ineq", "fun": lambda v: slack(point(v))}]
    constraints += [{"type": "eq", "fun": lambda v: equal(point(v))}] if equal else []
    settings = {"bounds": [(least, None)] * first.size, "constraints": constraints, "options": {"ftol": 1e-15}}
    # SLSQP's line search can give up short of the end; a fresh start from there finishes.
    for _ in range(4):
        first = minimize(divergence, first, jac=True, method="SLSQP", **settings).x
    assert slack(point(first)).min() > -1e-7
    return point(first).tolist()


def drawn_set(shape: str, inside: np.ndarray, rng: np.random.Generator) -> tuple[Case, Slack]:
    """A set that holds `inside`, as a scenario spells it and as inequalities."""
    at = (inside + rng.uniform(-0.35, 0.35, 2)).round(2)
    place = {"shape": shape, "x": at[0], "y": at[1]}
    angle = int(rng.integers(0, 360))
    along = np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))])
    left = np.array([-along[1], along[0]])
    width, height = rng.uniform(1.2, 3, 2).round(2)
    if shape == "halfplane":
        side = 1 if left @ (inside - at) > 0 else -1
        return {**place, "angle": angle if side > 0 else angle - 180}, lambda x: np.array([side * left @ (x - at)])
    if shape == "disc":
        return {**place, "radius": width / 2}, lambda x: np.array([(width / 2) ** 2 - (x - at) @ (x - at)])
    if shape == "box":
        normals, reach = np.array([along, -along, left, -left]), np.array([width, width, height, height]) / 2
        return {**place, "width": width, "height": height, "angle": angle}, lambda x: reach - normals @ (x - at)
    if shape == "polygon":
        turns = np.radians(angle + 72 * np.arange(5))
        points = (np.c_[np.cos(turns), np.sin(turns)] * rng.uniform(0.8, 1.6, (5, 1))).round(2)
        sides = ConvexHull(points).equations
        return {**place, "points": points.tolist()}, lambda x: -(sides[:, :2] @ (x - at) + sides[:, 2])
    formula = {"formula": "x^2 + c y^2 <= 1", "constants": {"c": height}}
    return {**place, **formula}, lambda x: np.array([1 - (x - at) ** 2 @ [1, height]])


def drawing(rng: np.random.Generator) -> Case:
    inside, start = rng.uniform(0.3, 2, 2), rng.uniform(0.2, 5, 2).round(2)
    shapes = rng.choice(["halfplane", "disc", "box", "polygon", "formula"], rng.integers(2, 5))
    sets, slacks = zip(*(drawn_set(str(shape), inside, rng) for shape in shapes))
    problem = {"kind": "plane", "sets": sets, "start_x": start[0], "start_y": start[1]}

    def slack(x: np.ndarray) -> np.ndarray:
        return np.concatenate([own(x) for own in slacks])

    return {"problem": problem, "points": {kernel: selected(kernel, start, inside, slack) for kernel in KERNELS}}


def rows(rng: np.random.Generator) -> Case:
    """Two equations and six inequalities in five unknowns."""
    a, inside = rng.standard_normal((8, 5)).round(2), rng.uniform(0.2, 2, 5).round(2)
    b = a @ inside + np.r_[0, 0, rng.uniform(0, 0.5, 6).round(2)]
    problem = {"kind": "data", "a": a.tolist(), "b": b.tolist(), "relation": ["="] * 2 + ["<="] * 6}
    starts = {"energy": 0.0, "sparse": 0.0, "entropy": 0.2, "burg": 1.0}
    points = {
        kernel: selected(kernel, np.full(5, start), inside, lambda x: b[2:] - a[2:] @ x, lambda x: b[:2] - a[:2] @ x)
        for kernel, start in starts.items()
    }
    return {"problem": problem, "points": points}


def transport(source: np.ndarray, target: np.ndarray, cost: np.ndarray, epsilon: float) -> Case:
    with np.errstate(divide="ignore"):
        plan = ot.sinkhorn(source, target, cost, epsilon, method="sinkhorn_log", numItermax=500_000, stopThr=1e-11)
    masses = {"source": source.tolist(), "target": target.tolist()}
    problem = {"kind": "transport", **masses, "cost": cost.tolist(), "epsilon": epsilon}
    return {"problem": problem, "plan": [float(f"{entry:.12g}") for entry in plan.ravel()]}


def plans(rng: np.random.Generator) -> list[Case]:
    places = np.linspace(0, 1, 16)
    left, right = (np.exp(-(((places - middle) / 0.15) ** 2)) for middle in (0.25, 0.7))
    squared = (places[:, None] - places) ** 2
    cases = [transport(left / left.sum(), right / right.sum(), squared, epsilon) for epsilon in (0.1, 0.01, 1e-3, 1e-4)]
    # Oblong, with empty places, masses in other units, and costs that are negative or far beyond exp's range.
    source, target = np.array([3.0, 0, 1, 4, 2]), np.array([1.0, 2, 0, 0.5, 3.5, 1, 2])
    for offset, epsilon in [(0, 0.5), (-900, 0.3), (5000, 0.2)]:
        cases.append(transport(source, target, rng.uniform(0, 3, (5, 7)).round(2) + offset, epsilon))
    return cases


if __name__ == "__main__":
    rng = np.random.default_rng(1)
    cases = {"drawings": [drawing(rng) for _ in range(40)], "rows": [rows(rng) for _ in range(10)], "plans": plans(rng)}
    Path("tests/fixtures/classical.json").write_text(json.dumps(cases, separators=(",", ":")) + "\n")
