"""The heat balance: the oil carries away all the power of friction and pumping."""

from collections.abc import Callable
from typing import Protocol

from hydrospindle.model.oil import Oil
from hydrospindle.model.status import NoAnswerError, Status

_ITERATIONS = 60
_TOLERANCE = 1e-3  # kelvin


class Heated(Protocol):
    """A solved film."""

    @property
    def heat(self) -> tuple[float, float]:
        """The power that heats the oil, and the flow that carries it away."""


def balance_heat[T: Heated](oil: Oil, solve: Callable[[float, T | None], T]) -> T:
    """The film at its running temperature, or at the supply's if there is no heat balance.

    Args:
        oil: The oil as it is supplied.
        solve: From the film's rise in temperature, and a similar solution, to the solution.
    """
    state = solve(0.0, None)
    if oil.heating is None:
        return state
    low, high = 0.0, oil.heating.hottest - oil.heating.supply_temperature
    failure: Status | None = Status.OVERHEATED
    rise, earlier = 0.0, None
    excess = oil.temperature_rise(*state.heat)
    for _ in range(_ITERATIONS):
        if abs(excess) < _TOLERANCE:
            return state
        if high - low < _TOLERANCE:
            if failure:
                raise NoAnswerError(failure)
            return state
        # The first step allows for the oil thinning by some 3 % for each kelvin.
        trial = rise + excess / (1 + 0.04 * abs(excess))
        if earlier is not None and earlier[1] != excess:
            trial = rise - excess * (rise - earlier[0]) / (excess - earlier[1])
        if not low < trial < high:
            trial = (low + high) / 2
        try:
            state = solve(trial, state)
        except NoAnswerError as error:
            # Too hot to carry the load, or to leave a gap; the balance may still lie lower.
            high, failure = trial, error.status
            continue
        earlier, rise = (rise, excess), trial
        excess = oil.temperature_rise(*state.heat) - rise
        if excess > 0:
            low = rise
        else:
            high, failure = rise, None
    raise NoAnswerError(Status.NOT_CONVERGED, "the heat balance")
