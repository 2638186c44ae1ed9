"""Diagnosis of made-up faults. benchmarks/diagnosis.py counts the coverage over many more."""

import json

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from hydrospindle import load_study
from hydrospindle.design.diagnosis.likelihood import Parameters, fit_with_intervals
from hydrospindle.model.form_errors import wear_scar
from tests.helpers import recess_pressures, study_text
from tests.pipeline.test_cli import invoke
from tests.service.made_up import (
    CLEARANCE,
    DESIGN,
    TAKEN,
    diagnosis_of,
    noisy_readings,
    trial,
    true_readings,
)

CLOGGED = CLEARANCE, 0.0, [1, 0.5, 1, 1]
PRESSURES = ",".join(f"Recess pressure {n} (bar)" for n in (1, 2, 3, 4))
FLOWS = ",".join(f"Recess flow {n} (L/min)" for n in (1, 2, 3, 4))
HEADINGS = f"Oil temperature (degC),{PRESSURES},{FLOWS},Total flow (L/min),Shaft rise (um)"
UNITS = np.r_[[1e-5] * 4, [6e4] * 5, 1e6]


def test_a_wear_scar_is_the_imprint_of_the_journal():
    angles = np.linspace(0, 2 * np.pi, 73)
    scar = wear_scar(8e-6, 1.0, 30e-6, 200)
    found = scar.axial_polynomial[0] + sum(
        each.amplitude * np.cos(each.order * angles - each.phase) for each in scar.harmonics
    )
    assert found == approx(np.maximum(8e-6 - 30e-6 * (1 - np.cos(angles - 1)), 0), abs=5e-8)


@pytest.mark.parametrize("seed", range(5))
def test_a_linear_model_has_the_intervals_of_least_squares(seed):
    random = np.random.default_rng(seed)
    slopes = 20 * random.normal(size=(9, 4))
    readings = slopes @ random.normal(0, 0.2, 4) + random.normal(size=9)
    given = Parameters(*np.outer([-5, 5, 0, 1], np.ones(4)))
    fit = fit_with_intervals(lambda at: slopes @ at - readings, given, np.zeros(4), 0.95, 4)
    best = np.linalg.lstsq(slopes, readings)[0]
    reach = stats.norm.ppf(0.975) * np.sqrt(np.diag(np.linalg.inv(slopes.T @ slopes)))
    assert (best - fit.low) / reach == approx(1, abs=0.03)
    assert (fit.high - best) / reach == approx(1, abs=0.03)


def test_an_interval_follows_a_bent_valley_to_its_end():
    """One reading fixes y - x squared. With y up to 1, x reaches 1, though it has no slope at 0."""
    given = Parameters(np.array([-3.0, -1]), np.array([3.0, 1]), np.zeros(2), np.ones(2))
    fit = fit_with_intervals(
        lambda at: np.array([10 * (at[1] - at[0] ** 2)]), given, np.zeros(2), 0.95, 2
    )
    assert min(-fit.low[0], fit.high[0]) >= np.sqrt(1.196) - 0.02


def test_the_intervals_hold_the_truth_and_only_real_clogs_are_named():
    """Of 60 intervals at 95 %, more than 8 miss in fewer than one in 300 independent sets."""
    found = [each for seed in range(10) for each in trial(seed, range(10))]
    assert sum(not cause.low <= true <= cause.high for cause, true in found) <= 8
    clogs = [true for cause, true in found if cause.finding == "clogged"]
    assert clogs
    assert max(clogs) < 1


def test_pressures_and_total_flow_name_no_clog_but_the_readings_that_would():
    """This is the trial of a clog that a plain fit shares out between two restrictors."""
    taken = TAKEN["pressures and total flow"]
    found = diagnosis_of(noisy_readings(np.random.default_rng(1), CLOGGED, taken))
    assert {cause.finding for cause in found.causes[2:]} == {"undecided"}
    assert not found.is_as_designed
    assert found.if_unworn.low < CLEARANCE < found.if_unworn.high
    (confusion,) = found.confusions
    assert {"restrictor 2", "restrictor 4"} <= set(confusion.causes)
    advised = [3 + int(reading[-1]) for reading in confusion.readings]
    again = diagnosis_of(noisy_readings(np.random.default_rng(1), CLOGGED, taken + advised))
    assert [cause.name for cause in again.causes if cause.finding == "clogged"] == ["restrictor 2"]


def diagnose(tmp_path, table, *flags, **changes):
    (study := tmp_path / "a.yaml").write_text(study_text(accuracy="draft", **DESIGN | changes))
    (file := tmp_path / "tests.csv").write_text(table)
    return invoke("diagnose", study, file, *flags)


def table_of(readings):
    return f"{HEADINGS}\n30,{','.join(f'{each:.5g}' for each in readings * UNITS)}\n"


def test_the_fitted_study_gives_the_readings_back(tmp_path):
    readings = true_readings(34e-6, 9e-6, [1, 1, 0.5, 1])
    done = diagnose(tmp_path, table_of(readings), "--json")
    assert done.exit_code == 0, done.output
    findings = [cause["finding"] for cause in json.loads(done.stdout)["causes"]]
    sound = "no fault found"
    assert findings == ["too wide", "worn", sound, sound, "clogged", sound]
    row = load_study(tmp_path / "a-fitted.yaml").solve("front").iloc[0]
    assert recess_pressures(row) == approx(readings[:4], rel=0.01)
    assert row["flow"] == approx(readings[8], rel=0.01)


def test_readings_that_no_fault_explains_name_none(tmp_path):
    leaking = true_readings(*CLOGGED) * np.where(np.arange(10) == 8, 1.5, 1)
    done = diagnose(tmp_path, table_of(leaking))
    assert "NO clearance, wear and restrictors fit" in done.output
    assert "clogged" not in done.output and not (tmp_path / "a-fitted.yaml").exists()


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("Recess pressure 5 (bar)\n12\n", "fed recesses are 1 to 4"),
        ("Recess pressure 1,Total flow (L/min)\n12,1\n", "unit"),
        (
            "Recess pressure 1 (MPa),Q (L/min)\n12.5,1\n",
            "cannot hold more than the supply of 3 MPa",
        ),
        ("P1 (bar),Recess pressure 1 (bar)\n12.5,12\n", "two columns of the recess pressure 1"),
        ("P1 (bar),Load (N)\n12,100\n", "'Load (N)' is not a known reading"),
        ("P1 (bar),Weight (N)\n12,-100\n", "must be positive"),
        ("P1 (bar),Weight (kN)\n12,100\n", "cannot run in all of these tests"),
        ("Speed (rpm),Weight (N)\n0,100\n", "has no recess pressure, flow or rise"),
        ("Recess pressure 1 (bar),Recess pressure 2 (bar)\n", "a heading with readings under it"),
        ("12.5,12\n", "a heading with readings under it"),
        ("P1 (bar),P2 (bar)\n" + "12,12\n" * 21, "the limit is 20 tests"),
    ],
)
def test_a_table_that_makes_no_sense_is_refused(tmp_path, table, message):
    done = diagnose(tmp_path, table)
    assert (done.exit_code, (tmp_path / "a-fitted.yaml").exists()) == (2, False)
    assert "tests.csv" in done.output
    assert message in " ".join(done.output.split())
