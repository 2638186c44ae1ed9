"""The cases in reference/, at default settings.

Their expected values come from an independent finite-volume solver, converged to about 0.1 %.
The frame is ours. Each value is judged against the largest of its kind, within the error that
docs/verification.md states for its case.
"""

import json
import re
from pathlib import Path

import pytest

from hydrospindle import load_study

REFERENCE = Path(__file__).with_name("reference")
CASES = {
    "five-pads-offset": 6e-5,
    "five-pads-closed-measured-bore": 5e-5,
    "four-pads-tilted": 2.5e-4,
    "four-recesses-orifice": 2.5e-4,
    "two-grooves-reynolds": 2.6e-3,
    "hybrid-mass-conserving": 1e-3,
    "unequal-recesses": 2.5e-4,
    "two-rows": 2.5e-4,
    "shallow-recesses": 2.5e-4,
    "cone": 2.5e-4,
    "thrust-six-pads": 2.5e-4,
    "progressive-flow": 2.5e-4,
    "self-compensating": 2.5e-4,
}


def kind(column):
    return re.sub(r"_\d+$|[xy]", "", column) if column != "max_pressure" else column


def worst_error(row, expected):
    largest = {}
    for column, value in expected.items():
        largest[kind(column)] = max(largest.get(kind(column), 0), abs(value))
    return max((abs(row[c] - value) / largest[kind(c)], c) for c, value in expected.items())


@pytest.mark.parametrize("case", CASES)
def test_matches_the_finite_volume_solver(case):
    row = load_study(REFERENCE / f"{case}.yaml").solve().iloc[0]
    error, column = worst_error(row, json.loads((REFERENCE / f"{case}.json").read_text()))
    print(f"{case}: {100 * error:.3f} % in {column}")
    assert row["status"] == "ok"
    assert error < CASES[case], column
