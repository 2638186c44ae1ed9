"""The spindle's motion in time, with the nonlinear film.

The linear system, with the bearings' true impedance, is stepped exactly. What the films add beyond
their own linear part acts on it as a force, which is implicit in the journals' velocity.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from hydrospindle.model.arrays import Floats
from hydrospindle.model.gap import GapFunction
from hydrospindle.model.spindle import Loading, OrbitSpec
from hydrospindle.solvers.film.equilibrium import THINNEST_FILM
from hydrospindle.solvers.film.moving_film import FilmModel, MovingFilm
from hydrospindle.solvers.film.reduced_moving_film import ReducedMovingFilm
from hydrospindle.solvers.rotor.dynamics import Dynamics
from hydrospindle.solvers.rotor.excitation import (
    Band,
    ramp,
    scatter_force,
    settling_turns,
    turns_for_ripple,
)
from hydrospindle.solvers.rotor.statics import StaticState

# Steps to a turn at least, and to the period of a lobe, of the ripple and of the scatter's top.
_PER_TURN, _PER_LOBE, _PER_RIPPLE, _PER_SCATTER = 64, 24, 16, 8
_MOST_SETTLING_STEPS = 60_000
_CHECKED, _TRAINED = 24, 160
# Of the largest force that the motion brings.
_TOLERANCE = 0.005


@dataclass(frozen=True)
class Orbit:
    """A row for each instant. Without contact they make whole turns, from the angle zero.

    Attributes:
        nose: Its (x, y, tilt_x, tilt_y).
        error: That of the reduced film's forces; None if the full model was used.
    """

    per_turn: int
    nose: Floats
    min_film: float
    touched: bool
    error: float | None


@dataclass(frozen=True)
class _Trace:
    """`seen` has each bearing's q and then its rate, at each step that was made."""

    nose: Floats
    seen: Floats
    min_film: float
    touched: bool


class NonlinearForce:
    """What a film's force holds beyond its static and linear parts."""

    def __init__(self, model: FilmModel, full: MovingFilm, length: float) -> None:
        self.model = model
        count = 1 + (2 * int(full.orders.max()) + 2 if len(full.orders) else 0)
        lobes, slopes = full.lobes(2 * np.pi * np.arange(count) / count)

        def mean(q: Floats) -> list[Floats]:
            instants = zip(lobes, slopes * full.conditions.speed, strict=True)
            found = [model(np.append(q, a), np.append(np.zeros(4), b), 0.0, 5) for a, b in instants]
            return [np.mean(each, axis=0) for each in zip(*found, strict=True)]

        self.force, self.damping = mean(np.zeros(4))
        self.arms = np.array([1, 1, 2 / length, 2 / length])
        steps = np.diag(2e-3 * full.min_film(np.zeros(len(full.shapes))) * self.arms)
        self.stiffness = np.column_stack(
            [(mean(-s)[0] - mean(s)[0]) / (2 * s.max()) for s in steps]
        )
        self._missed: Floats | None = None

    def calibrate(
        self, exact: "NonlinearForce", amounts: Floats, rates: Floats, ripples: Floats
    ) -> None:
        """Add what the model misses of the lobes' and the ripple's push, as with a small cavity.

        Neither depends on the motion, so the fit cannot change the spindle's stability.
        """
        instants = zip(amounts, rates, ripples, strict=True)
        misses = np.array([exact(*each)[0] - self(*each, 5)[0] for each in instants])
        self._missed = np.linalg.lstsq(np.column_stack([amounts[:, 4:], ripples]), misses)[0]

    def __call__(
        self, amounts: Floats, rates: Floats, ripple: float, passes: int = 1
    ) -> tuple[Floats, Floats]:
        """Return what the film's force and its damping have beyond their linear parts."""
        force, damping = self.model(amounts, rates, ripple, passes)
        linear = self.stiffness @ amounts[:4] + self.damping @ rates[:4]
        if self._missed is not None:
            force = force + np.append(amounts[4:], ripple) @ self._missed
        return force - self.force + linear, damping - self.damping


class Simulation:
    """One spindle at one speed, with all that shakes it brought in gently at the start."""

    def __init__(
        self,
        static: StaticState,
        dynamics: Dynamics,
        gaps: Mapping[str, GapFunction],
        loading: Loading,
        record: OrbitSpec,
    ) -> None:
        rotor, speed = static.shaft.rotor, dynamics.speed
        self._supports = [support for support in rotor.radial if support.length]
        self._films = [MovingFilm(static.bearings[s.name], gaps[s.name]) for s in self._supports]
        ripple = record.ripple or (0.0, 0.0)
        wanted = [_PER_TURN, *(_PER_LOBE * film.orders.max(initial=0) for film in self._films)]
        wanted += [_PER_RIPPLE * ripple[1] / abs(speed)]
        wanted += [_PER_SCATTER * loading.scatter.highest / abs(speed)] if loading.scatter else []
        self.per_turn = 4 * math.ceil(max(wanted) / 4)
        self._step, self._static = 2 * np.pi / abs(speed) / self.per_turn, static.at(rotor.length)
        # An unstable spindle has no steady state to wait for, and a warning of its own.
        bands = _bands(self._films, loading, record, abs(speed)) if dynamics.is_stable else []
        turns, self.settles = settling_turns(
            dynamics.roots, bands, speed, _MOST_SETTLING_STEPS // self.per_turn
        )
        self._start = self.per_turn * turns
        recorded = turns_for_ripple(record.revolutions, ripple[1] / abs(speed))
        self.steps = self._start + self.per_turn * recorded
        time: Floats = np.arange(self.steps, dtype=float) * self._step
        share, slope = ramp(time, self._start * self._step)
        self._ripple = ripple[0] * share * np.cos(ripple[1] * time)
        self._lobes = []
        for film in self._films:
            lobes, slopes = film.lobes(speed * time)
            self._lobes.append(
                (lobes * share[:, None], slopes * speed * share[:, None] + lobes * slope[:, None])
            )

        places = [rotor.length, *(each[0] for each in loading.unbalances)]
        period = scatter_force(loading.scatter, abs(speed), recorded, self.per_turn, record.seed)
        forces = [period[np.arange(self.steps) % len(period)]]
        for _, amount, angle in loading.unbalances:
            forces.append(
                (amount * speed**2 * np.exp(1j * (speed * time + angle))).view(float).reshape(-1, 2)
            )
        self._outside = np.hstack(forces) * share[:, None]
        inputs = [dynamics.rates(s) for s in self._supports] + [
            dynamics.rates(at)[:2] for at in places
        ]
        self._advance, self._from_now, self._from_next = _hold(
            dynamics.matrix, np.vstack(inputs).T, self._step
        )
        seen = [read(s) for read in (dynamics.places, dynamics.rates) for s in self._supports]
        self._seen = np.vstack([*seen, dynamics.places(rotor.length)])

    def run(
        self, reduce: bool = True, progress: Callable[[int], None] = lambda done: None
    ) -> Orbit:
        """By the reduced film where it passes its check against the full one; else by that."""
        exact = [
            NonlinearForce(f, f, s.length) for f, s in zip(self._films, self._supports, strict=True)
        ]
        trace, error = None, None
        # A reduced film does not tell the restrictors its thickness.
        feeds = [film.conditions.restrictors for film in self._films]
        if reduce and exact and all(each is None or each.sensor is None for each in feeds):
            guess = self._trace(
                [], min(self._start + 3 * self.per_turn, self.steps), lambda done: None
            )
            finer = 1.0
            for steps in (len(guess.nose) + self.per_turn, self.steps, self.steps):
                fast = [self._trained(number, guess, finer) for number in range(len(exact))]
                for number in range(len(exact) if finer > 1 else 0):
                    count = _CHECKED + 4 * len(self._films[number].shapes)
                    fast[number].calibrate(exact[number], *self._instants(number, guess, count))
                guess = self._trace(fast, min(steps, self.steps), lambda done: None)
                error = max(self._error(i, guess, fast[i], exact[i]) for i in range(len(exact)))
                if error <= _TOLERANCE and (steps >= self.steps or guess.touched):
                    trace = guess
                    break
                if error > 10 * _TOLERANCE and finer > 1:
                    break
                finer *= 4 if error > _TOLERANCE else 1
        if trace is None:
            trace, error = self._trace(exact, self.steps, progress), None
        nose = trace.nose if trace.touched else trace.nose[self._start :]
        return Orbit(self.per_turn, nose + self._static, trace.min_film, trace.touched, error)

    def _instants(self, number: int, trace: _Trace, count: int) -> tuple[Floats, Floats, Floats]:
        """A sample of one bearing's amounts, rates and ripple, with the most extreme instants."""
        moved, rates = (trace.seen[:, part, number] for part in (0, 1))
        extremes = [
            pick(each[:, :2], axis=0) for each in (moved, rates) for pick in (np.argmin, np.argmax)
        ]
        random = np.random.default_rng(count).integers(len(moved) // 3, len(moved), count - 8)
        rows, (lobes, slopes) = np.concatenate([*extremes, random]), self._lobes[number]
        return (
            np.hstack([moved[rows], lobes[rows]]),
            np.hstack([rates[rows], slopes[rows]]),
            self._ripple[rows],
        )

    def _trained(self, number: int, trace: _Trace, finer: float) -> NonlinearForce:
        full, length = self._films[number], self._supports[number].length
        amounts, rates, _ = self._instants(number, trace, _TRAINED)
        # A little beyond what was seen, and in every direction.
        arms = np.array([1, 1, 2 / length, 2 / length])
        reach = max(0.15 * np.abs(amounts[:, :4] / arms).max(), 0.01 * full.clearance)
        wider = amounts.copy()
        wider[:, :4] += np.random.default_rng(0).uniform(-reach, reach, (len(wider), 4)) * arms
        clear = np.array([full.min_film(row) > THINNEST_FILM * full.clearance for row in wider])
        return NonlinearForce(
            ReducedMovingFilm(full, np.where(clear[:, None], wider, amounts), rates, finer),
            full,
            length,
        )

    def _error(
        self, number: int, trace: _Trace, fast: NonlinearForce, exact: NonlinearForce
    ) -> float:
        amounts, rates, ripples = self._instants(number, trace, _CHECKED)
        misses = [
            fast(*each, 5)[0] - exact(*each)[0]
            for each in zip(amounts, rates, ripples, strict=True)
        ]
        linear = np.abs(amounts[:, :4] @ exact.stiffness.T) + np.abs(rates[:, :4] @ exact.damping.T)
        least = 1e-5 * np.abs(exact.stiffness[:2, :2]).max() * self._films[number].clearance
        return float(np.abs(misses * exact.arms).max() / max((linear * exact.arms).max(), least))

    def _trace(
        self, films: list[NonlinearForce], steps: int, progress: Callable[[int], None]
    ) -> _Trace:
        """Without films, the motion is linear."""
        count, step = 4 * len(self._films), self._step
        from_now, from_next = self._from_now[:, :count], self._from_next[:, :count]
        pushes = self._outside[: steps - 1] @ self._from_now[:, count:].T
        pushes += self._outside[1:steps] @ self._from_next[:, count:].T
        gives, unit = (self._seen @ from_next)[count : 2 * count], np.eye(count)
        state, seen = np.zeros(len(self._advance)), np.zeros((steps, len(self._seen)))
        force, excess, damping = np.zeros(count), np.zeros(count), np.zeros((count, count))
        thinnest, floors = math.inf, [THINNEST_FILM * film.clearance for film in self._films]
        for now in range(1, steps):
            state = self._advance @ state + from_now @ force + pushes[now - 1]
            last, before = seen[now - 1], seen[max(now - 2, 0)]
            place = last[:count] + step * (
                1.5 * last[count : 2 * count] - 0.5 * before[count : 2 * count]
            )
            rate = 2 * last[count : 2 * count] - before[count : 2 * count]
            for number, (full, (lobes, slopes)) in enumerate(
                zip(self._films, self._lobes, strict=True)
            ):
                own = slice(4 * number, 4 * number + 4)
                amounts = np.concatenate([place[own], lobes[now]])
                if (film := full.min_film(amounts)) < floors[number]:
                    return _Trace(
                        seen[:now, -4:], seen[:now, :-4].reshape(now, 2, -1, 4), 0.0, True
                    )
                thinnest = min(thinnest, film) if now >= self._start else thinnest
                if films:
                    rates = np.concatenate([rate[own], slopes[now]])
                    excess[own], damping[own, own] = films[number](
                        amounts, rates, self._ripple[now]
                    )
            if films:
                free = self._seen[count : 2 * count] @ state
                force = linalg.lapack.dgesv(
                    unit + damping @ gives, excess - damping @ (free - rate)
                )[2]
                state += from_next @ force
            seen[now] = self._seen @ state
            progress(1)
        return _Trace(
            seen[:, -4:], seen[:, :-4].reshape(steps, 2, len(self._films), 4), thinnest, False
        )


def _bands(
    films: list[MovingFilm], loading: Loading, record: OrbitSpec, speed: float
) -> list[Band]:
    """The frequencies of all that shakes the spindle."""
    lines = [speed] * bool(loading.unbalances) + [k * speed for f in films for k in f.orders]
    lines += [record.ripple[1]] if record.ripple and films else []
    bands = [(line, line) for line in lines]
    bands += [(loading.scatter.lowest, loading.scatter.highest)] if loading.scatter else []
    # A shaken film also shifts the journal's mean position.
    return bands + [(0.0, 0.0)] * bool(films and bands)


def _hold(matrix: Floats, inputs: Floats, step: float) -> tuple[Floats, Floats, Floats]:
    """The exact step for inputs that are linear in time: of the state, its inputs, and the next."""
    size, count = inputs.shape
    whole = np.zeros((size + 2 * count,) * 2)
    whole[:size, :size], whole[:size, size : size + count] = matrix * step, inputs * step
    whole[size : size + count, size + count :] = np.eye(count)
    advance, held, rising = np.hsplit(linalg.expm(whole)[:size], [size, size + count])
    return advance.copy(), held - rising, rising
