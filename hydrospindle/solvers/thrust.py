"""Solve a thrust bearing, whose film between parallel faces is one-dimensional.

Across a land, with Q(r) the outward flow and k = 12 while it is laminar,

    dp/dr = 0.3 rho omega^2 r - k mu Q(r) / (2 pi r h^3)
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.integrate import cumulative_simpson, simpson
from scipy.optimize import brentq

from hydrospindle.model.arrays import Floats
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.model.thrust import ThrustBearing, ThrustPoint
from hydrospindle.solvers.heat import balance_heat, refuse_runaway
from hydrospindle.solvers.restrictors import Restrictors
from hydrospindle.solvers.turbulence import couette_shear, flow_resistances
from hydrospindle.solvers.work import POINT_WORK, WorkLimitError, limited_work, spend

_THINNEST_FILM = 0.02
_STATIONS = 65
# The work of integrating both films once, in the units of `solvers.work`.
_FILM_WORK = 400
# The force that may stay unbalanced, as a fraction of a pad's.
_UNBALANCED = 1e-6
NO_PRESSURE = 1e-3  # Pa
_SIDES = np.array([1.0, -1.0])


@dataclass(frozen=True)
class ThrustState:
    """This is the state of both pads at one position, in SI units, with arrays over the pads."""

    position: float
    speed: float
    viscosity: float
    pad_force: Floats
    recess_pressure: Floats
    pad_flow: Floats
    min_pressure: float
    land_friction_power: float
    friction_power: float
    pumping_power: float

    @property
    def force(self) -> float:
        """Return the force on the shaft along z, in N."""
        return float(self.pad_force @ _SIDES)

    @property
    def heat(self) -> tuple[float, float]:
        """Return the power that heats the oil, in W, and the flow that removes it, in m³/s."""
        return self.friction_power + self.pumping_power, float(self.pad_flow.sum())


class Thrust:
    """This solver sizes a thrust bearing's restrictors and integrates its films."""

    def __init__(self, bearing: ThrustBearing) -> None:
        self.bearing = bearing
        r1, r2, r3, r4 = bearing.radii
        # Each land runs from the recess to its rim.
        self._r = np.array([np.geomspace(r2, r1, _STATIONS), np.geomspace(r3, r4, _STATIONS)])
        self._recess_area = np.pi * (r3**2 - r2**2)
        outflow = np.pi / (6 * bearing.oil.viscosity) * (1 / np.log(r2 / r1) + 1 / np.log(r4 / r3))
        self.restrictors = Restrictors.sized(
            bearing.supply, 2, outflow, np.array(bearing.clearance)
        )
        if (angle := bearing.supply.restrictor.senses_at) is not None:
            sensor = np.roll(np.eye(2), round(angle / np.pi), axis=1)
            self.restrictors = replace(self.restrictors, sensor=sensor)

    def one_pressure_error(self, gap: Floats) -> Floats:
        """Estimate the flow's relative error from taking one pressure all round a ring recess.

        The oil runs both ways from a single feed hole, and leaks evenly on its way.
        """
        r1, r2, r3, r4 = self.bearing.radii
        lands = 2 * np.pi * (1 / np.log(r2 / r1) + 1 / np.log(r4 / r3))
        ring = np.pi * (r2 + r3) / (12 * (r3 - r2))
        return lands * ring * (gap / (gap + self.bearing.recess_depth)) ** 3

    def centred_ratio(self, viscosity: float) -> float:
        """Return the fed recesses' pressure ratio with the shaft midway and at rest."""
        pressure = self.solve(0.0, 0.0, viscosity).recess_pressure
        return float(pressure[self.restrictors.factors > 0].mean() / self.bearing.supply.pressure)

    def solve_point(self, point: ThrustPoint) -> ThrustState:
        """Return the state at a point, at its running temperature.

        Raises:
            NoAnswerError: With the status that names the cause.
        """
        try:
            return self._settle(point)
        except NoAnswerError as error:
            # A bearing that overheats with its shaft midway does not fail because of its load.
            if error.status in (Status.OVERLOAD, Status.NOT_CONVERGED):
                try:
                    self._settle(ThrustPoint(point.speed, position=0.0))
                except NoAnswerError as unloaded:
                    if unloaded.status is Status.OVERHEATED:
                        raise
            raise

    def _settle(self, point: ThrustPoint) -> ThrustState:
        """Return the state that balances the load and the heat, within the limit of work."""
        reach = (1 - _THINNEST_FILM) * self.bearing.clearance

        def at(rise: float, _near: ThrustState | None) -> ThrustState:
            viscosity = self.bearing.oil.viscosity_after(rise)

            def unbalanced(position: float) -> float:
                return self.solve(position, point.speed, viscosity).force + (point.load or 0.0)

            position = point.position
            if position is None:
                if unbalanced(-reach) * unbalanced(reach) > 0:
                    raise NoAnswerError(Status.OVERLOAD)
                position = brentq(unbalanced, -reach, reach, xtol=1e-11 * reach)
            state = self.solve(position, point.speed, viscosity)
            allowed = _UNBALANCED * np.abs(state.pad_force).max()
            if point.position is None and abs(state.force + (point.load or 0.0)) > allowed:
                raise NoAnswerError(Status.NOT_CONVERGED, "the force jumps past the load")
            return state

        if abs(point.position or 0.0) >= self.bearing.clearance * (1 - 1e-9):
            raise NoAnswerError(Status.CONTACT)
        try:
            with limited_work(POINT_WORK / 2):
                state = balance_heat(self.bearing.oil, at)
        except WorkLimitError:
            raise NoAnswerError(Status.NOT_CONVERGED, "the limit of work was reached") from None
        if state.recess_pressure.min() < -NO_PRESSURE:
            raise NoAnswerError(Status.STARVED)
        refuse_runaway(self.bearing.oil, state)
        return state

    def coefficients(self, state: ThrustState) -> tuple[float, float]:
        """Return the axial stiffness in N/m and damping in N s/m, by central differences."""
        bearing = self.bearing
        at = state.speed, state.viscosity
        step = 1e-4 * (bearing.clearance - abs(state.position))
        ahead, behind = (self.solve(state.position + side * step, *at) for side in _SIDES)
        # Compressing a recess's oil takes up flow while its pressure changes.
        volume = self._recess_area * (bearing.recess_depth + bearing.clearance)
        compliance = (volume + bearing.supply.line_volume) / (bearing.oil.bulk_modulus or np.inf)
        stored = compliance * (ahead.recess_pressure - behind.recess_pressure) / (2 * step)
        # A closed feed passes only rounding errors, which give no scale.
        flows = np.abs(state.pad_flow[self.restrictors.factors > 0])
        velocity = 1e-4 * max(flows.min(), 1e-6 * flows.max()) / self._recess_area
        faster, slower = (
            self.solve(state.position, *at, side * velocity, side * velocity * stored)
            for side in _SIDES
        )
        stiffness = (behind.force - ahead.force) / (2 * step)
        return stiffness, (slower.force - faster.force) / (2 * velocity)

    def solve(
        self,
        position: float,
        speed: float,
        viscosity: float,
        velocity: float = 0.0,
        drawn_off: Floats | float = 0.0,
    ) -> ThrustState:
        """Return the state with the shaft at a position in m, moving axially at a velocity in m/s.

        The speed is in rad/s, the viscosity in Pa s, and the flow drawn off each recess in m³/s.
        """
        spend(_FILM_WORK)
        bearing, r = self.bearing, self._r
        # Axes: pad, land, station.
        gap = (bearing.clearance + _SIDES * position)[:, None, None]
        rate = (_SIDES * velocity)[:, None, None]
        per_length = bearing.oil.density * abs(speed) / viscosity * bearing.turbulence
        reynolds = per_length * r * gap
        resistance = flow_resistances(reynolds)[1] * viscosity / (2 * np.pi * r * gap**3)
        driven = 0.3 * bearing.oil.density * speed**2 * r
        driven = driven + resistance * rate * np.pi * (r**2 - r[:, :1] ** 2)
        per_flow, rise = simpson(resistance, x=r + 0 * gap), simpson(driven, x=r + 0 * gap)

        # With p = 0 at its rim, the outward flow at a land's start is (p_recess + rise) / per_flow.
        outflow = (1 / per_flow) @ -_SIDES
        dragged = (rise / per_flow) @ -_SIDES + rate.ravel() * self._recess_area + drawn_off
        pressure = self.restrictors.in_gap(gap.ravel()).balance(np.diag(outflow), dragged)
        if np.isnan(pressure).any():
            raise NoAnswerError(Status.NOT_CONVERGED, "the flow balance of the recesses")
        slope = driven - resistance * ((pressure[:, None] + rise) / per_flow)[..., None]
        across = cumulative_simpson(slope * r * np.log(r[:, 1:2] / r[:, :1]), initial=0)

        def over_lands(values: Floats) -> Floats:
            return simpson(values, x=r + 0 * gap) @ -_SIDES

        shear = couette_shear(reynolds) * viscosity * speed * r / gap
        on_lands = over_lands(shear * speed * 2 * np.pi * r**2).sum()
        ring, depth = np.linspace(*bearing.radii[1:3], _STATIONS), bearing.recess_depth + gap[:, 0]
        # A ring recess has no ends, and so no return flow: its shear is that of plain sliding.
        shear = couette_shear(per_length * ring * depth) * viscosity * speed * ring / depth
        in_recesses = simpson(shear * speed * 2 * np.pi * ring**2, x=ring).sum()
        flow = outflow * pressure + dragged
        return ThrustState(
            position=position,
            speed=speed,
            viscosity=viscosity,
            pad_force=-over_lands(np.pi * r**2 * slope),
            recess_pressure=pressure,
            pad_flow=flow,
            min_pressure=float((pressure[:, None, None] + across)[..., :-1].min()),
            land_friction_power=float(on_lands),
            friction_power=float(on_lands + in_recesses),
            pumping_power=float(bearing.supply.pressure * flow.sum()),
        )
