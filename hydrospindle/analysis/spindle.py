"""Solve a spindle at one speed and closure, and return the rows of its tables."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from hydrospindle.analysis.bearing import BearingModel
from hydrospindle.analysis.points import describe_solution
from hydrospindle.analysis.thrust import solve_thrust_points
from hydrospindle.model.specs import SpindleSpec
from hydrospindle.model.spindle import Case, Loading, Support
from hydrospindle.model.status import NoAnswerError, Status, Warn, join_warnings, status_of
from hydrospindle.model.thrust import ThrustPoint
from hydrospindle.results.table import Tables
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.rotor import statics
from hydrospindle.solvers.rotor.dynamics import Dynamics, Mode, response_spectrum, rod_modes
from hydrospindle.solvers.rotor.impedance import LOBE_ORDERS, lobe_forces, support_impedance
from hydrospindle.solvers.rotor.shaft import Shaft
from hydrospindle.solvers.thrust import Thrust

_Q = ("x", "y", "tilt_x", "tilt_y")
_FORCES = ("force_x", "force_y", "moment_tx", "moment_ty")
# A film's impedance whose fit is off by more than this fraction gets a warning.
_POOR_FIT = 0.02


@dataclass(frozen=True)
class Spindle:
    """A loaded shaft, with its journal and thrust bearings by the names of their supports."""

    shaft: Shaft
    loading: Loading
    models: Mapping[str, BearingModel]
    thrusts: Mapping[str, Thrust]

    @property
    def bores(self) -> dict[str, Bore]:
        """The film solver's bore of each journal bearing, by the name of its support."""
        return {name: model.bore for name, model in self.models.items()}


def build_spindle(spec: SpindleSpec, models: Mapping[str, BearingModel]) -> Spindle:
    """Put a shaft on its bearings, whose models are given by their names in the study."""
    return Spindle(
        Shaft(spec.rotor, spec.loading.positions),
        spec.loading,
        {support: models[bearing] for support, bearing in spec.journals.items()},
        {support: Thrust(bearing) for support, bearing in spec.thrusts.items()},
    )


class SpindleSolution:
    """A spindle's static state and linear dynamics at one speed and closure.

    Attributes:
        supports: These are the rows of supports.csv.
        warning_texts: These are its own warnings and its bearings', which `warnings` joins.

    Raises:
        NoAnswerError: If a bearing cannot carry its load.
    """

    def __init__(self, spindle: Spindle, case: Case) -> None:
        self.spindle, self.case = spindle, case
        self.warning_texts: list[str] = []
        shaft = spindle.shaft
        self.static = statics.solve_static(shaft, spindle.loading, spindle.bores, case)
        impedances = [support_impedance(self.static, support) for support in shaft.rotor.radial]
        self.dynamics = Dynamics(shaft, impedances, case.speed)
        self.supports = pd.DataFrame([self._support_row(each) for each in shaft.rotor.supports])
        self.warn(Warn.UNSTABLE, not self.dynamics.is_stable)
        self.warn(Warn.COEFFICIENT_FIT, any(each.error > _POOR_FIT for each in impedances))

    def warn(self, warning: str, applies: bool = True) -> None:
        """Add a warning if it applies."""
        if applies:
            self.warning_texts.append(warning)

    @property
    def warnings(self) -> str:
        """The text of the `warnings` column, with the bearings' warnings too."""
        return join_warnings(self.warning_texts)

    def without_cut(self, speed: float) -> statics.StaticState:
        """Return the static state without the cutting force, at a speed in rad/s."""
        spindle, case = self.spindle, Case(speed, self.case.closure)
        idle = replace(spindle.loading, cutting=(0.0, 0.0, 0.0))
        return statics.solve_static(spindle.shaft, idle, spindle.bores, case)

    def _support_row(self, support: Support) -> dict[str, Any]:
        shaft, loading, springs = self.spindle.shaft, self.spindle.loading, support.springs
        row: dict[str, Any] = {"support": support.name, "z": support.at, "warnings": ""}
        row |= zip(_Q, self.static.at(support.at), strict=True)
        if support.is_radial:
            row |= zip(_FORCES, self.static.force(support), strict=True)
            (xx, xy), (yx, yy) = self.static.stiffness(support)[:2, :2]
            row |= {"k_xx": xx, "k_xy": xy, "k_yx": yx, "k_yy": yy}
        axial_load = loading.gravity[2] * shaft.axial.mass.sum() + loading.cutting[2]
        axial_load += sum(force[2] for _, force in loading.forces)
        if springs.axial_stiffness:
            row |= {"k_zz": springs.axial_stiffness, "c_zz": springs.axial_damping}
            row |= {"force_z": -axial_load, "shift_z": axial_load / springs.axial_stiffness}
        point = None
        if bearing := self.static.bearings.get(support.name):
            model = self.spindle.models[support.name]
            point = describe_solution(model, bearing.point, bearing.journal, bearing.solution)
        elif thrust := self.spindle.thrusts.get(support.name):
            point = solve_thrust_points(thrust, [ThrustPoint(self.case.speed, axial_load)]).iloc[0]
            row |= {"shift_z": point["z"], **point[["force_z", "k_zz", "c_zz"]]}
            self.warn(Warn.SLOW_COEFFICIENTS, bool(thrust.bearing.oil.bulk_modulus))
        if point is not None:
            if point["status"] != Status.OK:
                raise NoAnswerError(Status(point["status"]))
            row |= {**point[["warnings", "min_film", "flow"]]}
            row["power"] = point["friction_power"] + point["pumping_power"]
            self.warn(point["warnings"])
        if "k_zz" in row:
            row["k_zz_without_housing"] = row["k_zz"]
            row["k_zz"] /= 1 + support.housing_compliance * row["k_zz"]
            row["shift_z"] += support.housing_compliance * axial_load
        return row

    def axial(self) -> tuple[float, float, list[Mode]]:
        """Return the nose's axial stiffness in N/m, its axial shift in m, and the axial modes.

        If no support holds the shaft along its axis, they are NaN, NaN and none.
        """
        shaft, loading = self.spindle.shaft, self.spindle.loading
        if "k_zz" not in self.supports:
            return np.nan, np.nan, []
        row = self.supports.dropna(subset="k_zz").iloc[0]
        nose, held = np.eye(len(shaft.z))[[-1, shaft.node(row["z"])]]
        loads = np.column_stack([nose, loading.gravity[2] * shaft.axial.mass.sum(axis=1)])
        for at, force in (*loading.forces, (shaft.rotor.length, loading.cutting)):
            loads[shaft.node(at), 1] += force[2]
        moved = np.linalg.solve(shaft.axial.stiffness + np.diag(row["k_zz"] * held), loads)
        housing = shaft.rotor.supports[row.name].housing_compliance
        springs, dampers = row["k_zz_without_housing"] * held, row["c_zz"] * held
        modes = rod_modes("axial", shaft.axial, springs, dampers, housing)
        return 1 / moved[-1, 0], moved[-1, 1] - moved[:, 1] @ held + row["shift_z"], modes


def tabulate_case(
    spindle: Spindle, case: Case, main_table: str, tabulate: Callable[[SpindleSolution], Tables]
) -> Tables:
    """Solve a case and return its tables, with the speed and the closure in every row.

    The main table also gets the status and the warnings. A case without an answer has only that.
    """
    try:
        solved = SpindleSolution(spindle, case)
        tables = tabulate(solved)
        tables[main_table][["status", "warnings"]] = Status.OK.value, solved.warnings
    except Exception as error:
        tables = {main_table: pd.DataFrame([{"status": status_of(error).value, "warnings": ""}])}
    columns = {"speed_rpm": case.speed * 30 / np.pi, "closure": case.closure}
    return {name: table.assign(**columns) for name, table in tables.items()}


def solve_spindle(
    spindle: Spindle,
    case: Case,
    frequencies: Sequence[float] | None = None,
    in_detail: bool = False,
) -> Tables:
    """Return one case's rows of each table. A case without an answer has only its summary.

    Args:
        spindle: The shaft on its bearings.
        case: The speed and the closure.
        frequencies: The frequencies of the response, in rad/s. None chooses them around the modes.
        in_detail: If true, the mode shapes, the spans and the lobes are tabulated too.
    """
    return tabulate_case(spindle, case, "summary", lambda s: _tables(s, frequencies, in_detail))


def _tables(solved: SpindleSolution, frequencies: Sequence[float] | None, detail: bool) -> Tables:
    shaft, static = solved.spindle.shaft, solved.static
    compliances = statics.nose_compliances(shaft, static.stiffnesses)
    spans = statics.SpanVariation(shaft.rotor, static.stiffnesses)
    axial_stiffness, axial_shift, modes = solved.axial()
    springs = np.zeros(len(shaft.z))
    for support in shaft.rotor.supports:
        springs[shaft.node(support.at)] += support.springs.torsional_stiffness
    modes += rod_modes("torsion", shaft.torsion, springs, 0 * springs)
    modes = sorted(solved.dynamics.modes + modes, key=lambda mode: mode.root.imag)

    row, response = _vibration(solved, frequencies)
    stiffnesses = [*(1 / np.sum(list(compliances.values()), axis=0)), axial_stiffness]
    row |= zip((f"nose_stiffness_{axis}" for axis in "xyz"), stiffnesses, strict=True)
    row |= zip((f"nose_{name}" for name in _Q), static.at(shaft.rotor.length), strict=True)
    row |= {"nose_z": axial_shift, "span": spans.span}
    row["best_span"], row["stiffness_at_best_span"] = spans.best()
    films = solved.supports.reindex(columns=["min_film", "flow", "power"])
    row |= {"min_film": films["min_film"].min(), **films[["flow", "power"]].sum(min_count=1)}
    sources = [{"source": name, "x": x, "y": y} for name, (x, y) in compliances.items()]
    x, y = np.split(static.movement[::2], 2)
    tables = {
        "summary": pd.DataFrame([row]),
        "supports": solved.supports,
        "compliance": pd.DataFrame(sources),
        "modes": pd.DataFrame(_mode_row(*each, solved.case.speed) for each in enumerate(modes, 1)),
        "response": response,
        "deflection": pd.DataFrame({"z": shaft.z, "x": x, "y": y}),
    }
    return tables | (_details(solved, spans, modes) if detail else {})


def _vibration(
    solved: SpindleSolution, given: Sequence[float] | None
) -> tuple[dict[str, float], pd.DataFrame]:
    """Return the summary's columns on vibration, and the response at the given frequencies."""
    dynamics, loading, rotor = solved.dynamics, solved.spindle.loading, solved.spindle.shaft.rotor
    row: dict[str, float] = {"stable": int(dynamics.is_stable)}
    if bending := [mode for mode in dynamics.modes if mode.kind == "bending"]:
        row["first_frequency_hz"] = bending[0].root.imag / (2 * np.pi)
    if dynamics.modes:
        row["least_damping_ratio"] = min(mode.damping_ratio for mode in dynamics.modes)
    if loading.unbalances:
        for axis, amplitude in zip("xy", dynamics.unbalance_response(loading), strict=False):
            row[f"unbalance_{axis}"] = abs(amplitude)
            row[f"unbalance_phase_{axis}_deg"] = np.angle(amplitude, deg=True)
    for support in (each for each in rotor.radial if each.length):
        whirl = np.abs(dynamics.unbalance_response(loading, support)[:2]).max()
        solved.warn(Warn.LARGE_MOTION, whirl > solved.static.bearings[support.name].min_film / 2)

    if given is None:
        top = 1.3 * max([2 * np.pi * 100, *(mode.root.imag for mode in dynamics.modes[:6])])
        frequencies = dynamics.refine_at_peaks(np.append(0, np.geomspace(top / 500, top, 240)))
    else:
        frequencies = np.array(given)
    compliance = dynamics.compliance(frequencies, [rotor.length])
    response = {"frequency_hz": frequencies / (2 * np.pi)}
    for name, (a, b) in {"xx": (0, 0), "yy": (1, 1), "xy": (0, 1), "yx": (1, 0)}.items():
        response[f"amplitude_{name}"] = np.abs(compliance[:, a, b])
        response[f"phase_{name}_deg"] = np.angle(compliance[:, a, b], deg=True)
    if scatter := loading.scatter:
        # An undamped mode inside the scatter's band would have an unbounded response.
        undamped = (mode.root.imag for mode in dynamics.modes if not mode.damping_ratio)
        if any(scatter.lowest <= frequency <= scatter.highest for frequency in undamped):
            solved.warn(Warn.LARGE_MOTION)
        else:
            row["scatter_x"], row["scatter_y"] = dynamics.scatter_response(scatter)
            inside = (frequencies >= scatter.lowest) & (frequencies <= scatter.highest)
            densities = response_spectrum(compliance, scatter).T * inside
            response["density_x"], response["density_y"] = densities
    return row, pd.DataFrame(response)


def _mode_row(number: int, mode: Mode, speed: float) -> dict[str, object]:
    return {
        "mode": number,
        "kind": mode.kind,
        "whirl": mode.whirl(speed),
        "frequency_hz": mode.root.imag / (2 * np.pi),
        "damping_ratio": mode.damping_ratio,
        "natural_frequency_hz": abs(mode.root) / (2 * np.pi),
    }


def _details(solved: SpindleSolution, spans: statics.SpanVariation, modes: list[Mode]) -> Tables:
    """Return the mode shapes, the stiffness against the span, and the response to lobes."""
    shaft, speed = solved.spindle.shaft, solved.case.speed
    shapes, lobes = [pd.DataFrame()], [pd.DataFrame()]
    for number, mode in enumerate(modes, 1):
        both = np.concatenate([mode.x, mode.y])
        x, y = np.split(both / both[np.abs(both).argmax()], 2)
        parts = {"x_real": x.real, "x_imag": x.imag, "y_real": y.real, "y_imag": y.imag}
        shapes.append(pd.DataFrame({"mode": number, "z": shaft.z, **parts}))
    for support in (each for each in shaft.rotor.radial if each.length and speed):
        forces = lobe_forces(solved.static.bearings[support.name].solution)
        compliance = solved.dynamics.compliance(np.array(LOBE_ORDERS) * speed, [support])
        x, y = np.abs(np.matvec(compliance, forces)).T[:2]
        columns = {"force": np.linalg.norm(forces[:, :2], axis=1) / 2**0.5, "x": x, "y": y}
        lobes.append(pd.DataFrame({"support": support.name, "order": LOBE_ORDERS, **columns}))
    tried = np.geomspace(*spans.range, 40) if spans.span else np.zeros(0)
    span = pd.DataFrame({"span": tried, "nose_stiffness": list(map(spans.stiffness, tried))})
    return {"mode_shapes": pd.concat(shapes), "span": span, "lobes": pd.concat(lobes)}
