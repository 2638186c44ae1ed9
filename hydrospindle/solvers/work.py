"""A limit on the work that one operating point may take, across all its nested iterations.

Work is counted and never timed, so a point has the same status on every machine. One unit is the
work for one unknown in one linear solve of a film, which takes about 2 microseconds.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# A point on a draft mesh may take this much work, which is about five seconds.
POINT_WORK = 2.2e6
# This is the work of one iteration on a small dense system, such as the recesses' flow balance.
SMALL_STEP = 40.0

_remaining: ContextVar[float] = ContextVar("remaining_work", default=float("inf"))


class WorkLimitError(Exception):
    """The allowed work is used up.

    This is not a NoAnswerError, so that loops which recover from a failed step do not catch it.
    """


@contextmanager
def limited_work(allowed: float) -> Iterator[None]:
    """Allow the enclosed code this much work, whatever an enclosing limit has left."""
    token = _remaining.set(allowed)
    try:
        yield
    finally:
        _remaining.reset(token)


def spend(work: float) -> None:
    """Count work that is about to be done, or raise WorkLimitError if none is left."""
    if _remaining.get() <= 0:
        raise WorkLimitError
    _remaining.set(_remaining.get() - work)
