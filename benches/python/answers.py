"""Write a system into a folder, and time how long SciPy or spgl1 takes to come within an error of its solution.

Usage: python answers.py FOLDER (sparse | tall | MATRIX.mtx) SEED     (needs numpy, scipy, spgl1)
Leaves a.npy (unless the matrix is a file), b.npy and x.json. Prints JSON: median milliseconds.
Each iterative peer is told the least number of steps that suffices, so it spends nothing on finding out.
"""

from __future__ import annotations

import json
import logging
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse.linalg
import spgl1


def milliseconds(work: Callable[[], object]) -> float:
    def once() -> float:
        start = time.perf_counter()
        work()
        return 1e3 * (time.perf_counter() - start)

    return float(np.median([once() for _ in range(5)]))


def fewest_steps(reaches: Callable[[int], bool]) -> int:
    """To a twentieth, the least number for which `reaches` holds."""
    low, high = 0, 1
    while not reaches(high):
        low, high = high, 2 * high
        if high > 100_000:
            sys.exit("the peer does not reach the tolerance")
    while high - low > max(1, high // 20):
        middle = (low + high) // 2
        low, high = (low, middle) if reaches(middle) else (middle, high)
    return high


def to_error(solve: Callable[[int], np.ndarray], x: np.ndarray, error: float) -> float:
    """The time that `solve` takes with the fewest steps that reach `error`."""
    steps = fewest_steps(lambda steps: bool(np.linalg.norm(solve(steps) - x) <= error * np.linalg.norm(x)))
    return milliseconds(lambda: solve(steps))


def main(folder: Path, work: str, seed: int) -> None:
    logging.disable()
    rng = np.random.default_rng(seed)
    if work.endswith(".mtx"):
        a = scipy.io.mmread(work).tocsr()
    else:
        a = rng.standard_normal((500, 2000) if work == "sparse" else (100_000, 100))
        np.save(folder / "a.npy", a)
    x = rng.standard_normal(a.shape[1])
    if work == "sparse":
        x[rng.permutation(x.size)[80:]] = 0
    b = a @ x
    np.save(folder / "b.npy", b)
    (folder / "x.json").write_text(json.dumps(x.tolist()))

    def lsqr(steps: int) -> np.ndarray:
        return scipy.sparse.linalg.lsqr(a, b, atol=0, btol=0, conlim=0, iter_lim=steps)[0]

    def pursuit(steps: int) -> np.ndarray:
        return spgl1.spg_bp(a, b, iter_lim=steps, opt_tol=1e-10, bp_tol=1e-12, ls_tol=1e-12)[0]

    if work == "sparse":
        times = {"spgl1": to_error(pursuit, x, 1e-8)}
    elif work == "tall":
        times = {"lsqr": to_error(lsqr, x, 1e-8), "lstsq": milliseconds(lambda: np.linalg.lstsq(a, b))}
    else:
        times = {"lsqr": to_error(lsqr, x, 1e-6)}
    print(json.dumps(times))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2], int(sys.argv[3]))
