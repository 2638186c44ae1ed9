"""Solve a spindle at one speed and closure, and give the rows of its tables."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from hydrospindle.analysis.bearing import BearingModel
from hydrospindle.analysis.points import describe_solution
from hydrospindle.analysis.thrust import solve_thrust_points
from hydrospindle.model.arrays import Floats
from hydrospindle.model.specs import SpindleSpec
from hydrospindle.model.spindle import Case, Loading, Support
from hydrospindle.model.status import (
    WARNING_SEPARATOR,
    NoAnswerError,
    Status,
    Warn,
    join_warnings,
    status_of,
)
from hydrospindle.model.thrust import ThrustPoint
from hydrospindle.results.table import Tables
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.rotor.dynamics import (
    Dynamics,
    Mode,
    chain_modes,
    impedances_of,
    response_spectrum,
)
from hydrospindle.solvers.rotor.impedance import ORDERS, Impedance, lobe_forces
from hydrospindle.solvers.rotor.shaft import Shaft
from hydrospindle.solvers.rotor.statics import Spans, StaticState, nose_compliances, solve_static
from hydrospindle.solvers.thrust import Thrust

_Q = ("x", "y", "tilt_x", "tilt_y")
_POOR_FIT = 0.02


@dataclass(frozen=True)
class Spindle:
    """The shaft with its loads, and the bearing of each support that has one, by its name."""

    shaft: Shaft
    loading: Loading
    models: Mapping[str, BearingModel]
    thrusts: Mapping[str, Thrust]

    @property
    def bores(self) -> dict[str, Bore]:
        """The solver's view of each journal bearing."""
        return {name: model.bore for name, model in self.models.items()}


def build_spindle(spec: SpindleSpec, models: Mapping[str, BearingModel]) -> Spindle:
    """Put a shaft on its bearings, whose models are given by their names in the study."""
    return Spindle(
        Shaft(spec.rotor, spec.loading.places),
        spec.loading,
        {support: models[bearing] for support, bearing in spec.journals.items()},
        {support: Thrust(bearing) for support, bearing in spec.thrusts.items()},
    )


class SpindleSolution:
    """One case. Raises NoAnswerError if a bearing cannot carry its load."""

    def __init__(self, spindle: Spindle, case: Case) -> None:
        self.spindle, self.case, self.words = spindle, case, set[str]()
        self.static: StaticState = solve_static(spindle.shaft, spindle.loading, spindle.bores, case)
        self.impedances: list[Impedance] = impedances_of(self.static)
        self.dynamics = Dynamics(spindle.shaft, self.impedances, case.speed)
        self.supports = pd.DataFrame([self._support(each) for each in spindle.shaft.rotor.supports])
        self.words |= {Warn.UNSTABLE} if not self.dynamics.is_stable else set()
        self.words |= {Warn.COEFFICIENT_FIT for each in self.impedances if each.error > _POOR_FIT}

    @property
    def warnings(self) -> str:
        """Its own and its bearings'."""
        return join_warnings(self.words)

    def _support(self, support: Support) -> dict[str, Any]:
        shaft, loading, springs = self.spindle.shaft, self.spindle.loading, support.springs
        row: dict[str, Any] = {"support": support.name, "z": support.at, "warnings": ""}
        along = loading.gravity[2] * shaft.axial.mass.sum() + loading.cutting[2]
        along += sum(force[2] for _, force in loading.forces)
        if support.is_radial:
            forces = zip(
                ("force_x", "force_y", "moment_tx", "moment_ty"),
                self.static.force(support),
                strict=True,
            )
            (xx, xy), (yx, yy) = self.static.stiffness(support)[:2, :2]
            row |= {"k_xx": xx, "k_xy": xy, "k_yx": yx, "k_yy": yy, **dict(forces)}
        row |= zip(_Q, self.static.at(support.at), strict=True)
        if springs.axial_stiffness:
            row |= {
                "force_z": -along,
                "k_zz": springs.axial_stiffness,
                "c_zz": springs.axial_damping,
            }
            row["shift_z"] = along / springs.axial_stiffness
        found = None
        if seated := self.static.bearings.get(support.name):
            model = self.spindle.models[support.name]
            found = describe_solution(model, seated.point, seated.journal, seated.solution)
        elif thrust := self.spindle.thrusts.get(support.name):
            found = solve_thrust_points(thrust, [ThrustPoint(self.case.speed, load=along)]).iloc[0]
            row |= {"shift_z": found["z"], **found[["force_z", "k_zz", "c_zz"]]}
            self.words |= {Warn.SLOW_COEFFICIENTS} if thrust.bearing.oil.bulk_modulus else set()
        if found is not None:
            if found["status"] != Status.OK:
                raise NoAnswerError(Status(found["status"]))
            row |= {**found[["warnings", "min_film", "flow"]]}
            row["power"] = found["friction_power"] + found["pumping_power"]
            self.words |= set(found["warnings"].split(WARNING_SEPARATOR))
        if "k_zz" in row:
            row["own_k_zz"] = row["k_zz"]
            row["k_zz"] /= 1 + support.housing_compliance * row["k_zz"]
            row["shift_z"] += support.housing_compliance * along
        return row

    def axial(self) -> tuple[float, float, list[Mode]]:
        """The nose's stiffness and shift along the axis, and the modes; NaN if nothing holds it."""
        shaft, loading = self.spindle.shaft, self.spindle.loading
        if "k_zz" not in self.supports:
            return np.nan, np.nan, []
        held = self.supports.dropna(subset="k_zz").iloc[0]
        tie = np.eye(len(shaft.z))[shaft.node(held["z"])]
        loads = np.column_stack(
            [np.eye(len(tie))[-1], loading.gravity[2] * shaft.axial.mass.sum(axis=1)]
        )
        for place, force in (*loading.forces, (shaft.rotor.length, loading.cutting)):
            loads[shaft.node(place), 1] += force[2]
        moved = np.linalg.solve(shaft.axial.stiffness + np.diag(held["k_zz"] * tie), loads)
        housing = shaft.rotor.supports[held.name].housing_compliance
        modes = chain_modes(
            "axial", shaft.axial, held["own_k_zz"] * tie, held["c_zz"] * tie, housing
        )
        return 1 / moved[-1, 0], moved[-1, 1] - moved[:, 1] @ tie + held["shift_z"], modes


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
        frequencies: Those of the response, in rad/s; None to choose them around the modes.
        in_detail: Whether to give the mode shapes, the spans and the lobes too.
    """
    given = None if frequencies is None else np.array(frequencies)
    try:
        tables = _tables(SpindleSolution(spindle, case), given, in_detail)
    except Exception as error:
        tables = {"summary": pd.DataFrame([{"status": status_of(error).value, "warnings": ""}])}
    return labelled(tables, case)


def labelled(tables: Tables, case: Case) -> Tables:
    """With the case's two columns."""
    given = {"speed_rpm": case.speed * 30 / np.pi, "closure": case.closure}
    return {name: table.assign(**given) for name, table in tables.items()}


def _tables(solved: SpindleSolution, frequencies: Floats | None, in_detail: bool) -> Tables:
    shaft, loading, static, dynamics = (
        solved.spindle.shaft,
        solved.spindle.loading,
        solved.static,
        solved.dynamics,
    )
    rotor, speed = shaft.rotor, solved.case.speed
    parts, spans = nose_compliances(shaft, static.stiffnesses), Spans(rotor, static.stiffnesses)
    total, (axial, shift, modes) = np.sum(list(parts.values()), axis=0), solved.axial()
    ties = np.zeros(len(shaft.z))
    for support in rotor.supports:
        ties[shaft.node(support.at)] += support.springs.torsional_stiffness
    modes = sorted(
        [*dynamics.modes, *modes, *chain_modes("torsion", shaft.torsion, ties, 0 * ties)],
        key=lambda m: m.root.imag,
    )
    if frequencies is None:
        top = 1.3 * max([2 * np.pi * 100, *(mode.root.imag for mode in dynamics.modes[:6])])
        frequencies = dynamics.around_the_modes(np.append(0, np.geomspace(top / 500, top, 240)))
    compliance, whirl = (
        dynamics.compliance(frequencies, [rotor.length]),
        dynamics.unbalance_response(loading),
    )
    response = {"frequency_hz": frequencies / (2 * np.pi)}
    for name, (a, b) in {"xx": (0, 0), "yy": (1, 1), "xy": (0, 1), "yx": (1, 0)}.items():
        response |= {
            f"amplitude_{name}": np.abs(compliance[:, a, b]),
            f"phase_{name}_deg": np.angle(compliance[:, a, b], deg=True),
        }
    scatter = loading.scatter
    unbounded = scatter is not None and any(
        not mode.damping_ratio and scatter.lowest <= mode.root.imag <= scatter.highest
        for mode in dynamics.modes
    )
    if unbounded or _whirls_widely(solved):
        solved.words |= {Warn.LARGE_MOTION}
    row = {"status": Status.OK.value, "warnings": solved.warnings, "nose_z": shift}
    row |= {
        "nose_stiffness_x": 1 / total[0],
        "nose_stiffness_y": 1 / total[1],
        "nose_stiffness_z": axial,
    }
    row |= {f"nose_{name}": value for name, value in zip(_Q, static.at(rotor.length), strict=True)}
    row |= zip(
        ("span", "best_span", "stiffness_at_best_span"), (spans.span, *spans.best()), strict=True
    )
    if bending := [mode for mode in dynamics.modes if mode.kind == "bending"]:
        row["first_frequency_hz"] = bending[0].root.imag / (2 * np.pi)
    if dynamics.modes:
        row["least_damping_ratio"] = min(mode.damping_ratio for mode in dynamics.modes)
    row["stable"] = int(dynamics.is_stable)
    if loading.unbalances:
        row |= {"unbalance_x": abs(whirl[0]), "unbalance_y": abs(whirl[1])}
        row |= {
            f"unbalance_phase_{a}_deg": np.angle(whirl[i], deg=True) for i, a in enumerate("xy")
        }
    if scatter and not unbounded:
        row |= zip(("scatter_x", "scatter_y"), dynamics.scatter_response(scatter), strict=True)
        inside = (frequencies >= scatter.lowest) & (frequencies <= scatter.highest)
        response |= zip(
            ("density_x", "density_y"),
            response_spectrum(compliance, scatter).T * inside,
            strict=True,
        )
    totals = solved.supports.reindex(columns=["min_film", "flow", "power"])
    row |= {"min_film": totals["min_film"].min(), **totals[["flow", "power"]].sum(min_count=1)}
    tables = {
        "summary": pd.DataFrame([row]),
        "supports": solved.supports,
        "compliance": pd.DataFrame(
            [{"source": name, "x": x, "y": y} for name, (x, y) in parts.items()]
        ),
        "modes": pd.DataFrame(
            _mode_row(number, mode, speed) for number, mode in enumerate(modes, 1)
        ),
        "response": pd.DataFrame(response),
        "deflection": pd.DataFrame(
            {"z": shaft.z, **dict(zip("xy", np.split(static.movement[::2], 2), strict=True))}
        ),
    }
    return tables | (_details(solved, spans, modes) if in_detail else {})


def _whirls_widely(solved: SpindleSolution) -> bool:
    """Whether the unbalance moves some journal by over half its thinnest film."""
    return any(
        np.abs(solved.dynamics.unbalance_response(solved.spindle.loading, support)[:2]).max()
        > solved.static.bearings[support.name].min_film / 2
        for support in solved.spindle.shaft.rotor.radial
        if support.length
    )


def _mode_row(number: int, mode: Mode, speed: float) -> dict[str, object]:
    return {
        "mode": number,
        "kind": mode.kind,
        "whirl": mode.whirl(speed),
        "frequency_hz": mode.root.imag / (2 * np.pi),
        "damping_ratio": mode.damping_ratio,
        "natural_frequency_hz": abs(mode.root) / (2 * np.pi),
    }


def _details(solved: SpindleSolution, spans: Spans, modes: list[Mode]) -> Tables:
    shaft, shapes, lobes = solved.spindle.shaft, [], []
    for number, mode in enumerate(modes, 1):
        both = np.concatenate([mode.x, mode.y])
        x, y = np.split(both / both[np.abs(both).argmax()], 2)
        parts = {"x_real": x.real, "x_imag": x.imag, "y_real": y.real, "y_imag": y.imag}
        shapes.append(pd.DataFrame({"mode": number, "z": shaft.z, **parts}))
    for support in (each for each in shaft.rotor.radial if each.length and solved.case.speed):
        forces = lobe_forces(solved.static.bearings[support.name].solution)
        moved = np.matvec(
            solved.dynamics.compliance(np.array(ORDERS) * solved.case.speed, [support]), forces
        )
        amounts = {
            "force": np.linalg.norm(forces[:, :2], axis=1) / 2**0.5,
            "x": abs(moved[:, 0]),
            "y": abs(moved[:, 1]),
        }
        lobes.append(pd.DataFrame({"support": support.name, "order": ORDERS, **amounts}))
    tried = np.geomspace(*spans.range, 40) if spans.span else np.zeros(0)
    return {
        "mode_shapes": pd.concat([pd.DataFrame(), *shapes]),
        "span": pd.DataFrame({"span": tried, "nose_stiffness": list(map(spans.stiffness, tried))}),
        "lobes": pd.concat([pd.DataFrame(), *lobes]),
    }
