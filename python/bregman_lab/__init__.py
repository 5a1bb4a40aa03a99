"""Bregman Lab in a notebook: projection and Bregman methods, live, on your own arrays."""

from .results import Outcome, Results
from .widget import Lab

__all__ = ["Lab", "Outcome", "Results"]
