"""Checking the user's arrays, and turning them into the files that the solver reads."""

import hashlib
import io
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

# The solver's own limits, checked here so that the error is Python's.
MOST_ENTRIES = 25_000_000
GREATEST_ENTRY = 1e50


@dataclass(frozen=True)
class ArrayFile:
    """A matrix or a vector as the bytes of a .npy or .npz file."""

    name: str
    content: bytes
    shape: tuple[int, ...]


def is_sparse(value: object) -> bool:
    return hasattr(value, "tocoo")


def matrix_file(value: Any) -> ArrayFile:
    return _sparse_file(value) if is_sparse(value) else _dense_file("A", _matrix(value))


def vector_file(name: str, value: Any) -> ArrayFile:
    vector = real_array(name, value.toarray() if is_sparse(value) else value)
    if vector.ndim == 2 and 1 in vector.shape:
        vector = vector.ravel()
    if vector.ndim != 1:
        raise ValueError(f"{name} must be a vector, but its shape is {vector.shape}")
    return _dense_file(name, vector)


def real_array(name: str, value: Any) -> NDArray[np.float64]:
    if np.ma.is_masked(value):
        raise ValueError(f"{name} has masked entries; fill them or leave them out")
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{name} must have rows of equal length") from error
    if array.dtype.kind == "c":
        raise TypeError(f"{name} is complex, and the solver takes only real numbers")
    if array.dtype.kind not in "biufO":
        raise TypeError(f"{name} must hold numbers, but its dtype is {array.dtype}")
    try:
        return array.astype(np.float64, copy=False)
    except (TypeError, ValueError) as error:
        raise TypeError(f"{name} must hold numbers: {error}") from error


def _matrix(value: Any) -> NDArray[np.float64]:
    matrix = real_array("A", value)
    _check_matrix(matrix.shape, matrix.size)
    return matrix


def _check_matrix(shape: tuple[int, ...], entries: int) -> None:
    if len(shape) != 2 or 0 in shape:
        raise ValueError(f"A must be a matrix with at least one row and one column, but its shape is {shape}")
    if entries > MOST_ENTRIES:
        raise ValueError(f"A has {entries:,} stored entries, and the limit is {MOST_ENTRIES:,}")


def _first_bad(values: NDArray[np.float64]) -> tuple[int, ...] | None:
    bad = ~(np.abs(values) <= GREATEST_ENTRY)
    return tuple(map(int, np.unravel_index(bad.argmax(), bad.shape))) if bad.any() else None


def _bad_entry(name: str, index: tuple[int, ...], value: float) -> ValueError:
    shown = "NaN" if np.isnan(value) else value
    return ValueError(f"{name}{list(index)} is {shown}; every entry must be finite, and at most 1e50 in size")


def _dense_file(name: str, array: NDArray[np.float64]) -> ArrayFile:
    if (index := _first_bad(array)) is not None:
        raise _bad_entry(name, index, array[index])
    file = io.BytesIO()
    np.save(file, array)
    return _named(name, "npy", file.getvalue(), array.shape)


def _sparse_file(value: Any) -> ArrayFile:
    _check_matrix(value.shape, value.nnz)
    matrix = value.tocoo()
    data = real_array("A", matrix.data)
    if (index := _first_bad(data)) is not None:
        raise _bad_entry("A", (int(matrix.row[index]), int(matrix.col[index])), data[index])
    # The layout of scipy.sparse.save_npz, which spares this package a dependency on SciPy.
    file = io.BytesIO()
    np.savez(file, format=b"coo", shape=matrix.shape, row=matrix.row, col=matrix.col, data=data)
    return _named("A", "npz", file.getvalue(), matrix.shape)


def _named(name: str, extension: str, content: bytes, shape: tuple[int, ...]) -> ArrayFile:
    """New contents get a new name, which changes the scenario and so runs it again."""
    return ArrayFile(f"{name}-{hashlib.sha256(content).hexdigest()[:12]}.{extension}", content, shape)
