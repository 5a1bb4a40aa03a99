"""Writes tests/fixtures/data: files as NumPy, SciPy, pandas and openpyxl save them, with what those libraries read back.

    pip install numpy scipy pandas openpyxl
    python scripts/data_fixtures.py [FOLDER]

FOLDER holds Matrix Market files from elsewhere. Only their sizes and a few products are stored.
"""

import datetime
import gzip
import json
import sys
from pathlib import Path
from typing import Any

import numpy as np
import openpyxl
import pandas as pd
import scipy.io
import scipy.sparse

OUT = Path(__file__).resolve().parent.parent / "tests" / "fixtures" / "data"
RANDOM = np.random.default_rng(1)


def write_npy() -> None:
    values = RANDOM.normal(scale=40, size=(3, 4))
    for code in ["<f8", ">f8", "<f4", ">f4", "<f2", "<i8", ">i4", "<i2", "i1", "<u8", ">u2", "u1", "?"]:
        source = values > 0 if code == "?" else np.abs(values) if "u" in code else values
        array = source.astype(code)
        np.save(OUT / f"{array.dtype.name}{'-big' if code[0] == '>' else ''}.npy", array)
    np.save(OUT / "fortran.npy", np.asfortranarray(values))
    np.save(OUT / "vector.npy", values[0])
    np.save(OUT / "tiny-halves.npy", np.array([[6e-8, -3e-5, 65504.0]], dtype="f2"))
    for version in (2, 3):
        with open(OUT / f"version-{version}.npy", "wb") as file:
            np.lib.format.write_array(file, values, version=(version, 0))


def write_market() -> None:
    square = np.round(RANDOM.normal(size=(4, 4)) * (RANDOM.random((4, 4)) < 0.6), 3)
    shapes = {"general": square[:3], "symmetric": square + square.T, "skew-symmetric": square - square.T}
    for symmetry, matrix in shapes.items():
        scipy.io.mmwrite(OUT / f"array-{symmetry}.mtx", matrix, symmetry=symmetry)
        scipy.io.mmwrite(OUT / f"coordinate-{symmetry}.mtx", scipy.sparse.coo_array(matrix), symmetry=symmetry)
    symmetric = scipy.sparse.coo_array(shapes["symmetric"])
    scipy.io.mmwrite(OUT / "pattern-symmetric.mtx", symmetric, field="pattern", symmetry="symmetric")
    scipy.io.mmwrite(OUT / "integer.mtx", scipy.sparse.coo_array((100 * square).astype(int)))
    repeated = scipy.sparse.coo_array(([1.5, 2.0, -4.0, 0.25], ([1, 0, 1, 1], [2, 0, 2, 0])), shape=(2, 3))
    scipy.io.mmwrite(OUT / "repeated.mtx", repeated)


def write_text() -> dict[str, np.ndarray]:
    values = np.round(RANDOM.normal(scale=900, size=(4, 3)), 2)
    frame, named = pd.DataFrame(values), pd.DataFrame(values, columns=["x1", "x2", "b"])
    np.savetxt(OUT / "savetxt.txt", values, header="two lines\nof heading", footer="the end")
    np.savetxt(OUT / "savetxt.csv", values, fmt="%10.2f", delimiter=",")
    frame.to_csv(OUT / "pandas.csv")
    named.to_csv(OUT / "pandas-named.tsv", sep="\t", encoding="utf-16")
    named.to_csv(OUT / "pandas-german.csv", sep=";", decimal=",", index=False, encoding="utf-8-sig")
    (OUT / "print.txt").write_text(np.array2string(values, max_line_width=24) + "\n")
    (OUT / "repr.txt").write_text(repr(values) + "\n")
    return {path.name: values for path in OUT.iterdir() if path.suffix in (".txt", ".csv", ".tsv")}


def write_archives() -> dict[str, np.ndarray]:
    """Files in `archives/`. Where one holds b as well, b is the last column of what is expected."""
    folder = OUT / "archives"
    folder.mkdir(exist_ok=True)
    a = np.array([[1.234, 0, -2, 0], [0, 0, 0, 0], [1 / 3, 4e-9, 0, 0], [0, 7, 0.5, 0], [0, 0, 6, 0], [8, 0, 0, 0]])
    b, x = np.arange(6) - 2.5, np.ones(4)
    whole, system = np.round(a).astype("i2"), np.column_stack([a, b])
    sparse = scipy.sparse.csc_array(a)
    expected = {}

    def path(name: str, values: np.ndarray) -> Path:
        expected[name] = values.astype(float)
        return folder / name

    for layout in ("csr", "csc", "coo", "dia"):
        scipy.sparse.save_npz(path(f"sparse-{layout}.npz", a), sparse.asformat(layout), compressed=layout != "coo")
    scipy.sparse.save_npz(path("sparse-bsr.npz", a), sparse.tobsr(blocksize=(3, 2)))
    np.savez(path("system.npz", system), x=x, b=b, A=np.asfortranarray(a), title="a trial")
    np.savez_compressed(path("unnamed.npz", system), a, b)
    np.savez(folder / "two.npz", K=a, M=2 * a, rhs=b)
    np.savez(folder / "pickled.npz", A=sparse, b=b)
    np.savez(folder / "short-b.npz", A=a, b=x)

    scipy.io.savemat(path("v6.mat", system), {"A": a, "b": b, "title": "a trial", "tol": 1e-6})
    scipy.io.savemat(path("v7.mat", system), {"b": b[:, None], "A": a}, do_compression=True)
    scipy.io.savemat(path("sparse-v7.mat", a), {"S": sparse}, do_compression=True)
    scipy.io.savemat(path("sparse-struct.mat", system), {"Problem": {"name": "trial", "A": sparse, "b": b}})
    scipy.io.savemat(path("sparse-logical.mat", a != 0), {"A": sparse != 0})
    scipy.io.savemat(path("int16.mat", whole), {"counts": whole, "cells": np.array([1, "a"], dtype=object)})
    scipy.io.savemat(path("v4.mat", system), {"A": a, "b": b, "title": "a trial"}, format="4")
    scipy.io.savemat(path("sparse-v4.mat", system), {"A": sparse, "b": b}, format="4")
    scipy.io.savemat(folder / "complex.mat", {"A": a * 1j})

    pd.DataFrame(system, columns=["x1", "x2", "x3", "x4", "b"]).to_excel(path("pandas.xlsx", system))
    book = openpyxl.Workbook()
    book.remove(book.active)
    book.create_sheet("Read me").append(["Made for a test"])
    sheet, side = book.create_sheet("A"), book.create_sheet("b")
    for row, (entries, value) in enumerate(zip(a, b), start=3):
        for col, entry in enumerate([datetime.date(2024, 3, row), *entries], start=2):
            sheet.cell(row, col, entry)
        side.append(["% fat" if row == 4 else "water", value])
    book.save(path("sheets.xlsx", system))
    sheet["D5"] = None
    book.save(folder / "gap.xlsx")

    for name in ("coordinate-general.mtx", "float32.npy"):
        path(f"{name}.gz", read_back(OUT / name)).write_bytes(gzip.compress((OUT / name).read_bytes(), mtime=0))
    return expected


def read_back(path: Path) -> np.ndarray:
    matrix = np.load(path) if path.suffix == ".npy" else scipy.io.mmread(path)
    dense = matrix.toarray() if scipy.sparse.issparse(matrix) else matrix
    return dense.reshape(len(dense), -1).astype(float)


def products(path: Path) -> dict[str, Any] | None:
    """Three numbers uᵀAv that any misplaced or misread entry would change; None for a complex matrix."""
    matrix = scipy.io.mmread(path)
    if np.iscomplexobj(matrix):
        return None
    rows, cols = matrix.shape
    weights = [(np.sin(k * np.arange(1, rows + 1)), np.cos(k * np.arange(1, cols + 1))) for k in (1, 2, 3)]
    stored = matrix.tocsr().nnz if scipy.sparse.issparse(matrix) else None
    return {"shape": [rows, cols], "stored": stored, "products": [float(u @ (matrix @ v)) for u, v in weights]}


def write_json(name: str, content: dict[str, Any]) -> None:
    lines = [f" {json.dumps(key)}: {json.dumps(value)}" for key, value in sorted(content.items())]
    (OUT / name).write_text("{\n" + ",\n".join(lines) + "\n}\n")


def main() -> None:
    OUT.mkdir(parents=True, exist_ok=True)
    write_npy()
    write_market()
    expected = write_text() | {path.name: read_back(path) for path in OUT.iterdir() if path.suffix in (".npy", ".mtx")}
    write_json("expected.json", {name: matrix.tolist() for name, matrix in expected.items()})
    write_json("archives.json", {name: matrix.tolist() for name, matrix in write_archives().items()})
    if len(sys.argv) > 1:
        write_json("outside.json", {path.name: products(path) for path in Path(sys.argv[1]).glob("*.mtx")})


if __name__ == "__main__":
    main()
