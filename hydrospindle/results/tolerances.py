"""The tables of a tolerance study."""

from collections.abc import Iterable

from hydrospindle.model.status import Warn
from hydrospindle.results.table import STATUS, WARNINGS, Column, Table

# A bearing with one of these is not good. Other warnings are about the model or a stated limit.
FAULTS = (
    Warn.NEGATIVE_PRESSURE,
    Warn.NEGATIVE_STIFFNESS,
    Warn.STARVED_RECESS,
    Warn.SLEEVE_YIELDS,
    Warn.LIFT_OFF,
    Warn.FILLER_PRESSURE,
)
QUANTITIES = (
    Column("stiffness", "N/m", "in the softest direction"),
    Column("min_film", "m", "thinnest film on the lands"),
    Column("flow", "m^3/s", "total flow through the restrictors"),
    Column("power", "W", "friction plus pumping"),
)
QUANTILES = {
    "least": 0,
    "p01": 0.01,
    "p05": 0.05,
    "median": 0.5,
    "p95": 0.95,
    "p99": 0.99,
    "greatest": 1,
}
_QUANTITY = Column("quantity", "", "a column of tolerance_samples.csv")
SUMMARY = Table(
    "tolerance_summary",
    "The distributions of the drawn bearings",
    (
        _QUANTITY,
        Column("unit", "", "of this row's numbers"),
        Column("nominal", "", "of the bearing without errors, on the same mesh"),
        Column("mean", "", "of the bearings that have an answer"),
        Column("standard_deviation", "", "of the same"),
        *(
            Column(name, "", f"{100 * share:g} % of them lie below")
            for name, share in QUANTILES.items()
        ),
    ),
)
YIELD = Table(
    "yield",
    "The fraction that meets each limit",
    (
        Column("criterion", "", "a quantity; `solved`; a warning, for being free of it; or `all`"),
        Column("limit", "", "in the quantity's unit"),
        Column("good", "", "the number of bearings that meet it"),
        Column("samples", "", "the number of all"),
        Column("share", "1", "their ratio"),
        Column("share_low", "1", "95 % interval of Clopper and Pearson"),
        Column("share_high", "1", "its other end"),
    ),
)
SENSITIVITY = Table(
    "sensitivity",
    "Sobol indices",
    (
        _QUANTITY,
        Column("tolerance", "", "the spread"),
        Column("first_order", "1", "Sobol's index: the share of the variance that it causes alone"),
        Column("first_order_error", "1", "half its 95 % interval"),
        Column("total", "1", "the share that would go if it were zero"),
        Column("total_error", "1", "half its 95 % interval"),
        Column(
            "left_out", "1", "share of the base samples that were left out for lack of an answer"
        ),
    ),
)
SAFE_CLEARANCE = Table(
    "safe_clearance",
    "The smallest safe clearance",
    (
        Column("clearance", "m", "the smallest that is safe, before adjustment; empty if none is"),
        Column("gap", "m", "the same, less the point's closure"),
        Column("min_film", "m", "the film that is kept"),
        Column("share", "1", "of the bearings, which keep it"),
        Column(
            "unsolved", "", "bearings whose film is unknown there; they count as not keeping it"
        ),
    ),
)
SAMPLES = Table("tolerance_samples", "Each bearing of the tolerance study", ())
_UNITS = {"tilt": "rad", "restrictor": "1", "supply": "Pa", "oil": "K"}


def samples_table(errors: Iterable[str]) -> Table:
    """Return tolerance_samples.csv with a column for each of these drawn errors."""
    drawn = [
        Column(f"error_{name}", "deg", "its phase or direction")
        if name.endswith("_deg")
        else Column(f"error_{name}", _UNITS.get(name.split("_")[0], "m"), "from the nominal value")
        for name in errors
    ]
    good = Column("good", "", f"1 if it meets every limit and has none of: {', '.join(FAULTS)}")
    return SAMPLES.with_columns([STATUS, good, *QUANTITIES, *drawn, WARNINGS])
