"""The widget. www/notebook/model.ts is the other end of its state and messages."""

import difflib
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Literal

import anywidget
import numpy as np
import traitlets

from . import site
from .arrays import is_sparse, real_array
from .page import single_file
from .results import Results
from .scenario import Files, Scenario, split

# Polyak's usual c of 0.2 overshoots unless the solution is sparse.
DATA_METHODS = (
    {"kind": "sbbp", "kernel": "energy", "step": "adaptive"},
    {"kind": "sbbp", "kernel": "energy", "step": "decmsps", "c": 0.5},
    {"kind": "cg", "scaling": "given"},
)


class Lab(anywidget.AnyWidget):
    """An experiment, which runs in the browser once it is in view.

    Setting `scenario` or `lesson` runs another, and the controls set `scenario` in turn. `results` is None until
    the present experiment has ended, which the kernel hears only between cells. `error` says why one was refused.
    """

    # The solver is sent on request, once for the page, so a widget's saved state holds only this small module.
    _esm = site.FOLDER / "widget.js"

    scenario = traitlets.Any(None, allow_none=True).tag(sync=True)
    lesson = traitlets.Unicode(None, allow_none=True).tag(sync=True)
    theme = traitlets.Enum(["light", "dark"], None, allow_none=True).tag(sync=True)
    error = traitlets.Unicode(None, allow_none=True).tag(sync=True)
    results: "traitlets.TraitType[Results | None, Results | None]" = traitlets.TraitType(None, allow_none=True)
    _files = traitlets.List(traitlets.Unicode()).tag(sync=True)
    _runs = traitlets.Int(0).tag(sync=True)

    def __init__(
        self,
        scenario: Mapping[str, Any] | None = None,
        lesson: str | None = None,
        *,
        theme: Literal["light", "dark"] | None = None,
    ) -> None:
        """Shows a `scenario`, which may hold arrays, or a built-in `lesson`; with neither, the opening race."""
        self._contents: Files = {}
        self._latest: tuple[object, Results] | None = None
        super().__init__()
        if scenario is not None and lesson is not None:
            raise ValueError("give a scenario or a lesson, not both")
        self.scenario, self.lesson, self.theme = scenario, lesson, theme
        self.on_msg(self._receive)

    @classmethod
    def from_data(
        cls,
        A: Any,
        b: Any,
        *,
        truth: Any = None,
        relation: str | Sequence[str] = "=",
        **settings: Any,
    ) -> "Lab":
        """Races methods on Ax = b, where A is an array, a list of rows or a SciPy sparse matrix.

        Errors are measured to `truth`, or else to the shortest solution. `relation` is "=", "<=" or ">=", or one of
        them for each row. `settings` are the scenario's other fields, such as `methods` and `max_iterations`.
        """
        given = {"a": A, "b": b} | ({} if truth is None else {"truth": truth})
        arrays = {
            field: value if is_sparse(value) else real_array("A" if field == "a" else field, value)
            for field, value in given.items()
        }
        reference = "shortest" if truth is None else "given"
        problem = {"kind": "data", **arrays, "relation": relation, "reference": reference}
        lab = cls({"problem": problem, "methods": DATA_METHODS, **settings})
        _check_relation(lab.scenario["problem"]["relation"], arrays["a"].shape[0])
        return lab

    @staticmethod
    def lessons() -> list[str]:
        """The names of the built-in lessons, and of the presets for the papers' figures."""
        return list(site.manifest()["lessons"])

    def to_html(self, path: str | os.PathLike[str] | None = None) -> str | None:
        """Writes the experiment, with the solver and the data, as one HTML file. With no `path`, returns its text."""
        files = {name: self._contents[name] for name in self._files}
        text = single_file(self.scenario, self.lesson, files, self.theme)
        if path is None:
            return text
        Path(path).write_text(text, "utf-8")
        return None

    def __repr__(self) -> str:
        """A notebook saves this beside the widget, so it leaves the scenario and the results out."""
        return f"Lab(lesson={self.lesson!r})" if self.lesson else "Lab(…)"

    @traitlets.validate("scenario")
    def _check_scenario(self, proposal: Mapping[str, Any]) -> Scenario | None:
        value = proposal["value"]
        if value is not None and not isinstance(value, Mapping):
            hint = "; for a lesson, write Lab(lesson=…)" if isinstance(value, str) else ""
            raise TypeError(f"scenario must be a dict, not a {type(value).__name__}{hint}")
        if value is None:
            self._files = []
            return None
        scenario, files = split(value, self._contents)
        # Undo may bring back a scenario that names an earlier file, so those are kept.
        self._contents |= files
        self._files = list(files)
        return scenario

    @traitlets.validate("lesson")
    def _check_lesson(self, proposal: Mapping[str, Any]) -> str | None:
        name: str | None = proposal["value"]
        if name is not None and name not in self.lessons():
            close = difflib.get_close_matches(name, self.lessons(), 1)
            hint = f"did you mean {close[0]!r}?" if close else "Lab.lessons() lists them"
            raise ValueError(f"there is no lesson called {name!r}; {hint}")
        return name

    @traitlets.observe("scenario", "lesson")
    def _replace(self, change: Mapping[str, Any]) -> None:
        if change["new"] is not None:
            setattr(self, "lesson" if change["name"] == "scenario" else "scenario", None)
        self.error = None
        self._publish()

    def _publish(self) -> None:
        """Results can cross a change on their way, so they count only while their own experiment is the one shown."""
        shown = {"scenario": self.scenario, "lesson": self.lesson}
        results = self._latest[1] if self._latest and self._latest[0] == shown else None
        if results is not self.results:
            self.results = results

    def _receive(self, _widget: object, message: Mapping[str, Any], buffers: Sequence[memoryview]) -> None:
        if message["type"] == "results":
            results: Results = message["results"]
            for outcome, iterate in zip(results["methods"], buffers, strict=True):
                outcome["x"] = np.frombuffer(iterate, "<f8").copy()
            self._latest = (message["shown"], results)
            self._publish()
            return
        name = message["name"]
        file = self._contents.get(name)
        content = site.script(name) if message["type"] == "script" else file.content if file else None
        if content is None:
            self.send({**message, "error": f'There is no file "{name}" in this widget.'})
        else:
            self.send(dict(message), [content])


def _check_relation(relation: str | list[str], rows: int) -> None:
    for each in [relation] if isinstance(relation, str) else relation:
        if each not in ("=", "<=", ">="):
            raise ValueError(f'relation must be "=", "<=" or ">=", not {each!r}')
    if not isinstance(relation, str) and len(relation) != rows:
        raise ValueError(f"relation has {len(relation)} entries, but A has {rows} rows")
