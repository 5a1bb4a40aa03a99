"""From a scenario that may hold arrays to plain JSON and the files that it names."""

import math
from collections.abc import Mapping
from typing import Any

from .arrays import ArrayFile, is_sparse, matrix_file, vector_file

Scenario = dict[str, Any]
Files = dict[str, ArrayFile]


def split(scenario: Mapping[str, Any], known: Files) -> tuple[Scenario, Files]:
    """`known` holds the files of the scenario before, which this one may still name."""
    problem = scenario.get("problem")
    files: Files = {}
    if isinstance(problem, Mapping) and problem.get("kind") == "data":
        parts = {field: file for field in ("a", "b", "truth") if (file := _file(field, problem.get(field), known))}
        _check_shapes(parts)
        files = {file.name: file for file in parts.values()}
        named = {field: {"file": file.name} for field, file in parts.items() if _is_array(problem[field])}
        scenario = {**scenario, "problem": {**problem, **named}}
    plain: Scenario = _plain({"version": 1, **scenario}, "scenario")
    return plain, files


def _is_array(value: object) -> bool:
    return is_sparse(value) or hasattr(value, "__array__")


def _file(field: str, value: Any, known: Files) -> ArrayFile | None:
    if _is_array(value):
        return matrix_file(value) if field == "a" else vector_file(field, value)
    return known.get(str(value.get("file"))) if isinstance(value, Mapping) else None


def _check_shapes(parts: Mapping[str, ArrayFile]) -> None:
    if "a" not in parts:
        return
    for field, length, what in zip(("b", "truth"), parts["a"].shape, ("rows", "columns"), strict=False):
        if field in parts and parts[field].shape != (length,):
            raise ValueError(f"{field} has {parts[field].shape[0]} entries, but A has {length} {what}")


def _plain(value: Any, path: str) -> Any:
    if is_sparse(value):
        value = value.toarray()
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(name): _plain(part, f"{path}.{name}") for name, part in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(part, f"{path}[{index}]") for index, part in enumerate(value)]
    if isinstance(value, float) and not math.isfinite(value):
        raise ValueError(f"{path} is {'NaN' if math.isnan(value) else value}; every number must be finite")
    if value is None or isinstance(value, bool | int | float | str):
        return value
    raise TypeError(f"{path} is a {type(value).__name__}, which a scenario cannot hold")
