"""Writes tests/fixtures/cg-cases.json: iterates of conjugate gradients on F, and least-squares solutions.

Needs numpy. Run it from the repository's root.
"""

import json
from collections.abc import Iterator
from itertools import islice, pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Vec = NDArray[np.float64]
Mask = NDArray[np.bool_]


def lowest_on_ray(residual: Vec, image: Vec, inequality: Mask) -> float:
    """F is quadratic between the points at which an inequality starts or stops holding, so each piece is tried in turn."""
    crossings = -residual[inequality] / image[inequality]
    edges = [0.0, *np.sort(crossings[crossings > 0]), np.inf]
    for near, far in pairwise(edges):
        inside = near + min(1.0, (far - near) / 2)
        counted = ~inequality | (residual + inside * image > 0)
        if not counted.any():
            return float(near)
        lowest = -residual[counted] @ image[counted] / np.sum(image[counted] ** 2)
        if lowest <= far:
            return float(max(lowest, near))
    raise AssertionError("the last piece has no end")


def conjugate_gradients(a: Vec, b: Vec, inequality: Mask) -> Iterator[Vec]:
    """Each gradient is computed afresh from x."""
    x, direction = np.zeros((2, a.shape[1]))
    earlier: Vec | None = None
    while True:
        yield x
        residual = a @ x - b
        counted = ~inequality | (residual > 0)
        gradient = residual[counted] @ a[counted]
        if np.linalg.norm(gradient) < 1e-14:
            continue
        beta = 0.0 if earlier is None else (gradient - earlier) @ gradient / np.sum(earlier**2)
        direction, earlier = max(beta, 0.0) * direction - gradient, gradient
        x = x + lowest_on_ray(residual, a @ direction, inequality) * direction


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
