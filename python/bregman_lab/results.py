"""What a run gives. The fields are those of `bregman run`, which docs/scenarios.md describes."""

from typing import Any, Literal, TypedDict

import numpy as np
from numpy.typing import NDArray


class Outcome(TypedDict):
    """How one method came out."""

    label: str
    status: Literal["converged", "max_iterations", "diverged"]
    x: NDArray[np.float64]
    median_iterations: float
    median_error: float | None
    median_residual: float | None
    total_iterations: int
    solve_seconds: float
    metrics: dict[str, float | None]
    rate: dict[str, Any] | None
    cause: str | None
    ending: str
    explanation: str
    more_steps: float | None
    notes: list[str]


class Results(TypedDict):
    """An outcome for each method, and the scenario that was run, with its defaults filled in."""

    methods: list[Outcome]
    notes: list[str]
    scenario: dict[str, Any]
