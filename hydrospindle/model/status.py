"""The words in the `status` and `warnings` columns."""

from enum import StrEnum


class Status(StrEnum):
    """Whether a point has an answer, and if not, why."""

    OK = "ok"
    OVERLOAD = "overload"
    CONTACT = "contact"
    STARVED = "starved"
    NOT_CONVERGED = "not_converged"


class Warn(StrEnum):
    """What to know about a point that has an answer, gravest first."""

    NEGATIVE_PRESSURE = "negative_pressure"
    NEGATIVE_STIFFNESS = "negative_stiffness"
    SLEEVE_YIELDS = "sleeve_yields"
    BELOW_ALLOWED_FILM = "below_allowed_film"
    THIN_FILM = "thin_film"
    GAP_FIT = "gap_fit"
    TURBULENT_LANDS = "turbulent_lands"
    AT_SUPPLY_PRESSURE = "at_supply_pressure"
    PRESSURE_RATIO = "pressure_ratio"
    TURBULENT_RECESSES = "turbulent_recesses"
