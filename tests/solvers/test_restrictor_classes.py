"""A new kind of restrictor needs only its class, and the kinds stay apart in a job's settings."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pytest
from pydantic import TypeAdapter
from pydantic_core import to_json

from hydrospindle.analysis.build import build_bearing
from hydrospindle.analysis.points import solve_points
from hydrospindle.model.oil import Oil
from hydrospindle.model.supply import RESTRICTOR_KINDS, RatioSizing, Restrictor, Supply
from hydrospindle.model.thrust import ThrustBearing
from hydrospindle.solvers.thrust import Thrust
from hydrospindle.study.load import StudyFile
from hydrospindle.study.specs import bearing_spec
from tests.helpers import recess_pressures, study_text

SUPPLIED, GAP = 2e6, 40e-6


@dataclass(frozen=True)
class OpposedSlit(Restrictor):
    """The oil passes through a slit as thick as the film opposite its recess: Q = k h³ dp."""

    kind: str = "opposed_slit"
    is_viscous = is_linear = True
    senses_at = math.pi

    def gap_factor(self, gap):
        return gap**3

    def unit_flow(self, drop, ratio):
        return drop

    def law(self, pressure, unit_flow, supply_pressure):
        return pressure - supply_pressure + unit_flow, 1.0, 1.0

    def coefficient(self, given, oil):
        return 1 / (given["resistance"] * given["gap"] ** 3)

    def dimensions(self, coefficient, nominal, pressure, oil):
        return {}

    @staticmethod
    def describe(table, span, ending):
        return f"Slits{ending}"


def test_a_thrust_bearing_with_a_restrictor_that_senses_the_gap_follows_the_closed_form():
    """With p / p_s = r = 1 / (1 + B h³ / (k h_o³)), the stiffness is 12 A p (1 - r) / h."""
    oil, radii = Oil(0.01, 870.0), (0.03, 0.035, 0.045, 0.05)
    r1, r2, r3, r4 = radii
    inner, outer = math.log(r2 / r1), math.log(r4 / r3)
    leak = math.pi / (6 * oil.viscosity) * (1 / inner + 1 / outer)
    area = math.pi / 2 * ((r4**2 - r3**2) / outer - (r2**2 - r1**2) / inner)
    size = OpposedSlit().coefficient({"resistance": 1.5 / (leak * GAP**3), "gap": GAP}, oil)
    thrust = Thrust(ThrustBearing(radii, GAP, 2e-3, oil, Supply(SUPPLIED, OpposedSlit(), size)))
    centred = thrust.solve(0.0, 0.0, oil.viscosity)
    assert centred.recess_pressure == pytest.approx(0.4 * SUPPLIED, rel=1e-6)
    stiffness = 12 * area * SUPPLIED * 0.4 * 0.6 / GAP
    assert thrust.coefficients(centred)[0] == pytest.approx(stiffness, rel=1e-5)


def test_a_journal_bearing_with_a_restrictor_that_senses_the_gap_follows_the_closed_form():
    """With grooves, p / p_s = 1 / (1 + G h³ / (k h_o³)) holds in each recess on its own.

    A shift x toward a recess raises its pressure by 3 r (1 - r) p_s x / h through h_o, on top of
    what a capillary gives. The stiffness is checked against the slope of the solved force.
    """
    step = 1e-8
    held = [{"x": "0 m", "y": f"{y} m"} for y in (0, step, -step)]
    text = study_text(points={"speed": "0 rpm", "position": held})
    loaded = StudyFile.read(Path("test.yaml"), text)
    spec, points = bearing_spec(loaded, "front"), loaded.study.bearings["front"].all_points
    supply = Supply(SUPPLIED, OpposedSlit(), RatioSizing(0.5, GAP))
    film = replace(spec.film, bearing=replace(spec.film.bearing, supply=supply))
    plain = solve_points(build_bearing(spec), points).rows
    slit = solve_points(build_bearing(replace(spec, film=film)), points).rows

    def slope(rows, column):
        return (rows[column][1] - rows[column][2]) / (2 * step)

    assert recess_pressures(slit.iloc[0]) == pytest.approx(SUPPLIED / 2, rel=1e-6)
    extra = slope(slit, "recess_pressure_1") - slope(plain, "recess_pressure_1")
    assert extra == pytest.approx(3 * 0.25 * SUPPLIED / GAP, rel=1e-5)
    assert slit["k_yy"][0] == pytest.approx(-slope(slit, "force_y"), rel=1e-5)
    assert slit["k_yy"][0] > 1.5 * plain["k_yy"][0]


def test_every_kind_comes_back_from_json_as_itself():
    supplies = [Supply(SUPPLIED, kind(), 1e-11) for kind in RESTRICTOR_KINDS.values()]
    texts = [to_json(supply) for supply in supplies]
    assert [TypeAdapter(Supply).validate_json(text) for text in texts] == supplies
    assert len(set(texts)) == len(set(supplies)) == len(RESTRICTOR_KINDS)


@pytest.mark.parametrize("kind", RESTRICTOR_KINDS.values())
def test_the_implicit_law_agrees_with_the_flow_and_with_central_differences(kind):
    restrictor = kind()
    pressure = np.random.default_rng(0).uniform(0.05, 0.95, 20) * SUPPLIED
    flow = restrictor.unit_flow(SUPPLIED - pressure, pressure / SUPPLIED)
    residual, by_pressure, by_flow = restrictor.law(pressure, flow, SUPPLIED)
    assert residual == pytest.approx(0, abs=1e-9 * SUPPLIED)
    for slope, dp, dq in ((by_pressure, 1.0, 0.0), (by_flow, 0.0, 1e-6 * flow)):
        up, down = (restrictor.law(pressure + s * dp, flow + s * dq, SUPPLIED)[0] for s in (1, -1))
        assert (up - down) / (2 * (dp + dq)) == pytest.approx(slope, rel=1e-5, abs=1e-6)
