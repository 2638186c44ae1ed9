"""What each `accuracy` of a study means."""

from typing import Literal, NamedTuple

type AccuracyName = Literal["draft", "normal", "fine"]

# Form errors up to this order are resolved by the usual film mesh.
RESOLVED_ORDER = 15


class Accuracy(NamedTuple):
    """What divides the element sizes of film and sleeve, and the error that is aimed at."""

    film: float
    sleeve: float
    aim: float


ACCURACIES: dict[AccuracyName, Accuracy] = {
    "draft": Accuracy(0.65, 0.55, 0.02),
    "normal": Accuracy(1.0, 1.0, 0.005),
    "fine": Accuracy(1.6, 1.4, 0.002),
}
