"""A housing acts in series with its support."""

import numpy as np
import pytest
from pytest import approx

from hydrospindle.analysis.orbits import orbit_row
from hydrospindle.analysis.spindle import SpindleSolution, solve_spindle
from hydrospindle.analysis.valves import shaft_plant
from hydrospindle.study.errors import StudyError
from tests.spindles import IN_FILMS, ON_SPRINGS, load_spindle, simulation_of, tables_of

HOUSING = 300e6
AERATED = {"viscosity": "10.8 mPa*s", "density": "870 kg/m^3", "bulk_modulus": "1000 MPa"}
HOUSED = IN_FILMS | {
    "supports": [each | {"housing_stiffness": "300 N/um"} for each in IN_FILMS["supports"]],
    "cutting_force": {"x": "400 N", "y": "-1500 N"},
}


def test_springs_in_series_are_one_softer_spring():
    """1/600 + 1/600 = 1/300, 1/750 + 1/1500 = 1/500 and 1/300 + 1/1500 = 1/250."""
    shaken = {
        "speed": "3000 rpm",
        "cutting_force": {"y": "-1 kN", "z": "-500 N"},
        "unbalance": {"at": "520 mm", "amount": "200 g*mm"},
    }
    rear, front = ON_SPRINGS["supports"]
    housed = [
        rear | {"stiffness": "600 N/um", "housing_stiffness": "600 N/um"},
        front
        | {"stiffness": "750 N/um", "axial_stiffness": "300 N/um"}
        | {"housing_stiffness": "1500 N/um"},
    ]
    found, expected = (
        tables_of(ON_SPRINGS | shaken | {"supports": supports})
        for supports in (housed, [rear, front | {"axial_stiffness": "250 N/um"}])
    )
    for name, columns in {
        "summary": ["nose_stiffness_x", "nose_stiffness_z", "nose_y", "nose_z", "unbalance_x"],
        "modes": ["frequency_hz", "damping_ratio"],
    }.items():
        assert found[name][columns].to_numpy() == approx(
            expected[name][columns].to_numpy(), rel=1e-4, abs=1e-13
        )


def test_a_damped_axial_support_in_a_housing_is_a_standard_linear_solid():
    """For a rigid mass, m s^2 (k + h + c s) + h (k + c s) = 0."""
    rear, front = ON_SPRINGS["supports"]
    axial = {"axial_stiffness": "1 N/um", "axial_damping": "0.02 N*s/um"}
    supports = [rear, front, {"at": "260 mm", **axial, "housing_stiffness": "2 N/um"}]
    mode = tables_of(ON_SPRINGS | {"supports": supports})["modes"].query("kind == 'axial'").iloc[0]
    m, k, c, h = 7850 * np.pi * 0.04**2 * 0.52, 1e6, 2e4, 2e6
    root = max(np.roots([m * c, m * (k + h), h * c, h * k]), key=np.imag)
    assert mode["frequency_hz"] == approx(root.imag / (2 * np.pi), rel=1e-3)
    assert mode["damping_ratio"] == approx(-root.real / abs(root), rel=1e-3)


def test_a_film_in_a_housing_carries_its_load_and_adds_the_compliances():
    section, spindle = load_spindle(HOUSED)
    solved = SpindleSolution(spindle, section.cases[0])
    static, dynamics, radial = solved.static, solved.dynamics, spindle.shaft.rotor.radial
    weight = 9.81 * (20 + 7850 * np.pi * (0.05**2 - 0.015**2) * 0.56)
    assert sum(static.force(each)[:2] for each in radial) == approx([-400, 1500 + weight], rel=1e-4)
    for support in radial:
        solution = static.bearings[support.name].solution
        housing = -solution.force[:2] / HOUSING
        assert static.at(support.at)[:2] == approx(solution.position + housing, rel=1e-4)

    # The same from the shaft's full matrices, with each film's flexibility plus the housing's.
    shaft, frequency = spindle.shaft, 2 * np.pi * 180
    films = [static.bearings[each.name].solution.impedance(frequency) for each in radial]
    flexibility = np.diag([1, 1, 0, 0]) / HOUSING
    matrix = np.kron(np.eye(2), shaft.stiffness - frequency**2 * shaft.mass).astype(complex)
    matrix += 1j * frequency * dynamics.speed * np.kron([[0, 1], [-1, 0]], shaft.polar)
    for support, film in zip(radial, films, strict=True):
        own = np.ix_(*[shaft.unknowns(support.at)] * 2)
        matrix[own] += np.linalg.inv(np.linalg.inv(film) + flexibility)
    nose = shaft.unknowns(0.56)[:2]
    expected = np.linalg.inv(matrix)[np.ix_(nose, nose)]
    assert dynamics.compliance(np.array([frequency]), [0.56])[0, :2, :2] == approx(
        expected, rel=1e-3, abs=0
    )
    assert solve_spindle(spindle, section.cases[0], None, True)["summary"]["stable"].item() == 1


def test_the_control_sees_the_journal_in_its_bore():
    """The housing adds 7 um under this cut, but leaves the film's share nearly as it was."""
    found = []
    for given in (HOUSED, HOUSED | {"supports": IN_FILMS["supports"]}):
        section, spindle = load_spindle(given)
        front, case = spindle.shaft.rotor.supports[1], section.cases[0]
        gain = np.ravel(shaft_plant(SpindleSolution(spindle, case), front)[:2, 2].dcgain())
        found.append([orbit_row(spindle, case, front)["orbit"], np.hypot(*gain)])
    assert found[0] == approx(found[1], rel=0.03)


@pytest.mark.parametrize("lubricant", [None, AERATED])
def test_a_small_orbit_in_a_housing_is_the_linear_response(lubricant):
    shaken = {"unbalance": {"at": "560 mm", "amount": "2000 g*mm"}, "orbit": {"revolutions": 2}}
    section, spindle = load_spindle(HOUSED | shaken, 0.3, lubricant=lubricant)
    solved, simulation = simulation_of(section, spindle)
    amplitudes = np.ptp(simulation.run().nose[:, :2], axis=0) / 2
    linear = np.abs(solved.dynamics.unbalance_response(spindle.loading)[:2])
    assert amplitudes == approx(linear, rel=0.01)


def test_a_stiffness_beside_a_bearing_points_to_the_housing():
    rear, front = IN_FILMS["supports"]
    with pytest.raises(StudyError, match="in series with the bearing, write `housing_stiffness`"):
        load_spindle(IN_FILMS | {"supports": [rear, front | {"stiffness": "500 N/um"}]})
