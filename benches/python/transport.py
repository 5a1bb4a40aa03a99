"""Time how long POT's Sinkhorn solvers take until a plan's sums miss their masses by no more than a tolerance in all.

Usage: python transport.py '{"source": [...], "target": [...], "epsilon": 0.01, "tolerance": 1e-9}'     (needs numpy, pot)
Prints JSON: median milliseconds. Each solver is told the least number of steps that suffices.
"""

from __future__ import annotations

import json
import sys
from functools import partial

import numpy as np
import ot
from answers import fewest_steps, milliseconds


def main(source: list[float], target: list[float], epsilon: float, tolerance: float) -> None:
    a, b = np.array(source), np.array(target)
    cost = (np.linspace(0, 1, a.size)[:, None] - np.linspace(0, 1, b.size)) ** 2

    def reaches(method: str, steps: int) -> bool:
        plan = ot.sinkhorn(a, b, cost, epsilon, method=method, numItermax=steps, stopThr=0, warn=False)
        return bool(np.abs(plan.sum(1) - a).sum() + np.abs(plan.sum(0) - b).sum() <= tolerance)

    # Both take the same steps, so the quicker one counts them.
    steps = fewest_steps(partial(reaches, "sinkhorn"))
    print(json.dumps({name: milliseconds(partial(reaches, name, steps)) for name in ["sinkhorn_log", "sinkhorn"]}))


if __name__ == "__main__":
    main(**json.loads(sys.argv[1]))
