"""The fast control loop: a flow valve on each recess, driven by the journal's displacement."""

from dataclasses import replace
from itertools import pairwise

import control
import numpy as np
import pandas as pd

from hydrospindle.analysis.spindle import Spindle, SpindleSolution, labelled
from hydrospindle.model.arrays import Complex, Floats
from hydrospindle.model.control import Valves
from hydrospindle.model.spindle import Case, Support
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.results.table import Tables
from hydrospindle.solvers.rotor.statics import LoadedBearing

_NUDGE = 1e-3
GAIN_MARGIN, PHASE_MARGIN = 8.0, 30.0  # dB and degrees
_BAND = 0.05


def shaft_plant(solved: SpindleSolution, support: Support) -> control.StateSpace:
    """From the force on the journal (x, y) and the whole cutting force, to their movements.

    The outputs are the journal's x and y in its bore, then the nose's movement along the cut.
    """
    dynamics, nose = solved.dynamics, solved.spindle.shaft.rotor.length
    cut = np.array(solved.spindle.loading.cutting[:2])
    inputs = np.vstack([dynamics.rates(support)[:2], cut @ dynamics.rates(nose)[:2]])
    along = cut / np.hypot(*cut) @ dynamics.places(nose)[:2]
    outputs = np.vstack([dynamics.places(support)[:2], along])
    return control.ss(dynamics.matrix, inputs.T, outputs, 0)


def valve_forces(seated: LoadedBearing) -> Floats:
    """Minus the film's force, per command along x and along y.

    A command adds its flow, times the cosine of their angle, to the recesses on its own side.
    The two sides of an axis are averaged.
    """
    solution, bearing = seated.solution, seated.journal.film.bearing
    feeds, layout = solution.conditions.restrictors, bearing.layout
    assert feeds is not None
    feeds = feeds.in_gap(solution.states[0].gap)
    flows, forces = feeds.flow(solution.recess_pressure), []
    unit = replace(feeds, factors=np.ones(len(flows))).flow(solution.recess_pressure)
    for recess in np.eye(len(flows)):
        nudged = replace(
            solution.conditions, restrictors=replace(feeds, factors=feeds.factors + _NUDGE * recess)
        )
        forces.append(
            seated.journal.solve(solution.position, nudged, solution).force[:2] - solution.force[:2]
        )
    angles = bearing.first_pad_at + layout.pitch * np.arange(len(flows))
    per_flow = np.array(forces).T / (_NUDGE * unit)
    return -per_flow @ np.column_stack([np.cos(angles), np.sin(angles)]) / 2


def recess_lag(seated: LoadedBearing, frequency: float) -> float:
    """The time in which soft oil or a sleeve lets a recess's pressure follow its flow."""
    solution, s = seated.solution, 1j * frequency
    if not solution.has_memory:
        return 0.0
    k, c, z = (
        np.trace(m[:2, :2])
        for m in (solution.stiffness, solution.damping, solution.impedance(frequency))
    )
    return max(float(((k + s * c - z) / (s * (z - k))).real), 0.0)


def simulate_valves(spindle: Spindle, case: Case, support: Support, valves: Valves) -> Tables:
    """Return the tables of the loop that flow valves close around one support's journal."""
    try:
        solved = SpindleSolution(spindle, case)
        seated = solved.static.bearings[support.name]
        lag = recess_lag(seated, valves.lag.frequency)
        found = ValveLoop(shaft_plant(solved, support), valve_forces(seated), valves, lag).tables()
        found["valves"] = found["valves"].assign(status=Status.OK.value, warnings=solved.warnings)
    except NoAnswerError as error:
        found = {"valves": pd.DataFrame([{"status": error.status.value}])}
    return labelled(found, case)


class ValveLoop:
    """Both axes together. The plant's inputs and outputs are those of `shaft_plant`."""

    def __init__(self, plant: control.StateSpace, push: Floats, valves: Valves, lag: float) -> None:
        self._plant, self._push, self._valves, self._lag = (
            plant,
            push,
            valves,
            control.tf([1], [lag, 1]),
        )
        poles, middle = plant.poles(), valves.lag.frequency
        sharp = poles[
            (poles.imag > 0) & (-poles.real < 0.05 * poles.imag) & (poles.imag < 300 * middle)
        ]
        around = np.abs(
            sharp.imag[:, None] + sharp.real[:, None] * np.tan(np.linspace(-1.5, 1.5, 15))
        )
        self.frequencies = w = np.union1d(middle * np.geomspace(1e-4, 300, 700), around)
        chain = (control.tf(*valves.lag.polynomials) * self._lag)(1j * w)
        loop = chain[:, None, None] * np.moveaxis(plant(1j * w)[:2, :2], 2, 0) @ push
        self.loci = _tracked(np.linalg.eigvals(loop))

    def margins(self, gain: float) -> dict[str, float]:
        """The least of both characteristic loci, so they hold for a change of both axes at once."""
        gains, phases = [(np.inf, np.nan)], [(np.inf, np.nan)]
        for locus in gain * self.loci.T:
            data = np.abs(locus), np.degrees(np.unwrap(np.angle(locus))), self.frequencies
            factors, angles, _, at_half_turn, at_one, _ = control.stability_margins(
                data, returnall=True
            )
            gains += zip(factors, at_half_turn, strict=True)
            phases += zip(angles, at_one, strict=True)
        (factor, first), (angle, second) = min(gains), min(phases, key=lambda pair: abs(pair[0]))
        return {
            "gain_margin_db": 20 * np.log10(factor),
            "phase_crossover_hz": first / (2 * np.pi),
            "phase_margin_deg": abs(angle) if factor > 1 else -abs(angle),
            "gain_crossover_hz": second / (2 * np.pi),
        }

    def largest_gain(self) -> float:
        """That keeps both margins, rounded down to two digits."""
        gain = 1 / np.abs(self.loci[0]).max()
        gain *= 10 ** ((min(self.margins(gain)["gain_margin_db"], 80) - GAIN_MARGIN) / 20)
        while self.margins(gain)["phase_margin_deg"] < PHASE_MARGIN:
            gain *= 0.95
        unit = 10 ** (np.floor(np.log10(gain * 0.06)) - 1) / 0.06  # in L/min per um
        return float(np.floor(gain / unit) * unit)

    def closed(self, gain: float) -> control.StateSpace:
        """From the cutting force to the plant's outputs, and then to the valves' two commands."""
        valve, lag = control.ss(control.tf(*self._valves.lag.polynomials)), control.ss(self._lag)
        both = control.append(self._plant, valve, valve, lag, lag)
        links = np.zeros((7, 7))
        links[3:5, :2], links[5:, 3:5], links[:2, 5:] = gain * np.eye(2), np.eye(2), -self._push
        return both.feedback(links, sign=1)[:5, 2]

    def tables(self) -> dict[str, pd.DataFrame]:
        """Its figures, its answer to a step of the cutting force, and its loci."""
        gain = self._valves.gain or self.largest_gain()
        closed, row, step = self.closed(gain), {"gain": gain, **self.margins(gain)}, pd.DataFrame()
        slowest = closed.poles().real.max()
        row["stable"] = stable = int(slowest < 0)
        kept = row["gain_margin_db"] >= GAIN_MARGIN and row["phase_margin_deg"] >= PHASE_MARGIN
        row["meets_rule"] = int(stable and kept)
        if stable:
            time = np.linspace(0, min(7 / -slowest, 400 / self._valves.lag.frequency), 6001)
            alone, final = self._plant[:, 2], np.ravel(closed.dcgain())
            on, off = (np.squeeze(control.step_response(s, time).outputs) for s in (closed, alone))
            free = np.ravel(alone.dcgain())
            way = final[:2] / np.hypot(*final[:2])
            step = pd.DataFrame({"time": time, "journal": way @ on[:2], "nose": on[2]})
            step = step.assign(
                journal_alone=way @ off[:2], nose_alone=off[2], flow=np.hypot(*on[3:])
            )
            found = control.step_info(
                way @ on[:2], time, final_output=way @ final[:2], SettlingTimeThreshold=_BAND
            )
            row |= {"overshoot": found["Overshoot"] / 100, "settling_time": found["SettlingTime"]}
            row |= {"journal": np.hypot(*final[:2]), "journal_alone": np.hypot(*free[:2])}
            row |= {"nose": final[2], "nose_alone": free[2], "peak_flow": step["flow"].max()}
            row["saturates"] = int(row["peak_flow"] > self._valves.largest_flow)
        loop = {"frequency_hz": self.frequencies / (2 * np.pi)}
        for number, locus in enumerate(gain * self.loci.T, 1):
            loop[f"gain_{number}"] = np.abs(locus)
            loop[f"phase_{number}_deg"] = np.degrees(np.unwrap(np.angle(locus)))
        return {
            "valves": pd.DataFrame([row]),
            "valve_step": step.iloc[::3],
            "valve_loop": pd.DataFrame(loop),
        }


def _tracked(pairs: Complex) -> Complex:
    """Each column made continuous."""
    for before, now in pairwise(pairs):
        if np.abs(now[::-1] - before).sum() < np.abs(now - before).sum():
            now[:] = now[::-1].copy()
    return pairs
