"""Links that the loops share."""

import control

from hydrospindle.model.control import Lag


def second_order(lag: Lag) -> control.TransferFunction:
    """With a gain of one."""
    return control.tf(
        [lag.frequency**2], [1, 2 * lag.damping_ratio * lag.frequency, lag.frequency**2]
    )


def first_order(time: float) -> control.TransferFunction:
    """Likewise; a time of zero is no lag."""
    return control.tf([1.0], [time, 1] if time > 0 else [1])
