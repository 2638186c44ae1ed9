"""The three loops and the schedule."""

import html
import math
import re

import control
import numpy as np
import pandas as pd
import pytest
import yaml
from pytest import approx

from hydrospindle.analysis.nut_control import (
    OrbitMap,
    harmonic_balance,
    relay_tables,
    stepper_moves,
)
from hydrospindle.analysis.schedule import schedule
from hydrospindle.analysis.spindle import SpindleSolution
from hydrospindle.analysis.valves import ValveLoop, recess_lag, valve_forces
from hydrospindle.model.control import Lag, Relay, ScheduleLimits, Stepper, Valves
from hydrospindle.study.errors import StudyError
from hydrospindle.study.load import parse_study
from tests.helpers import solve_one, vector
from tests.metrology.commands import write
from tests.projects import STUDY
from tests.spindles import IN_FILMS, load_spindle, spindle_text

W, ZETA = 600.0, 0.7


def film_loop(gain=None, k=4e8, c=2e6, cross=0.0):
    """A journal without mass: each axis is 1 / (k + c s), and the valves push 1 N per unit."""
    inputs = np.array([[1, 0, 1], [0, 1, 0]]) / c
    plant = control.ss(
        -np.array([[k, cross], [-cross, k]]) / c, inputs, [[1, 0], [0, 1], [1, 0]], 0
    )
    return ValveLoop(plant, np.eye(2), Valves(Lag(W, ZETA), 1.0, gain), 0.0)


def test_margins_are_those_of_rouths_criterion():
    k, c, gain = 4e8, 2e6, 6e8
    crossover = math.sqrt(W**2 + 2 * ZETA * W * k / c)
    critical = (k + 2 * ZETA * W * c) * crossover**2 / W**2 - k
    row = film_loop(gain).tables()["valves"].iloc[0]
    assert row["gain_margin_db"] == approx(20 * math.log10(critical / gain), abs=0.01)
    assert row["phase_crossover_hz"] == approx(crossover / math.tau, rel=1e-3)
    squares = np.polymul([c**2, k**2], [1 / W**4, (4 * ZETA**2 - 2) / W**2, 1]) - [0, 0, 0, gain**2]
    w = math.sqrt(np.roots(squares).real.max())
    lost = math.atan2(c * w, k) + math.atan2(2 * ZETA * W * w, W**2 - w**2)
    assert row["phase_margin_deg"] == approx(180 - math.degrees(lost), abs=0.05)
    assert (row["journal"], row["journal_alone"]) == approx(
        (1 / (k + gain), 1 / k), rel=1e-9, abs=0
    )


def test_with_cross_stiffness_the_gain_margin_is_still_the_edge_of_stability():
    loop = film_loop(cross=3e8)
    edge = 1e8 * 10 ** (loop.margins(1e8)["gain_margin_db"] / 20)
    assert [loop.closed(share * edge).poles().real.max() < 0 for share in (0.99, 1.01)] == [
        True,
        False,
    ]
    row = film_loop(1.5 * edge, cross=3e8).tables()["valves"].iloc[0]
    assert (row["stable"], row["meets_rule"], row["gain_margin_db"] < 0) == (0, 0, True)


def test_the_default_gain_just_keeps_the_rule():
    row = film_loop().tables()["valves"].iloc[0]
    assert row["meets_rule"] == 1
    assert row["gain_margin_db"] < 9 or row["phase_margin_deg"] < 35


def test_the_valves_push_as_mismatched_restrictors_do():
    section, spindle = load_spindle(IN_FILMS | {"gravity": {}})
    seated = SpindleSolution(spindle, section.cases[0]).static.bearings["front"]
    cosines = np.cos(np.radians(90 + 72 * np.arange(5)))
    held = {"speed": "1500 rpm", "position": vector(0, 0, "m")}
    row = solve_one(refinement=0.5, points=held, supply__flow_factors=(1 + 0.01 * cosines).tolist())
    # Both sides of the axis act here, and only one under a command.
    expected = -row[["force_x", "force_y"]].to_numpy(float) / (0.01 * row["flow"] / 5) / 2
    assert valve_forces(seated)[:, 0] == approx(expected, abs=0.003 * expected[0])


def test_soft_oil_delays_the_push_by_its_capacity_times_the_resistance():
    oil = {"viscosity": "10.8 cP", "density": "870 kg/m^3", "bulk_modulus": "100 MPa"}
    section, spindle = load_spindle(IN_FILMS | {"gravity": {}, "speed": "0 rpm"}, lubricant=oil)
    seated = SpindleSolution(spindle, section.cases[0]).static.bearings["front"]
    volume, resistance = 0.05 * math.pi / 3 * 0.056 * 0.002, 1e6 / (seated.solution.flow / 5) / 2
    assert recess_lag(seated, 600.0) == approx(volume / 100e6 * resistance, rel=0.25)


def straight(hysteresis=0.0, lag=0.0, status="ok"):
    """The nut's 20 deg close 20 um, and take the orbit from 3 um to 1 um."""
    steps = np.linspace(0, 20, 5)
    columns = {"nut_angle_deg": steps, "closure": steps * 1e-6, "orbit": 3e-6 - steps * 1e-7}
    rows = pd.DataFrame(columns | {"lag": lag, "nut_torque": steps, "hysteresis": hysteresis})
    return OrbitMap(rows.assign(status=status))


def test_a_relay_without_lags_makes_a_triangle():
    """The nut swings by the dead band, and each reversal takes up the play: 1 deg and 0.5 deg."""
    relay = Relay(math.radians(2), math.radians(0.3), 1e-7, (Lag(1e5, 0.7),))
    row = relay_tables(straight(hysteresis=0.2e-6), relay, 2e-6)["relay"].iloc[0]
    assert (row["frequency_hz"], row["nut_amplitude_deg"]) == approx(
        (2 / (4 * 1 + 2 * 0.5), 1), rel=0.005
    )
    assert (row["closure"], row["approach_time"]) == approx((10e-6, 10.3 / 2))


def test_the_describing_function_of_a_relay_an_integrator_and_one_link():
    """It cycles at the link's own frequency, with an amplitude of 2 speed / (pi zeta w)."""
    relay = Relay(0.03, 0.0, 0.0, (Lag(12.0, 0.3),))
    found, amplitude = harmonic_balance(relay, 0.0, 1e-5, 0.0), 2 * 0.03 / (math.pi * 0.3 * 12)
    assert (found["frequency_hz"], found["nut_amplitude_deg"]) == approx(
        (12 / math.tau, math.degrees(amplitude))
    )


def test_with_play_the_first_harmonic_still_goes_round_in_half_a_turn():
    """That of a sine through the play is found by Fourier's sum."""
    found = harmonic_balance(Relay(0.03, 0.0, 0.0, (Lag(12.0, 0.3),)), 0.003, 1e-5, 0.0)
    s, angles = 1j * math.tau * found["frequency_hz"], np.arange(8000) * math.tau / 4000
    pinion, nut = 4 / math.pi * 0.03 / s * 144 / (s**2 + 7.2 * s + 144), [0.0]
    for value in (pinion * np.exp(1j * angles)).real:
        nut.append(min(max(nut[-1], value - 0.0015), value + 0.0015))
    first = 2 * np.mean(nut[-4000:] * np.exp(-1j * angles[-4000:]))
    assert first == approx(-math.radians(found["nut_amplitude_deg"]), rel=1e-4)


def test_simulation_and_describing_function_agree_where_the_links_filter():
    relay = Relay(math.radians(2), 0.0, 0.0, (Lag(250.0, 0.7), Lag(12.0, 0.4)))
    row = relay_tables(straight(lag=0.005), relay, 2e-6)["relay"].iloc[0]
    for name in ("frequency_hz", "nut_amplitude_deg"):
        assert row[name] == approx(row[f"predicted_{name}"], rel=0.08)


@pytest.mark.parametrize(("allowed", "outcome"), [(3.1e-6, "not_needed"), (0.9e-6, "not_reached")])
def test_a_relay_that_never_switches_says_so(allowed, outcome):
    relay = Relay(0.03, 0.0, 0.0, (Lag(12.0, 0.3),))
    assert relay_tables(straight(), relay, allowed)["relay"]["outcome"][0] == outcome


STEPPER = Stepper(6e-6, math.radians(0.1), 100.0, 18.0, math.radians(0.5), Lag(1e6, 0.7))


def test_the_stepper_takes_up_the_backlash_once_and_stops_at_the_allowed_orbit():
    moves = stepper_moves(straight(), STEPPER, 2e-6, 20 * math.tau)
    assert list(moves["pulses"]) == [0, 65, 60, -125]
    assert list(moves["reached"]) == [0, 0, 1, 0]
    assert moves["time"][2] == approx(1.25 + 3 / 20, rel=1e-4)


def test_the_last_step_is_cut_short_and_never_enters_closures_without_an_answer():
    moves = stepper_moves(straight(status=["ok"] * 4 + ["overload"]), STEPPER, 1e-6, 0.0)
    assert list(moves["closure"] * 1e6) == approx([0, 6, 12, 15, 0])
    assert not moves["reached"].any()


def test_the_schedule_opens_the_gap_where_power_demands_it():
    speed, closure = (each.ravel() for each in np.meshgrid([1.0, 2, 9], [0.0, 1, 2], indexing="ij"))
    points = pd.DataFrame(
        {"speed_rpm": speed, "closure": closure, "friction_power": speed * (1 + closure)}
    )
    zeros = dict.fromkeys(
        ["load_x", "load_y", "tilt_x", "tilt_y", "k_xy", "k_yx", "pumping_power"], 0.0
    )
    zeros |= dict.fromkeys(["x", "y", "c_xx", "c_xy", "c_yx", "c_yy"], 0.0)
    points = points.assign(status="ok", warnings="", k_xx=2 + closure, k_yy=2 + closure, **zeros)
    sleeve = pd.DataFrame({"closure": [0, 1, 2], "nut_angle_deg": [5, 15, 25]})
    rows = schedule(points, sleeve, ScheduleLimits(power=4))
    assert list(rows["status"]) == ["ok", "ok", "no_closure"]
    assert list(rows["held_by"]) == ["", "power", "power"]
    assert rows[["nut_angle_deg", "fixed_closure", "gain"]][:2].to_numpy() == approx(
        np.array([[25, 1, 1 / 3], [15, 1, 0]])
    )


CUT = IN_FILMS | {"cutting_force": {"y": "-1 kN"}}


@pytest.mark.parametrize(
    ("spindle", "section", "message"),
    [
        (CUT, {}, "control: needs one of"),
        (CUT, {"bearing": "back", "valves": {}}, "control.bearing: must name"),
        (IN_FILMS, {"valves": {}}, "needs a spindle.cutting_force"),
        (CUT, {"valves": {"closure": "3 um"}}, "one of the spindle's closures"),
        (CUT, {"relay": {}}, "control.relay: needs a sleeve"),
        (CUT, {"schedule": {}}, "needs several closures"),
    ],
)
def test_a_control_that_lacks_something_is_refused_by_name(spindle, section, message):
    with pytest.raises(StudyError, match=message):
        parse_study(spindle_text(spindle) + yaml.safe_dump({"control": section}))


def test_spindle_records_and_control_from_the_study_to_the_report(project, tmp_path):
    own, time = project.copy(tmp_path), np.arange(2000) / 4000
    angle = 20 * np.pi * time
    write(own.study.with_name("p.csv"), {"t_s": time, "x_um": np.cos(2 * angle), "y_um": 0 * angle})
    write(own.study.with_name("a.csv"), {"t_s": time, "a (m/s2)": np.cos(10 * angle)})
    spindle = CUT | {"speed": "600 rpm", "closure": ["0 um", "7 um", "15 um"]}
    spindle |= {
        "unbalance": {"at": "0 m", "amount": "900 g*mm"},
        "orbit": {"closure": "0 um", "revolutions": 2},
    }
    spindle |= {"probes": {"file": "p.csv", "speed": "600 rpm"}, "accelerometer": {"file": "a.csv"}}
    drives = {"allowed_orbit": "4.6 um", "valves": {}, "relay": {}, "stepper": {}, "schedule": {}}
    own.study.write_text(
        STUDY + yaml.safe_dump({"spindle": spindle, "control": drives}), encoding="utf-8"
    )
    assert "solve_sleeve" not in own.snakemake(study="my studies/my study.yaml")

    def table(name):
        return pd.read_csv(own.results / f"{name}.csv")

    summary, valves = table("spindle/summary"), table("control/valves").iloc[0]
    assert list(summary["status"]) == ["ok"] * 3
    assert valves["nose_alone"] == approx(1000 / summary["nose_stiffness_y"][0], rel=1e-4)
    assert valves["journal"] < valves["journal_alone"]
    assert table("spindle/measured_error_motion")["fixed_total"][0] == approx(2e-6, rel=1e-3)
    assert list(table("control/closures")["nut_angle_deg"]) == list(
        table("bearings/front/sleeve")["nut_angle_deg"]
    )
    assert table("control/relay")["outcome"][0] == "cycles"
    page = html.unescape((own.results / "report.html").read_text(encoding="utf-8"))
    assert "What failed" not in page
    # A gain of 1 m^3/s per m is 0.06 L/min per um.
    stated = re.search(r"valves with a gain of ([\d.]+)\sL/min per µm", page)
    assert stated and float(stated[1]) == float(f"{0.06 * valves['gain']:.2g}")
    for words in (
        "The shaft",
        "Modes against closure",
        "Orbit, error",
        "Measured vibration",
        "rule of 8 dB",
        "Relay and cylinder",
        "Stepper and nut",
        "machine's controller",
    ):
        assert words in page
    assert own.snakemake("--dry-run", study="my studies/my study.yaml") == []
