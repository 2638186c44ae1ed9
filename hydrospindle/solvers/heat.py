"""The heat balance: the oil carries away all the power of friction and pumping."""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.oil import Oil
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.solvers.work import WorkLimitError

# Without a heat balance, a fed bearing counts as overheated if its oil would warm by more kelvin
# than this. The limit is high because a real oil thins as it warms, and then makes less heat.
RUNAWAY_RISE = 1000.0

_ITERATIONS = 60
TOLERANCE = 1e-3  # kelvin
# Over so few kelvin, thermal growth changes the flow too little to bring a balance about.
_NARROW = 1.0


class Heated(Protocol):
    """A solved film whose heat is known."""

    @property
    def heat(self) -> tuple[float, float]:
        """Return the power that heats the oil, in W, and the flow that carries it off, in m³/s."""


def refuse_runaway(oil: Oil, state: Heated) -> None:
    """Raise the status `overheated` if the supply's flow is far too small for the film's heat."""
    if oil.temperature_rise(*state.heat) > RUNAWAY_RISE:
        raise NoAnswerError(Status.OVERHEATED)


def excess_rise(oil: Oil, state: Heated, rise: float) -> float:
    """Return how many kelvin more than `rise` a film's heat warms it, or 0 without a balance."""
    return oil.temperature_rise(*state.heat) - rise if oil.heating else 0.0


def likely_step(oil: Oil, excess: Floats | float, rise: Floats | float) -> Floats:
    """Return the change of a rise that is likely to remove its excess, all in K.

    It takes the heating to go as the viscosity, which falls exponentially.
    """
    assert oil.heating is not None
    thinning = np.log(oil.viscosity_after(0.0) / oil.viscosity_after(1.0))
    heating = thinning * (rise + excess)
    return np.asarray(excess / (1 + heating / np.sqrt(1 + thinning * np.abs(excess))))


def balance_heat[T: Heated](oil: Oil, solve: Callable[[float, T | None], T]) -> T:
    """Return the film at its running temperature, or at the supply's without a heat balance.

    Args:
        oil: The oil as it is supplied.
        solve: A function that solves the film, given its rise above the supply's temperature in K
            and a similar solution as an initial guess.

    Raises:
        NoAnswerError: If no temperature balances the heat.
    """
    state = solve(0.0, None)
    if oil.heating is None:
        return state
    low, high = 0.0, oil.heating.hottest - oil.heating.supply_temperature
    failure: Status | None = Status.OVERHEATED
    rise = 0.0
    previous: tuple[float, float] | None = None
    excess = oil.temperature_rise(*state.heat)

    def heats_past_failure() -> bool:
        """Return whether the oil would warm beyond `high`, even with the viscosity there."""
        # Friction falls at most as the viscosity does, and the flow rises at most as its inverse.
        thinning = oil.viscosity_after(high) / oil.viscosity_after(low)
        return (low + excess) * thinning**2 > high + 2 * (high - low)

    for _ in range(_ITERATIONS):
        if abs(excess) < TOLERANCE:
            return state
        if failure and (high - low < TOLERANCE or (high - low < _NARROW and heats_past_failure())):
            raise NoAnswerError(failure)
        if high - low < TOLERANCE:
            return state
        # The first step allows for the oil thinning by some 3 % for each kelvin.
        trial = rise + excess / (1 + 0.04 * abs(excess))
        if previous is not None and previous[1] != excess:
            trial = rise - excess * (rise - previous[0]) / (excess - previous[1])
        if not low < trial < high:
            trial = (low + high) / 2
        try:
            state = solve(trial, state)
        except NoAnswerError as error:
            # The film is too hot to carry the load or to leave a gap. The balance may lie lower.
            high, failure = trial, error.status
            continue
        except WorkLimitError:
            if failure and heats_past_failure():
                raise NoAnswerError(failure) from None
            raise
        previous, rise = (rise, excess), trial
        excess = oil.temperature_rise(*state.heat) - rise
        if excess > 0:
            low = rise
        else:
            high, failure = rise, None
    raise NoAnswerError(Status.NOT_CONVERGED, "the heat balance")
