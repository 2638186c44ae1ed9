"""A spindle's tables say what each root is, what was not found, and its bearings' warnings."""

from dataclasses import replace

import pandas as pd
import pytest
from pytest import approx

from hydrospindle.analysis.gap import SleeveResults
from hydrospindle.analysis.nut_control import OrbitMap
from hydrospindle.analysis.orbits import trace_orbit
from hydrospindle.analysis.spindle import solve_spindle
from hydrospindle.model.spindle import Machining
from tests.helpers import PLAIN
from tests.spindles import IN_FILMS, load_spindle, tables_of


@pytest.mark.parametrize("rpm", [-6000, 12000])
def test_a_half_speed_film_root_is_not_the_first_mode(rpm):
    """With next to no mass, a centred film's root is -k/c + i speed/2.

    A bending mode, unlike it, falls as the mass grows.
    """
    turning = IN_FILMS | {"speed": f"{rpm} rpm", "gravity": {}}
    light = tables_of(turning | {"discs": [], "material": {"density": "100 kg/m^3"}})
    heavy = tables_of(turning)
    films = [each["modes"].query("kind == 'film'")["frequency_hz"] for each in (light, heavy)]
    assert list(films[0]) == approx([abs(rpm) / 120] * 2, rel=0.005)
    assert len(films[1]) == 2
    first = [each["summary"]["first_frequency_hz"].item() for each in (light, heavy)]
    assert first[0] > 5 * first[1] > 10 * films[1].max()


def test_without_a_position_at_rest_the_radius_is_empty():
    """A plain bearing carries nothing at rest."""
    spindle = IN_FILMS | {"orbit": {"revolutions": 2}, "cutting_force": {"y": "-200 N"}}
    section, opened = load_spindle(spindle, 0.3, **PLAIN, cavitation="half_sommerfeld")
    case, record = section.orbit_cases[0], section.orbit.record
    tables = trace_orbit(opened, case, record, Machining(), lambda steps: lambda done: None)
    row = tables["error_motion"].iloc[0]
    assert (row["status"], row["rest_status"]) == ("ok", "overload")
    assert row[["rest_x", "rest_y", "mean_radius", "radius_deviation"]].isna().all()
    assert tables["orbit_spectrum"]["radius"].isna().all()
    assert pd.notna(row["fixed_total"])


def test_a_sleeves_warnings_reach_the_spindle():
    section, opened = load_spindle(IN_FILMS)
    table = {"closure": [0.0], "draw": 0.0, "sleeve_stress": 2e8, "warnings": "self_locking"}
    front = replace(opened.models["front"], sleeve=SleeveResults(pd.DataFrame(table), 1.5e8))
    opened = replace(opened, models={**opened.models, "front": front})
    tables = solve_spindle(opened, section.cases[0], None, False)
    words = {"sleeve_yields", "self_locking"}
    assert words <= set(tables["summary"]["warnings"].item().split(";"))
    rear, front = (set(text.split(";")) for text in tables["supports"]["warnings"])
    assert front - rear == words


def test_a_move_of_the_nut_has_the_warnings_of_the_closures_on_its_way():
    rows = pd.DataFrame({"closure": [0, 1e-5, 2e-5], "warnings": ["", "gap_fit", "sleeve_yields"]})
    rows = rows.assign(status="ok", nut_angle_deg=[0, 1, 2], orbit=1.0, lag=0.0)
    gap = OrbitMap(rows.assign(nut_torque=1.0, hysteresis=0.0))
    found = [gap.warnings_up_to(closure) for closure in (0.0, 1e-5, 1.2e-5)]
    assert found == ["", "gap_fit", "sleeve_yields;gap_fit"]
