"""What the widget does without a browser. tests/browser/notebook.test.js runs these against the installed wheel."""

import json
import re
import unittest
from typing import Any

import numpy as np
from scipy import sparse

from bregman_lab import Lab

A = np.array([[2.0, 1.0], [1.0, 3.0], [0.0, 1.0]])
B = np.array([4.0, 7.0, 2.0])


class BadInput(unittest.TestCase):
    def test_data_is_refused_with_its_cause(self) -> None:
        holed = np.array([[2.0, 1.0], [1.0, np.nan], [0.0, 1.0]])
        cases: list[tuple[dict[str, Any], type[Exception], str]] = [
            ({"b": B[:2]}, ValueError, "b has 2 entries, but A has 3 rows"),
            ({"truth": B}, ValueError, "truth has 3 entries, but A has 2 columns"),
            ({"b": A}, ValueError, "b must be a vector, but its shape is (3, 2)"),
            ({"A": B}, ValueError, "its shape is (3,)"),
            ({"A": np.zeros((0, 2))}, ValueError, "its shape is (0, 2)"),
            ({"A": [[1, 2], [3]]}, ValueError, "A must have rows of equal length"),
            ({"A": holed}, ValueError, "A[1, 1] is NaN"),
            ({"A": sparse.csc_matrix(holed)}, ValueError, "A[1, 1] is NaN"),
            ({"b": [1, np.inf, 2]}, ValueError, "b[1] is inf"),
            ({"b": np.ma.masked_array(B, [False, True, False])}, ValueError, "b has masked entries"),
            ({"A": A * 1j}, TypeError, "A is complex"),
            ({"A": sparse.csr_array(A * 1j)}, TypeError, "A is complex"),
            ({"A": "a.csv"}, TypeError, "A must hold numbers"),
            ({"relation": "<"}, ValueError, "not '<'"),
            ({"relation": ["=", "<="]}, ValueError, "relation has 2 entries, but A has 3 rows"),
            ({"tolerance": np.nan}, ValueError, "scenario.tolerance is NaN"),
            ({"seed": {1}}, TypeError, "scenario.seed is a set"),
        ]
        for changes, error, message in cases:
            with self.subTest(message), self.assertRaisesRegex(error, re.escape(message)):
                Lab.from_data(**{"A": A, "b": B, **changes})

    def test_a_wrong_lesson_gets_a_suggestion(self) -> None:
        with self.assertRaisesRegex(ValueError, "did you mean 'three-stepsizes'"):
            Lab(lesson="three-stepsize")
        with self.assertRaisesRegex(ValueError, "not both"):
            Lab({}, "three-stepsizes")

    def test_a_refused_change_leaves_the_scenario(self) -> None:
        lab = Lab.from_data(A, B)
        before = lab.scenario
        with self.assertRaisesRegex(ValueError, "b has 2 entries"):
            lab.scenario = {**before, "problem": {**before["problem"], "b": np.ones(2)}}
        self.assertEqual(lab.scenario, before)


class State(unittest.TestCase):
    def test_it_holds_neither_the_solver_nor_the_data(self) -> None:
        lab = Lab.from_data(np.ones((1000, 500)), np.ones((1000, 1)))
        self.assertLess(len(json.dumps(lab.get_state())), 10_000)

    def test_a_scenario_and_a_lesson_replace_each_other(self) -> None:
        lab = Lab(lesson="three-stepsizes")
        lab.scenario = {"seed": np.int64(3)}
        self.assertEqual((lab.scenario, lab.lesson), ({"version": 1, "seed": 3}, None))
        lab.lesson = "three-stepsizes"
        self.assertIsNone(lab.scenario)

    def test_a_page_keeps_text_as_text(self) -> None:
        page = Lab({"lesson": {"title": '"></title><img src=x>'}}).to_html()
        self.assertNotIn("<img src=x", page or "<img src=x")
