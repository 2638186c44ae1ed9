"""The mesh sizes and the target error of each `accuracy` of a study."""

from typing import Literal, NamedTuple

type AccuracyName = Literal["draft", "normal", "fine"]

# Form errors up to this order are resolved by the usual film mesh.
RESOLVED_ORDER = 15


class Accuracy(NamedTuple):
    """One level of accuracy.

    Attributes:
        film: The divisor of the film's element sizes.
        sleeve: The divisor of the sleeve's element sizes.
        aim: The relative error that results should stay under.
    """

    film: float
    sleeve: float
    aim: float


ACCURACIES: dict[AccuracyName, Accuracy] = {
    "draft": Accuracy(0.65, 0.55, 0.02),
    "normal": Accuracy(1.0, 1.0, 0.005),
    "fine": Accuracy(1.6, 1.4, 0.002),
}
