"""Writes tests/fixtures/cg-cases.json: iterates of conjugate gradients on F, and least-squares solutions.

Needs numpy and scipy. Run it from the repository's root.
"""

import json
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

Vec = NDArray[np.float64]
Mask = NDArray[np.bool_]


def root_beyond_zero(falling: Callable[[float], float], guess: float) -> float:
    """The root t >= 0 of a decreasing function."""
    if falling(0.0) <= 0:
        return 0.0
    while falling(guess) > 0:
        guess *= 2
    return float(brentq(falling, 0.0, guess, xtol=1e-300, rtol=1e-15, maxiter=500, disp=False))


def conjugate_gradients(a: Vec, b: Vec, inequality: Mask) -> Iterator[Vec]:
    """Polak-Ribiere on F with exact line searches; CGLS when every row is an equality."""

    def violation(r: Vec) -> Vec:
        return np.where(inequality, np.maximum(r, 0), r)

    x, r = np.zeros(a.shape[1]), -b
    g = a.T @ violation(r)
    d = -g
    while True:
        yield x
        u = a @ d
        if not u.any():
            continue
        t = root_beyond_zero(lambda t: -violation(r + t * u) @ u, -(g @ d) / (u @ u))
        x, r, old = x + t * d, r + t * u, g
        g = a.T @ violation(r)
        d = -g + max(0.0, g @ (g - old) / (old @ old)) * d
        if g @ d >= 0:
            d = -g


rng = np.random.default_rng(10)


def draw(rows: int, cols: int) -> Vec:
    """Rows of different lengths, which tell the two scalings apart."""
    return np.round(rng.normal(size=(rows, cols)) * np.geomspace(0.5, 4, rows)[:, None], 3)


def iterates(rows: int, cols: int, inequalities: int, consistent: bool) -> Iterator[dict[str, Any]]:
    a, inequality = draw(rows, cols), np.arange(rows) < inequalities
    b = np.round(a @ rng.normal(size=cols) + (0 if consistent else rng.normal(size=rows)), 9)
    lengths = np.linalg.norm(a, axis=1)
    scaled = {"given": (a, b), "unit": (a / lengths[:, None], b / lengths)}
    steps = {name: [x.tolist() for x in islice(conjugate_gradients(*each, inequality), 9)] for name, each in scaled.items()}
    yield {"a": a.tolist(), "b": b.tolist(), "inequalities": inequalities, "iterates": steps}


def least_squares(rows: int, cols: int, rank: int, condition: float) -> dict[str, Any]:
    """Whole factors keep a deficient rank exact. A full one is given this condition number."""
    if rank < min(rows, cols):
        a = (rng.integers(-4, 5, (rows, rank)) @ rng.integers(-4, 5, (rank, cols))).astype(float)
    else:
        left, _, right = np.linalg.svd(draw(rows, cols), full_matrices=False)
        a = left * np.geomspace(1, 1 / condition, rank) @ right
    b = np.round(rng.normal(size=rows), 3)
    return {"a": a.tolist(), "b": b.tolist(), "x": np.linalg.lstsq(a, b, rcond=1e-12)[0].tolist()}


shapes = [(30, 12), (12, 30), (14, 14)]
cases = {
    "iterates": [
        case
        for rows, cols, inequalities in [(30, 12, 0), (12, 30, 0), (40, 12, 20), (60, 12, 60)]
        for consistent in (True, False)
        for case in iterates(rows, cols, inequalities, consistent)
    ],
    "least_squares": [least_squares(*shape, min(shape), condition) for shape in shapes for condition in (10, 1e4)]
    + [least_squares(*shape, 5, 1) for shape in shapes],
}
Path("tests/fixtures/cg-cases.json").write_text(json.dumps(cases, separators=(",", ":")) + "\n")
