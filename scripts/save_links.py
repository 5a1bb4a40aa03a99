"""Add scenarios to the fixture that every later release must pass. No entry is ever changed.

Usage: python scripts/save_links.py     (after cargo build)

It saves each lesson, and the bare defaults of each kind of problem, that the fixture lacks.
"""

from __future__ import annotations

import json
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

FIXTURE = Path("tests/fixtures/saved-links.json")

# Results are saved for a shortened run, which keeps the test quick.
STEPS = 150
STEPS_BY_KIND = {"cleaning": 2, "few_shot": 2, "deblur": 30, "tomography": 30}
# A release may reorder its sums.
TOLERANCE = 1e-6
SINGLE_PRECISION = {"cleaning": 1e-2, "few_shot": 1e-2}


def bregman(*arguments: str, scenario: Any = None) -> str:
    command = ["target/debug/bregman", *arguments]
    return subprocess.run(command, input=json.dumps(scenario), stdout=subprocess.PIPE, text=True, check=True).stdout


def candidates() -> Iterator[tuple[str, Any]]:
    for kind in re.findall(r"^## Problem `(\w+)`", bregman("reference"), re.MULTILINE):
        data = {"a": [[1, 2], [3, -1], [0, 1]], "b": [3, 2, 2]} if kind == "data" else {}
        yield f"defaults of {kind}", {"version": 1, "problem": {"kind": kind, **data}}
    for path in sorted(Path("www/chapters").glob("*/lessons/*.json"), key=lambda path: path.name):
        scenario = json.loads(path.read_text(encoding="utf-8"))
        scenario["lesson"] = {key: value for key, value in scenario["lesson"].items() if key in ("title", "table")}
        yield f"lesson {path.stem.split('-', 1)[1]}", scenario


def entry(name: str, scenario: Any) -> dict[str, Any]:
    full = json.loads(bregman("show", "-", scenario=scenario))
    kind = full["problem"]["kind"]
    steps = min(full["max_iterations"], STEPS_BY_KIND.get(kind, STEPS))
    shortened = {"trials": min(full["trials"], 2), "max_iterations": steps}
    changes = [f"--set={path}={value}" for path, value in shortened.items()]
    results = [
        {
            "status": method["status"],
            "total_iterations": method["total_iterations"],
            "metrics": {metric: value for metric, value in method["metrics"].items() if value is not None},
        }
        for method in json.loads(bregman("run", "-", *changes, scenario=scenario))["methods"]
    ]
    link = bregman("link", "-", scenario=scenario).strip()
    tolerance = SINGLE_PRECISION.get(kind, TOLERANCE)
    return {"name": name, "scenario": scenario, "link": link, "shortened": shortened, "tolerance": tolerance, "results": results}


def main() -> None:
    saved = json.loads(FIXTURE.read_text(encoding="utf-8"))
    names = {old["name"] for old in saved}
    saved += [entry(name, scenario) for name, scenario in candidates() if name not in names]
    lines = ",\n".join(json.dumps(one, ensure_ascii=False) for one in saved)
    FIXTURE.write_text(f"[\n{lines}\n]\n", encoding="utf-8")


if __name__ == "__main__":
    main()
